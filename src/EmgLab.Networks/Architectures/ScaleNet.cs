namespace EmgLab.Networks;

/// <summary>
/// A small residual network for 12 kHz. It sees the trace, its slope and its curvature, each compressed so that potentials of 30 µV and of
/// 10 mV both stay in range, and pools every stage over time, since a potential's shape and its firing pattern live at different scales.
/// </summary>
public sealed class ScaleNet() : NetworkModel(Encoder.Waveform(microvoltsPerUnit: 1), Usual)
{
    private static readonly int[] Widths = [16, 32, 48, 64];

    internal static TrainingOptions Usual { get; } =
        new()
        {
            Updates = 1500,
            EvaluateEvery = 150,
            Optimiser = Optimiser.AdamW,
            LearningRate = 4e-3,
            WeightDecay = 0.05,
            OneCycle = true,
            Balance = Balance.Subjects,
            CropSeconds = 0.5,
            FlipSigns = true,
        };

    public override string Name => "scale-net";

    protected override string Architecture =>
        $"residual stages of {string.Join(", ", Widths)} filters on compressed trace, slope and curvature, with gain jitter";

    protected override Layer Build(int classes) => new Stages(classes);

    private sealed class Stages : Layer
    {
        private readonly Layer stem,
            head;
        private readonly TorchSharp.Modules.ModuleList<Layer> stages;

        public Stages(int classes)
            : base(nameof(Stages))
        {
            // Gain depends on how near the needle lies, so training varies it.
            stem = nn.Sequential(
                new WhileTraining(x => x * (0.15 * randn([x.shape[0], 1, 1], x.dtype, x.device)).exp_()),
                Layers.Function(Compressed),
                Unit(3, Widths[0], 9, 3),
                nn.ReLU(inplace: true)
            );
            stages = nn.ModuleList<Layer>([
                .. Widths.Zip(Widths.Skip(1), (from, to) =>
                    nn.Sequential(
                        nn.MaxPool1d(4),
                        Unit(from, to, 5, 1),
                        nn.ReLU(inplace: true),
                        new Residual(Unit(to, to, 5, 1))
                    )
                ),
            ]);
            head = nn.Sequential(
                nn.BatchNorm1d(2 * Widths[1..].Sum()),
                nn.Dropout(0.3),
                nn.Linear(2 * Widths[1..].Sum(), classes)
            );
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            var (x, pooled) = (stem.call(input), new List<Tensor>());
            foreach (var stage in stages)
            {
                x = stage.call(x);
                pooled.AddRange([x.mean([2]), x.max(2).values]);
            }
            return head.call(cat(pooled, 1));
        }

        private static Tensor Compressed(Tensor x)
        {
            var slope = x.diff(dim: 2);
            var length = x.shape[2] - 2;
            var scaled = cat(
                [x.narrow(2, 1, length) / 30, slope.narrow(2, 0, length) / 10, slope.diff(dim: 2) / 10],
                1
            );
            return scaled.abs().add_(1).log_().mul_(scaled.sign());
        }

        private static TorchSharp.Modules.Sequential Unit(int inputs, int outputs, int kernel, int stride) =>
            nn.Sequential(nn.Conv1d(inputs, outputs, kernel, stride, kernel / 2, bias: false), nn.BatchNorm1d(outputs));
    }
}
