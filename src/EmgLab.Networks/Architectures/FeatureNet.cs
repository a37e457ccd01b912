namespace EmgLab.Networks;

/// <summary>A two-layer perceptron on features.</summary>
/// <param name="features">They are compressed by asinh, and standardised on the training side.</param>
public sealed class FeatureNet(FeatureSet features) : NetworkModel(Encoder.Features(features), Usual)
{
    private const int Width = 128;
    private const double InputNoise = 0.15;
    private const double Dropout = 0.2;

    /// <inheritdoc/>
    public override string Name => "feature-net";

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

    internal FeatureSet Features => features;

    /// <inheritdoc/>
    protected override string Architecture => $"perceptron of 2 x {Width} on asinh of the features, with input noise";

    /// <inheritdoc/>
    protected override Layer Build(int classes) =>
        nn.Sequential(
            Layers.Function(rows => rows.asinh()),
            new Standardise(features.Names.Count),
            Layers.WhileTraining(rows => rows + InputNoise * randn_like(rows)),
            nn.Linear(features.Names.Count, Width),
            nn.SiLU(),
            nn.Dropout(Dropout),
            nn.Linear(Width, Width),
            nn.SiLU(),
            nn.Dropout(Dropout),
            nn.Linear(Width, classes)
        );

    /// <inheritdoc/>
    protected override void Prepare(Layer network, TrainingTask task)
    {
        var compressed = features.Extract(task.Train).Select(row => Array.ConvertAll(row, Math.Asinh));
        Standardise.Fit(network, [.. compressed]);
    }
}
