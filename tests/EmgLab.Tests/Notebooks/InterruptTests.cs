namespace EmgLab.Tests;

/// <summary>An interrupt in the real kernel.</summary>
public class InterruptTests : NotebookWorkspace
{
    // As Jupyter does it: SIGINT to the process group of the program that it launched, the kernel's parent.
    private const string DefineInterrupt = """
        void Interrupt()
        {
            var stop = Feedback.Default.Cancellation;
            var parent = System.IO.File.ReadAllText("/proc/self/stat").Split(' ')[3];
            System.Diagnostics.Process.Start("/bin/sh", ["-c", $"kill -s INT -- -{parent}"]);
            if (!stop.WaitHandle.WaitOne(TimeSpan.FromMinutes(1)))
            {
                throw new TimeoutException("The interrupt never came.");
            }
        }
        """;

    [SkippableFact]
    public void It_stops_training_within_a_batch_and_the_failed_cell_fails_the_run()
    {
        SkipWithoutJupyter();
        const string DefineNetwork = """
            using static TorchSharp.torch;
            var batches = 0;
            var network = new Network("watched", classes =>
            {
                var layers = nn.Sequential(nn.AdaptiveAvgPool1d(4), nn.Flatten(), nn.Linear(4, classes));
                layers.register_forward_pre_hook((_, input) =>
                {
                    batches += layers.training ? 1 : 0;
                    if (layers.training && batches == 20)
                    {
                        Interrupt();
                    }
                    return input;
                });
                return layers;
            }) { Training = new() { Updates = 50 } };
            """;
        const string Train = """
            var windows = Cohort.Simulate().TakePerClass(9).Windows(seconds: 1);
            new Experiment(windows, network, Split.BySubject(3)).Run();
            """;
        const string Report = """
            var state = Feedback.Default.Cancellation.IsCancellationRequested ? "stuck" : "ready";
            Console.Write($"{batches} batches, then {state}");
            """;
        var notebook = WriteNotebook("stopped.ipynb", DefineInterrupt, DefineNetwork, Train, Report);

        // Started deaf to SIGINT, as anything in a script's background is.
        string[] command = ["-c", "trap '' INT; exec dotnet \"$@\"", "sh", Program, "notebooks", "run", notebook];
        var (exit, _, errors) = Installation.Run("/bin/sh", command, Variables, Folder);
        Assert.True(errors.Contains("cell 4: System.OperationCanceledException"), errors);
        Assert.Equal(1, exit);
        Assert.Contains("20 batches, then ready", OutputsIn(In("out/stopped.ipynb")).Last().ToString());
    }

    [SkippableFact]
    public void A_chart_is_saved_after_the_interrupt_has_ended_the_browser()
    {
        SkipWithoutJupyter();
        var browser = Browser.find()?.Value;
        Skip.If(browser is null, Browser.advice);
        Variables["EMGLAB_BROWSER"] = Scripts.Write(In("browser"), $"""echo $$ >> browsers; exec '{browser}' "$@" """);
        const string SaveBefore = """
            var chart = Cohort.Simulate(1, 1, 0.5).Windows(seconds: 0.1)[0].Plot();
            chart.Save("before.svg");
            """;
        const string EndBrowser = """
            var browser = System.IO.File.ReadAllText("browsers").Trim();
            Interrupt();
            System.Threading.SpinWait.SpinUntil(() => !System.IO.Directory.Exists($"/proc/{browser}"), 30_000);
            """;
        const string SaveAfter = """chart.Save("after.svg"); chart.Save("after.pdf");""";

        Run("notebooks", "run", WriteNotebook("saved.ipynb", DefineInterrupt, SaveBefore, EndBrowser, SaveAfter));
        Assert.Equal(2, File.ReadLines(In("browsers")).Count());
        Assert.Contains("<svg", File.ReadAllText(In("after.svg")));
        Assert.StartsWith("%PDF", File.ReadAllText(In("after.pdf")));
    }
}
