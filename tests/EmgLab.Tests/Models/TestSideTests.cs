namespace EmgLab.Tests;

[Collection(TorchTests)]
public class TestSideTests
{
    private static readonly Dictionary<string, Func<Model>> Models = new()
    {
        ["svm"] = () => new FeatureModel(new TimeDomainFeatures(), new Svm()),
        ["knn"] = () => new FeatureModel(new TimeDomainFeatures(), new Knn()),
        ["c45"] = () => new FeatureModel(new TimeDomainFeatures(), new C45()),
        ["lstm"] = () => new FeatureLstm(new TimeDomainFeatures()) { Training = Brief.Options },
        ["smote"] = () => Brief.Cnn(Brief.Options with { Balance = Balance.Smote }),
        ["weights"] = () => Brief.Cnn(Brief.Options with { Balance = Balance.ClassWeights }),
        ["vote"] = () => new DiVote(Brief.Cnn(Brief.Options)),
        ["calibrated"] = () => new Calibrated(Neighbours()),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Nothing_fitted_depends_on_the_test_side(string name)
    {
        var model = Models[name]();
        for (var seed = 0; seed < 3; seed++)
        {
            var ours = Noise(seed: seed);
            var others = Noise(seed: 99, length: 1000);
            var (state, tested) = Fit(model, ours, seed);
            Cohort Replacing(bool testSide) =>
                new(ours.Zip(others, (own, other) => tested.Contains(own.Subject!) == testSide ? other : own));

            Assert.Equal(state, Fit(model, Replacing(testSide: true), seed).State);
            Assert.NotEqual(state, Fit(model, Replacing(testSide: false), seed).State);
        }
    }

    private static (byte[] State, HashSet<string> Tested) Fit(Model model, Cohort cohort, int seed)
    {
        var split = Split.Holdout(Level.Subject, 0.25);
        var result = Experiment.Run(Brief.Unbalanced(cohort), model, split, Brief.OnCpu with { Seed = seed });
        using var trained = result.FirstModel();
        return (trained.ToBytes(), [.. result.Predictions.Select(p => p.Subject)]);
    }
}
