using static EmgLab.Networks.Layers;

namespace EmgLab.Networks;

/// <summary>Loubar and Toubal 2023: ALSNet grown to four convolutions, with dropout and L2. Filters, kernels, dropout and L2 are our assumptions.</summary>
/// <param name="filters">The first layer's filters; each further layer doubles them.</param>
public sealed class DilatedCnn(int filters = 32) : NetworkModel(Encoder.Waveform(microvoltsPerUnit: 1), Published)
{
    internal static TrainingOptions Published { get; } =
        AlsNet.Published with
        {
            BatchSize = 16,
            PlateauPatience = 6,
            WeightDecay = 1e-4,
            Keep = Keep.LowestValidationLoss,
        };

    public override string Name => "dilated-cnn";

    /// <inheritdoc cref="AlsNet.NormMomentum"/>
    public double NormMomentum { get; init; } = KerasMomentum;

    protected override string Architecture =>
        Invariant($"four dilated convolutions from {filters} filters, batch-norm momentum {NormMomentum}");

    protected override Layer Build(int classes) =>
        new DilatedStack(
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(i =>
                        (
                            HeConvolution(i == 0 ? 1 : filters << (i - 1), filters << i, 11 - 2 * i, i + 1),
                            KerasNorm(filters << i, NormMomentum)
                        )
                    ),
            ],
            nn.Sequential(
                GlorotDense(8 * filters, 128),
                nn.ReLU(),
                KerasNorm(128, NormMomentum),
                nn.Dropout(0.2),
                GlorotDense(128, classes)
            ),
            dropout: 0.05
        );
}
