using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Yoo et al. 2022: a residual network for 0.4 s at 10 kHz. Variants A to D have 0, 2, 4 or 6 residual blocks a stage.</summary>
/// <param name="filters">The first stage's filters, 64 as published; each further stage doubles them.</param>
public sealed class NemgNet(char variant = 'B', int filters = 64) : NetworkModel(Encoder.Waveform(), Published)
{
    private const int FinalLength = 3;

    private readonly int depth = char.ToUpperInvariant(variant) is >= 'A' and <= 'D' and var letter
        ? 2 * (letter - 'A')
        : throw new InputException($"nEMGNet has variants A to D, not {variant}.");

    internal static TrainingOptions Published { get; } =
        new()
        {
            Epochs = 100,
            EvaluateEvery = 50,
            Balance = Balance.ClassWeights,
            ValidationShare = 0.2,
            Keep = Keep.HighestValidationAccuracy,
        };

    public override string Name => $"nemgnet-{char.ToLowerInvariant(variant)}";

    protected override string Architecture => $"nEMGNet-{char.ToUpperInvariant(variant)} from {filters} filters";

    protected override Layer Build(int classes)
    {
        List<Layer> blocks = [Reduction(1, filters, 11, 2), Reduction(filters, filters, 7, 2)];
        for (var stage = 0; stage < 5; stage++)
        {
            var width = filters << stage;
            blocks.Add(stage == 0 ? Reduction(filters, filters, 5, 2) : Reduction(width / 2, width, 5, 1));
            blocks.Add(
                nn.Sequential([
                    .. Enumerable
                        .Range(0, depth)
                        .Select(_ => new Residual(
                            nn.Sequential(
                                nn.Conv1d(width, width, 5, padding: 2),
                                nn.BatchNorm1d(width),
                                nn.ReLU(inplace: true),
                                nn.Conv1d(width, width, 5, padding: 2),
                                nn.BatchNorm1d(width)
                            )
                        )),
                ])
            );
        }
        return new BlockNetwork(
            blocks,
            nn.Sequential(
                nn.Flatten(),
                nn.Linear(FinalLength * (filters << 4), 512),
                nn.ReLU(),
                nn.Linear(512, 256),
                nn.ReLU(),
                nn.Linear(256, 64),
                nn.ReLU(),
                nn.Linear(64, 16),
                nn.ReLU(),
                nn.Linear(16, classes)
            )
        );
    }

    private static Sequential Reduction(int inputs, int outputs, int kernel, int stride) =>
        nn.Sequential(
            nn.Conv1d(inputs, outputs, kernel, stride, kernel / 2),
            nn.BatchNorm1d(outputs),
            nn.MaxPool1d(2, 2),
            nn.ReLU()
        );
}

/// <summary>Numbered blocks, whose outputs can be looked at, and then a head.</summary>
internal sealed class BlockNetwork : Layer, IFastInference
{
    private readonly ModuleList<Layer> blocks;
    private readonly Layer head;

    public BlockNetwork(List<Layer> blocks, Layer head)
        : base(nameof(BlockNetwork))
    {
        (this.blocks, this.head) = (nn.ModuleList([.. blocks]), head);
        RegisterComponents();
    }

    public int Blocks => blocks.Count;

    /// <summary>The output of the first <paramref name="count"/> blocks.</summary>
    public Tensor Through(Tensor input, int count) =>
        blocks.Take(count).Aggregate(input, (x, block) => block.children().Any() ? block.call(x) : x);

    public Func<Tensor, Tensor> Compile()
    {
        var trunk = FoldedBlocks.Compile(blocks);
        return input => head.call(trunk(input));
    }

    public override Tensor forward(Tensor input) => head.call(Through(input, blocks.Count));
}
