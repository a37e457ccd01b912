namespace EmgLab.Networks;

/// <summary>Çelik and Eminoğlu's network, the best published result on unseen subjects that we know.</summary>
public sealed class SixBlockCnn() : NetworkModel(Encoder.Waveform(), Published)
{
    private static readonly int[] Filters = [1, 16, 32, 64, 64, 128, 128];

    internal static TrainingOptions Published { get; } =
        new()
        {
            Epochs = 30,
            BatchSize = 64,
            Optimiser = Optimiser.AdamW,
            LearningRate = 3e-3,
            WeightDecay = 1e-2,
            OneCycle = true,
            Balance = Balance.ClassWeights,
            FlipSigns = true,
        };

    public override string Name => "six-block-cnn";

    // Pooling before ReLU gives the same values for a third of the work.
    protected override Layer Build(int classes) =>
        nn.Sequential([
            .. Filters
                .Zip(Filters.Skip(1))
                .SelectMany(pair =>
                    new Layer[]
                    {
                        nn.Conv1d(pair.First, pair.Second, 7, padding: 3, bias: false),
                        nn.BatchNorm1d(pair.Second),
                        nn.MaxPool1d(3),
                        nn.ReLU(),
                    }
                ),
            Layers.GlobalMean(),
            nn.Dropout(0.3),
            nn.Linear(Filters[^1], classes),
        ]);
}
