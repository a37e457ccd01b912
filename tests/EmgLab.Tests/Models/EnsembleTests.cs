namespace EmgLab.Tests;

public class EnsembleTests
{
    [Fact]
    public void An_ensemble_is_the_mean_of_its_members()
    {
        var ensemble = new Ensemble("both", Neighbours(), new FeatureModel(new TimeDomainFeatures(), new Svm()));
        var result = Experiment.Run(Noise().Windows(1), ensemble, Split.BySubject(2));
        var first = Probabilities(result.OtherReadings[0]);
        var second = Probabilities(result.OtherReadings[1]);
        Close(first.Zip(second, (a, b) => (a + b) / 2), Probabilities(result));

        using var loaded = result.FirstModel();
        var again = loaded.Predict(result.FirstFold().Test).SelectMany(p => p);
        Close(Probabilities(result.Where(p => p.Fold == 0)), again);
    }

    private static IEnumerable<double> Probabilities(ExperimentResult result) =>
        result.Predictions.SelectMany(p => p.Probabilities);
}
