namespace EmgLab.Tests;

/// <summary>Runs that share a checkpoint folder share the work.</summary>
public class HeldFoldTests : Workspace
{
    [Fact]
    public async Task A_run_trains_the_other_folds_while_one_is_held()
    {
        var windows = Noise(rateHz: 4000, length: 8000).Windows(seconds: 1);
        var experiment = new Experiment(windows, Catalog.Method("knn").Model, Split.BySubject(3));
        var options = new RunOptions { Checkpoints = In("shared") };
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
}
