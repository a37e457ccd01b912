namespace EmgLab.Networks;

/// <summary>Çelik and Eminoğlu's network, the best published result on unseen subjects that we know.</summary>
public sealed class SixBlockCnn() : NetworkModel(Encoder.Waveform(), Published)
{
    private static readonly int[] Channels = [1, 16, 32, 64, 64, 128, 128];

    /// <inheritdoc/>
    public override string Name => "six-block-cnn";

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

    /// <inheritdoc/>
    protected override Layer Build(int classes)
    {
        var blocks = Channels.Zip(Channels.Skip(1), Block).SelectMany(layers => layers);
        return nn.Sequential([.. blocks, Layers.GlobalMean(), nn.Dropout(0.3), nn.Linear(Channels[^1], classes)]);
    }

    // Pooling before ReLU gives the same values for a third of the work.
    private static Layer[] Block(int inputs, int outputs) =>
        [
            nn.Conv1d(inputs, outputs, kernel_size: 7, padding: 3, bias: false),
            nn.BatchNorm1d(outputs),
            nn.MaxPool1d(3),
            nn.ReLU(),
        ];
}
