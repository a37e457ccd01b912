namespace EmgLab.Tests;

[Collection(TorchTests)]
public class FineTuningTests
{
    private static readonly WindowSet Earlier = Noise().Windows(1);
    private static readonly WindowSet Later = Noise(seed: 1).Windows(1);
    private static readonly FeatureSet Features = new TimeDomainFeatures();

    [Fact]
    public void A_network_goes_on_from_the_weights_that_it_is_given()
    {
        using var start = Fit(Perceptron(rate: 0.01), Earlier);
        using var barelyMoved = Fit(Perceptron(rate: 1e-9), Later, start);
        using var afresh = Fit(Perceptron(rate: 1e-9), Later);

        Assert.InRange(Distance(start, barelyMoved), 0, 1e-5);
        Assert.InRange(Distance(start, afresh), 0.1, 1);
    }

    [Fact]
    public void In_an_ensemble_the_networks_go_on_and_a_classifier_is_fitted_afresh()
    {
        var classifier = new FeatureModel(Features, new LogisticRegression(standardise: true));
        using var start = Fit(new Ensemble("both", Perceptron(rate: 0.01), classifier), Earlier);
        using var tuned = Fit(new Ensemble("both", Perceptron(rate: 1e-9), classifier), Later, start);
        using var alone = Fit(classifier, Later);
        static double[] OfMember(TrainedModel ensemble, int member) =>
            [.. ensemble.Read(Later).ElementAt(1 + member).Probabilities.SelectMany(row => row)];

        Close(OfMember(start, 0), OfMember(tuned, 0), 1e-5);
        Assert.Equal(alone.Predict(Later).SelectMany(row => row), OfMember(tuned, 1));
    }

    [Fact]
    public void A_start_of_other_classes_or_another_design_is_refused()
    {
        var model = Perceptron(rate: 0.01);
        using var start = Fit(model, Earlier);
        var twoClasses = Later.Where(window => window.Label != Diagnosis.Myopathy);

        Refused(() => Fit(model, twoClasses, start), "cannot start from", "myopathy");
        Refused(() => Fit(new Ensemble("one", model), Later, start), "only from an ensemble");
        Refused(() => Fit(Brief.Cnn(new() { Updates = 1 }), Later, start), "do not fit");
    }

    private static FeatureNet Perceptron(double rate) =>
        new(Features)
        {
            Training = new() { Updates = 30, LearningRate = rate },
        };

    private static TrainedModel Fit(Model model, WindowSet windows, TrainedModel? start = null) =>
        model.Fit(new(windows, windows.Where(_ => false), Device: Device.Cpu) { Start = start });

    private static double Distance(TrainedModel first, TrainedModel second) =>
        first.Predict(Later).Zip(second.Predict(Later), (one, other) => Math.Abs(one[0] - other[0])).Max();
}
