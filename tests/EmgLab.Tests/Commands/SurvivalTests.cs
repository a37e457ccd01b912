namespace EmgLab.Tests;

/// <summary>Kills, a full disk and two runs at once, against real processes.</summary>
public class SurvivalTests : Workspace
{
    private readonly string data;

    public SurvivalTests() => data = Write("data", Noise(rateHz: 4000, length: 8000));

    [Fact]
    public void Twenty_kills_lose_no_fold_and_change_no_prediction()
    {
        var (random, finished) = (new Random(0), new HashSet<string>());
        Run(Command("whole", repeats: 24));
        for (var kill = 0; kill < 20; kill++)
        {
            using var process = Start(Command("killed", repeats: 24));
            var written = Entries("killed");
            Await(() => process.HasExited || Entries("killed") > written, 2);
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
        using System.Diagnostics.Process first = Start(Command("out")),
            second = Start(Command("out"));
        Await(() => first.HasExited && second.HasExited);
        Assert.Equal(
            (0, 0, 8, 96),
            (first.ExitCode, second.ExitCode, Finished("out").Count, Predictions("out").Length)
        );
    }

    [Fact]
    public async Task A_run_trains_the_other_folds_while_one_is_held()
    {
        var (experiment, options) = (
            new Experiment(
                Cohort.Open(data).Windows(seconds: 1),
                Papers.Catalog.Method("knn").Model,
                Split.BySubject(3)
            ),
            new RunOptions { Checkpoints = In("shared") }
        );
        var jobs = experiment.Jobs(options);
        Task run;
        using (FolderLock.Take(jobs[0].Folder!))
        {
            run = Task.Run(() => experiment.Run(options));
            Await(() => jobs.Skip(1).All(job => job.IsFinished));
            Assert.False(jobs[0].IsFinished);
        }
        await run;
        Assert.True(jobs[0].IsFinished);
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
        Skip.If(
            !OperatingSystem.IsLinux()
                || Installation.Run("mount", ["-t", "tmpfs", "-o", "size=40k", "tmpfs", In("small")]).Exit != 0,
            "Mounting a small disk needs root on Linux."
        );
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

    private int Entries(string output) =>
        Directory.Exists(In($"{output}/lstm/checkpoints"))
            ? Directory.GetDirectories(In($"{output}/lstm/checkpoints")).Length
            : 0;

    private string[] Predictions(string output) => Rows(Study.Load(In($"{output}/lstm")).Results[0]);

    // Each fold with its own timings, so that one trained twice shows. Whatever is there must read whole.
    private HashSet<string> Finished(string output)
    {
        if (File.Exists(In($"{output}/lstm/result.json")))
            Assert.NotEmpty(Predictions(output));
        return
        [
            .. Directory
                .GetFiles(In(output), "fold.json", SearchOption.AllDirectories)
                .Select(path =>
                    $"{path} {Json.ReadVersioned<FoldOutcome>(File.ReadAllBytes(path), FoldJob.FormatVersion, path).Summary.FitSeconds}"
                ),
        ];
    }
}
