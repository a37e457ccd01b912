namespace EmgLab.Tests;

/// <summary>Kills, a full disk and two runs at once, against real processes.</summary>
public class SurvivalTests : Workspace
{
    private readonly string data;

    public SurvivalTests() => data = Write("data", Noise(rateHz: 4000, length: 8000));

    [Fact]
    public void Twenty_kills_lose_no_fold_and_change_no_prediction()
    {
        var random = new Random(0);
        var finished = new HashSet<string>();
        Run(Command("whole", repeats: 24));
        for (var kill = 0; kill < 20; kill++)
        {
            using var process = Start(Command("killed", repeats: 24));
            var written = Entries("killed");
            Await(() => process.HasExited || Entries("killed") > written, pauseMilliseconds: 2);
            Thread.Sleep(random.Next(100));
            process.Kill();
            process.WaitForExit();
            var now = Finished("killed");
            Assert.Subset(now, finished);
            finished = now;
        }
        Assert.NotEmpty(finished);
        Run(Command("killed", repeats: 24));
        Assert.Subset(Finished("killed"), finished);
        Assert.Equal(Predictions("whole"), Predictions("killed"));
    }

    [Fact]
    public void Two_runs_into_one_folder_both_finish_with_one_result()
    {
        using var first = Start(Command("out"));
        using var second = Start(Command("out"));
        Await(() => first.HasExited && second.HasExited);
        Assert.Equal(0, first.ExitCode);
        Assert.Equal(0, second.ExitCode);
        Assert.Equal(8, Finished("out").Count);
        Assert.Equal(96, Predictions("out").Length);
    }

    [Fact]
    public void A_signal_to_stop_ends_the_run_tidily()
    {
        using var process = Start(Command("out", repeats: 200));
        Await(() => Entries("out") > 2);
        Succeeded(Installation.Run("bash", ["-c", $"kill -TERM {process.Id}"]));
        Await(() => process.HasExited);
        Assert.Equal(1, process.ExitCode);
        Assert.False(File.Exists(In("out/lstm/result.json")));
        Assert.Empty(Directory.GetFiles(Folder, "*" + AtomicFile.PartialSuffix, SearchOption.AllDirectories));
    }

    [SkippableFact]
    public void A_full_disk_loses_no_fold_and_leaves_nothing_that_reads_as_complete()
    {
        Directory.CreateDirectory(In("small"));
        Skip.IfNot(OperatingSystem.IsLinux(), "Mounting a small disk needs Linux.");
        var mounted = Installation.Run("mount", ["-t", "tmpfs", "-o", "size=40k", "tmpfs", In("small")]);
        Skip.If(mounted.Exit != 0, "Mounting a small disk needs root.");
        try
        {
            var finished = new HashSet<string>();
            foreach (var size in new[] { "40k", "90k", "160k" })
            {
                Succeeded(Installation.Run("mount", ["-o", $"remount,size={size}", In("small")]));
                var (exit, _, errors) = Try(Command("small"));
                Assert.Equal(1, exit);
                Assert.Contains("No space left", errors);
                Assert.Subset(Finished("small"), finished);
                finished = Finished("small");
            }
            Succeeded(Installation.Run("mount", ["-o", "remount,size=40m", In("small")]));
            Run(Command("small"));
            Assert.NotEmpty(finished);
            Assert.Subset(Finished("small"), finished);
            Assert.Equal(96, Predictions("small").Length);
        }
        finally
        {
            Installation.Run("umount", [In("small")]);
        }
    }

    private string[] Command(string output, int repeats = 2) =>
        ["evaluate", "--model", "lstm", "--data", data, "--repeats", $"{repeats}", "--out", output];

    private int Entries(string output)
    {
        var checkpoints = In($"{output}/lstm/checkpoints");
        return Directory.Exists(checkpoints) ? Directory.GetDirectories(checkpoints).Length : 0;
    }

    private string[] Predictions(string output) => Rows(Study.Load(In($"{output}/lstm")).Results[0]);

    // Each fold with its own timings, so that one trained twice shows. Whatever is there must read whole.
    private HashSet<string> Finished(string output)
    {
        if (File.Exists(In($"{output}/lstm/result.json")))
        {
            Assert.NotEmpty(Predictions(output));
        }
        var folds = new HashSet<string>();
        foreach (var path in Directory.GetFiles(In(output), "fold.json", SearchOption.AllDirectories))
        {
            var outcome = Json.ReadVersioned<FoldOutcome>(File.ReadAllBytes(path), FoldJob.FormatVersion, path);
            folds.Add($"{path} {outcome.Summary.FitSeconds}");
        }
        return folds;
    }
}
