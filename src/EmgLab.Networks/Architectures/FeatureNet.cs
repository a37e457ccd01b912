namespace EmgLab.Networks;

/// <summary>A two-layer perceptron on compressed, standardised features.</summary>
public sealed class FeatureNet(FeatureSet features) : NetworkModel(Encoder.Features(features), Usual)
{
    private const int Width = 128;

    internal static TrainingOptions Usual { get; } =
        new()
        {
            Updates = 800,
            EvaluateEvery = 100,
            BatchSize = 128,
            Optimiser = Optimiser.AdamW,
            LearningRate = 3e-3,
            WeightDecay = 0.1,
            OneCycle = true,
            Balance = Balance.Subjects,
        };

    public override string Name => "feature-net";

    protected override string Architecture => $"perceptron of 2 x {Width} on asinh of the features, with input noise";

    protected override Layer Build(int classes) =>
        nn.Sequential(
            Layers.Function(x => x.asinh()),
            new Standardise(features.Names.Count),
            new WhileTraining(x => x + 0.15 * randn_like(x)),
            nn.Linear(features.Names.Count, Width),
            nn.SiLU(),
            nn.Dropout(0.2),
            nn.Linear(Width, Width),
            nn.SiLU(),
            nn.Dropout(0.2),
            nn.Linear(Width, classes)
        );

    protected override void Prepare(Layer network, TrainingTask task) =>
        Standardise.Fit(
            network,
            Array.ConvertAll(features.Extract(task.Train), row => Array.ConvertAll(row, Math.Asinh))
        );
}
