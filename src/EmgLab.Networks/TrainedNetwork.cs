namespace EmgLab.Networks;

/// <summary>A trained network. <c>bestOnTest</c> holds the weights picked on the test fold, where a paper does that.</summary>
internal sealed class TrainedNetwork(
    NetworkModel model,
    Layer network,
    torch.Device device,
    IReadOnlyList<Diagnosis> classes,
    IReadOnlyList<Epoch> history,
    byte[] bestOnTest
) : TrainedModel(classes)
{
    public const string TestPick = "+test-pick";

    public NetworkModel Model => model;
    public Layer Network => network;
    public torch.Device Device => device;
    public override IReadOnlyList<Epoch> History => history;

    public static TrainedNetwork In(TrainedModel trained) =>
        (trained is DiVote.Trained vote ? vote.Inner : trained) as TrainedNetwork
        ?? throw new InputException("This needs a trained network, not a classifier on features.");

    public override double[][] Predict(WindowSet windows) => Predictor.Probabilities(model, network, windows, device);

    public override void Save(Stream state) => state.Write(NetworkState.Capture(network));

    internal override IEnumerable<Reading> Read(WindowSet test)
    {
        var own = new Reading("", Predict(test));
        if (bestOnTest.Length == 0)
            return [own];
        var kept = NetworkState.Capture(network);
        if (kept.AsSpan().SequenceEqual(bestOnTest))
            return [own, own with { Suffix = TestPick }];
        NetworkState.Restore(network, bestOnTest);
        var picked = new Reading(TestPick, Predict(test));
        NetworkState.Restore(network, kept);
        return [own, picked];
    }

    protected override void Dispose(bool disposing)
    {
        network.Dispose();
        base.Dispose(disposing);
    }
}
