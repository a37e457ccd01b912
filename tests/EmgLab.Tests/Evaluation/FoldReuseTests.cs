namespace EmgLab.Tests;

public class FoldReuseTests : Workspace
{
    [Fact]
    public void Finished_folds_are_reused_but_never_after_a_change()
    {
        int FoldsAfter(Cohort cohort, Model model, int seed = 0, double seconds = 1)
        {
            var options = new RunOptions { Checkpoints = Folder, Seed = seed };
            Experiment.Run(cohort.Windows(seconds), model, Split.BySubject(2), options);
            return Directory.GetDirectories(Folder).Length;
        }
        Assert.Equal(2, FoldsAfter(Noise(), Neighbours()));
        Assert.Equal(2, new Listener(stopAt: _ => true).While(() => FoldsAfter(Noise(), Neighbours())));

        var withOneOtherSignal = new Cohort([.. Noise().SkipLast(1), Noise(seed: 1)[^1]]);
        Assert.Equal(4, FoldsAfter(withOneOtherSignal, Neighbours()));
        Assert.Equal(6, FoldsAfter(Noise(), new FeatureModel(new TimeDomainFeatures(), new Knn(2))));
        Assert.Equal(8, FoldsAfter(Noise(), Neighbours(), seed: 1));
        Assert.Equal(10, FoldsAfter(Noise(), Neighbours(), seconds: 0.5));
        Assert.Equal(12, FoldsAfter(Noise().Filter(Butterworth.HighPass(5)), Neighbours()));
    }
}
