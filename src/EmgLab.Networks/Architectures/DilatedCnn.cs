using static EmgLab.Networks.Layers;

namespace EmgLab.Networks;

/// <summary>
/// Loubar and Toubal 2023: ALSNet grown to four convolutions, with dropout and L2.
/// Filters, kernels, dropout and L2 are our assumptions.
/// </summary>
/// <param name="filters">The first layer's filters; each further layer doubles them.</param>
public sealed class DilatedCnn(int filters = 32) : NetworkModel(Encoder.Waveform(microvoltsPerUnit: 1), Published)
{
    private const int DenseUnits = 128;

    /// <inheritdoc/>
    public override string Name => "dilated-cnn";

    /// <inheritdoc cref="AlsNet.NormMomentum"/>
    public double NormMomentum { get; init; } = KerasMomentum;

    internal static TrainingOptions Published { get; } =
        AlsNet.Published with
        {
            BatchSize = 16,
            PlateauPatience = 6,
            WeightDecay = 1e-4,
            Keep = Keep.LowestValidationLoss,
        };

    internal int Filters => filters;

    /// <inheritdoc/>
    protected override string Architecture =>
        Invariant($"four dilated convolutions from {filters} filters, batch-norm momentum {NormMomentum}");

    /// <inheritdoc/>
    protected override Layer Build(int classes)
    {
        TorchSharp.Modules.Conv1d[] convolutions =
        [
            HeConvolution(1, filters, kernel: 11, dilation: 1),
            HeConvolution(filters, 2 * filters, kernel: 9, dilation: 2),
            HeConvolution(2 * filters, 4 * filters, kernel: 7, dilation: 3),
            HeConvolution(4 * filters, 8 * filters, kernel: 5, dilation: 4),
        ];
        var head = nn.Sequential(
            GlorotDense(8 * filters, DenseUnits),
            nn.ReLU(),
            KerasNorm(DenseUnits, NormMomentum),
            nn.Dropout(0.2),
            GlorotDense(DenseUnits, classes)
        );
        return new DilatedStack(convolutions, NormMomentum, head, dropout: 0.05);
    }
}
