using static EmgLab.Networks.Layers;

namespace EmgLab.Networks;

/// <summary>Hassan et al. 2022: three dilated convolutions on the raw window, with the paper's training settings.</summary>
public sealed class AlsNet() : NetworkModel(Encoder.Waveform(microvoltsPerUnit: 1), Published)
{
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

    public override string Name => "alsnet";

    /// <summary>How fast batch norm's statistics follow training. Keras's 0.01 needs several hundred updates to catch up.</summary>
    public double NormMomentum { get; init; } = KerasMomentum;

    protected override string Architecture => Invariant($"ALSNet, batch-norm momentum {NormMomentum}");

    protected override Layer Build(int classes) =>
        new DilatedStack(
            [
                (HeConvolution(1, 32, 11, 1), KerasNorm(32, NormMomentum)),
                (HeConvolution(32, 64, 9, 2), KerasNorm(64, NormMomentum)),
                (HeConvolution(64, 128, 7, 3), KerasNorm(128, NormMomentum)),
            ],
            nn.Sequential(
                GlorotDense(128, 64),
                nn.ReLU(),
                KerasNorm(64, NormMomentum),
                GlorotDense(64, classes == 2 ? 1 : classes)
            )
        );
}
