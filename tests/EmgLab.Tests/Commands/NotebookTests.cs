using System.Text.Json.Nodes;

namespace EmgLab.Tests;

public class NotebookTests : Workspace
{
    public NotebookTests() =>
        (Variables["EMGLAB_CHECKOUT"], Variables["EMGLAB_BROWSER"]) = (
            Checkout,
            Installation.Variable("EMGLAB_BROWSER")
        );

    public static TheoryData<string> Names =>
        [
            .. Directory
                .GetFiles(Path.Combine(Checkout, "notebooks"), "*.ipynb")
                .Select(path => Path.GetFileNameWithoutExtension(path)),
        ];

    [Theory, MemberData(nameof(Names))]
    public void It_is_stored_without_outputs_and_its_links_lead_somewhere(string name)
    {
        var text = File.ReadAllText(Path.Combine(Checkout, "notebooks", $"{name}.ipynb"));
        Assert.Empty(Outputs(text));
        Assert.All(System.Text.RegularExpressions.Regex.Matches(text, @"\]\((\.\./[^)#]+)"), link =>
            Assert.True(Path.Exists(Path.Combine(Checkout, "notebooks", link.Groups[1].Value)), link.Value)
        );
    }

    [SkippableTheory, MemberData(nameof(Names))]
    public void It_runs_in_the_real_kernel_and_shows_charts_offline(string name)
    {
        Skip.If(Notebooks.NotebookRunner.Nbconvert is null, Notebooks.NotebookRunner.Advice);
        Run("notebooks", "run", name);
        var shown = Outputs(File.ReadAllText(In($"out/{name}.ipynb")))
            .Select(output => output["data"]?["text/html"]?.ToString() ?? "")
            .ToList();
        Assert.Contains(shown, html => html.Contains("figure"));
        Assert.DoesNotContain(shown, html => html.Contains("dni-treeview"));
    }

    [SkippableFact]
    public void An_interrupt_stops_training_within_a_batch_and_the_failed_cell_fails_the_run()
    {
        Skip.If(Notebooks.NotebookRunner.Nbconvert is null, Notebooks.NotebookRunner.Advice);
        string[] cells =
        [
            File.ReadAllText(Path.Combine(Checkout, "notebooks", "setup.csx")).Replace("\"../", $"\"{Checkout}/"),
            """
                var batches = 0;
                var network = new Network("watched", classes =>
                {
                    var layers = TorchSharp.torch.nn.Sequential(TorchSharp.torch.nn.AdaptiveAvgPool1d(4), TorchSharp.torch.nn.Flatten(), TorchSharp.torch.nn.Linear(4, classes));
                    layers.register_forward_pre_hook((_, input) =>
                    {
                        if (!layers.training || ++batches != 5) return input;
                        // As Jupyter does it: SIGINT to the process group of the program that it launched, the kernel's parent.
                        System.Diagnostics.Process.Start("/bin/sh", ["-c", $"kill -s INT -- -{System.IO.File.ReadAllText("/proc/self/stat").Split(' ')[3]}"]);
                        Feedback.Default.Cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(1));
                        return input;
                    });
                    return layers;
                }) { Training = new() { Updates = 50 } };
                """,
            "new Experiment(Cohort.Simulate().TakePerClass(9).Windows(seconds: 1), network, Split.BySubject(3)).Run();",
            """Console.Write($"{batches} batches, then {(Feedback.Default.Cancellation.IsCancellationRequested ? "stuck" : "ready")}");""",
        ];
        var (exit, _, errors) = Try(
            "notebooks",
            "run",
            Write(
                "stopped.ipynb",
                System.Text.Json.JsonSerializer.Serialize(
                    new
                    {
                        nbformat = 4,
                        nbformat_minor = 4,
                        metadata = new { },
                        cells = cells.Select(source => new
                        {
                            cell_type = "code",
                            metadata = new { },
                            execution_count = (int?)null,
                            outputs = Array.Empty<int>(),
                            source,
                        }),
                    }
                )
            )
        );
        Assert.True(
            exit == 1 && errors.Contains("cell 3: System.OperationCanceledException"),
            $"exit {exit}: {errors}"
        );
        Assert.Contains("5 batches, then ready", Outputs(File.ReadAllText(In("out/stopped.ipynb"))).Last().ToString());
    }

    private static IEnumerable<JsonNode> Outputs(string notebook) =>
        JsonNode.Parse(notebook)!["cells"]!
            .AsArray()
            .SelectMany(cell => cell!["outputs"]?.AsArray() ?? [])
            .OfType<JsonNode>();
}
