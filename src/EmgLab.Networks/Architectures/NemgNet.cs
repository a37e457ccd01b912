using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Yoo et al. 2022: a residual network for 0.4 s at 10 kHz, trained as in the paper.</summary>
public sealed class NemgNet : NetworkModel
{
    private const int Stages = 5;
    private const int StageKernel = 5;

    // What the seven reductions leave of 4,000 samples.
    private const int FinalLength = 3;

    /// <summary>The paper prefers variant B.</summary>
    /// <param name="variant">A to D, with 0, 2, 4 or 6 residual blocks a stage.</param>
    /// <param name="filters">The first stage's filters, 64 as published; each further stage doubles them.</param>
    /// <exception cref="InputException">There is no such variant.</exception>
    public NemgNet(char variant = 'B', int filters = 64)
        : base(Encoder.Waveform(), Published)
    {
        Variant = char.ToUpperInvariant(variant);
        Filters = filters;
        if (Variant is < 'A' or > 'D')
        {
            throw new InputException($"nEMGNet has variants A to D, not {variant}.");
        }
    }

    /// <inheritdoc/>
    public override string Name => $"nemgnet-{char.ToLowerInvariant(Variant)}";

    internal static TrainingOptions Published { get; } =
        new()
        {
            Epochs = 100,
            EvaluateEvery = 50,
            Balance = Balance.ClassWeights,
            ValidationShare = 0.2,
            Keep = Keep.HighestValidationAccuracy,
        };

    internal char Variant { get; }

    internal int Filters { get; }

    /// <inheritdoc/>
    protected override string Architecture => $"nEMGNet-{Variant} from {Filters} filters";

    /// <inheritdoc/>
    protected override Layer Build(int classes)
    {
        List<Layer> blocks =
        [
            Reduction(1, Filters, kernel: 11, stride: 2),
            Reduction(Filters, Filters, kernel: 7, stride: 2),
        ];
        var residualsPerStage = 2 * (Variant - 'A');
        var width = Filters;
        for (var stage = 0; stage < Stages; stage++)
        {
            var inputs = width;
            width = Filters << stage;
            blocks.Add(Reduction(inputs, width, StageKernel, stride: stage == 0 ? 2 : 1));
            blocks.Add(nn.Sequential([.. Enumerable.Repeat(width, residualsPerStage).Select(ResidualBlock)]));
        }
        return new BlockNetwork(blocks, Head(FinalLength * width, classes));
    }

    private static Sequential Reduction(int inputs, int outputs, int kernel, int stride) =>
        nn.Sequential(
            nn.Conv1d(inputs, outputs, kernel, stride, padding: kernel / 2),
            nn.BatchNorm1d(outputs),
            nn.MaxPool1d(kernel_size: 2, stride: 2),
            nn.ReLU()
        );

    private static Residual ResidualBlock(int width) =>
        new(
            nn.Sequential(
                nn.Conv1d(width, width, StageKernel, padding: StageKernel / 2),
                nn.BatchNorm1d(width),
                nn.ReLU(inplace: true),
                nn.Conv1d(width, width, StageKernel, padding: StageKernel / 2),
                nn.BatchNorm1d(width)
            )
        );

    private static Sequential Head(int inputs, int classes) =>
        nn.Sequential(
            nn.Flatten(),
            nn.Linear(inputs, 512),
            nn.ReLU(),
            nn.Linear(512, 256),
            nn.ReLU(),
            nn.Linear(256, 64),
            nn.ReLU(),
            nn.Linear(64, 16),
            nn.ReLU(),
            nn.Linear(16, classes)
        );
}
