using static EmgLab.Networks.Layers;

namespace EmgLab.Networks;

/// <summary>Hassan et al. 2022: three dilated convolutions on the raw window, trained as in the paper.</summary>
public sealed class AlsNet() : NetworkModel(Encoder.Waveform(microvoltsPerUnit: 1), Published)
{
    private const int DenseUnits = 64;

    /// <inheritdoc/>
    public override string Name => "alsnet";

    /// <summary>
    /// How fast batch norm's statistics follow training. Keras's 0.01, the default, needs several hundred updates to
    /// catch up; Torch's is 0.1.
    /// </summary>
    public double NormMomentum { get; init; } = KerasMomentum;

    internal static TrainingOptions Published { get; } =
        new()
        {
            Epochs = 100,
            BatchSize = 48,
            Epsilon = 1e-7,
            PlateauPatience = 5,
            StopPatience = 25,
            ValidationShare = 0.2,
        };

    /// <inheritdoc/>
    protected override string Architecture => Invariant($"ALSNet, batch-norm momentum {NormMomentum}");

    /// <inheritdoc/>
    protected override Layer Build(int classes)
    {
        TorchSharp.Modules.Conv1d[] convolutions =
        [
            HeConvolution(inputs: 1, outputs: 32, kernel: 11, dilation: 1),
            HeConvolution(inputs: 32, outputs: 64, kernel: 9, dilation: 2),
            HeConvolution(inputs: 64, outputs: 128, kernel: 7, dilation: 3),
        ];
        var head = nn.Sequential(
            GlorotDense(128, DenseUnits),
            nn.ReLU(),
            KerasNorm(DenseUnits, NormMomentum),
            // The paper ends in one sigmoid.
            GlorotDense(DenseUnits, classes == 2 ? 1 : classes)
        );
        return new DilatedStack(convolutions, NormMomentum, head);
    }
}
