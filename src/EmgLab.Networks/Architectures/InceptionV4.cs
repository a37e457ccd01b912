using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// Inception-v4 (Szegedy et al. 2017), which TorchVision lacks. Its last layer is called <c>fc</c>, as TorchVision's
/// are. Each unit is written as its input channels, its output channels and then its kernel, as in the paper's figures.
/// </summary>
internal static class InceptionV4
{
    private const int FinalChannels = 1536;

    public static Layer Build(int classes)
    {
        var features = Chain([
            .. Stem(),
            .. Repeat(BlockA, times: 4),
            ReductionA(),
            .. Repeat(BlockB, times: 7),
            ReductionB(),
            .. Repeat(BlockC, times: 3),
            Layers.GlobalMean(),
            nn.Dropout(0.2),
        ]);
        return nn.Sequential(("features", features), ("fc", nn.Linear(FinalChannels, classes)));
    }

    private static Layer[] Stem() =>
        [
            Valid(3, 32, 3, stride: 2),
            Valid(32, 32, 3),
            Same(32, 64, 3, 3),
            new Branches(Pool(), Valid(64, 96, 3, stride: 2)),
            new Branches(
                Chain(Same(160, 64), Valid(64, 96, 3)),
                Chain(Same(160, 64), Same(64, 64, 1, 7), Same(64, 64, 7, 1), Valid(64, 96, 3))
            ),
            new Branches(Valid(192, 192, 3, stride: 2), Pool()),
        ];

    private static Branches ReductionA() =>
        new(
            Valid(384, 384, 3, stride: 2),
            Chain(Same(384, 192), Same(192, 224, 3, 3), Valid(224, 256, 3, stride: 2)),
            Pool()
        );

    private static Branches ReductionB() =>
        new(
            Chain(Same(1024, 192), Valid(192, 192, 3, stride: 2)),
            Chain(Same(1024, 256), Same(256, 256, 1, 7), Same(256, 320, 7, 1), Valid(320, 320, 3, stride: 2)),
            Pool()
        );

    private static Branches BlockA() =>
        new(
            Same(384, 96),
            Chain(Same(384, 64), Same(64, 96, 3, 3)),
            Chain(Same(384, 64), Same(64, 96, 3, 3), Same(96, 96, 3, 3)),
            Averaged(384, 96)
        );

    private static Branches BlockB() =>
        new(
            Same(1024, 384),
            Chain(Same(1024, 192), Same(192, 224, 1, 7), Same(224, 256, 7, 1)),
            Chain(
                Same(1024, 192),
                Same(192, 192, 7, 1),
                Same(192, 224, 1, 7),
                Same(224, 224, 7, 1),
                Same(224, 256, 1, 7)
            ),
            Averaged(1024, 128)
        );

    private static Branches BlockC() =>
        new(
            Same(1536, 256),
            Chain(Same(1536, 384), Cross(384)),
            Chain(Same(1536, 384), Same(384, 448, 3, 1), Same(448, 512, 1, 3), Cross(512)),
            Averaged(1536, 256)
        );

    private static Branches Cross(int inputs) => new(Same(inputs, 256, 1, 3), Same(inputs, 256, 3, 1));

    private static Sequential Averaged(int inputs, int outputs) =>
        Chain(nn.AvgPool2d(3, stride: 1, padding: 1, count_include_pad: false), Same(inputs, outputs));

    private static MaxPool2d Pool() => nn.MaxPool2d(3, stride: 2);

    /// <summary>Padded, so that the picture keeps its size.</summary>
    private static Sequential Same(int inputs, int outputs, int height = 1, int width = 1) =>
        Unit(nn.Conv2d(inputs, outputs, (height, width), padding: (height / 2, width / 2), bias: false), outputs);

    /// <summary>Not padded, so that the picture shrinks.</summary>
    private static Sequential Valid(int inputs, int outputs, int kernel, int stride = 1) =>
        Unit(nn.Conv2d(inputs, outputs, kernel, stride, bias: false), outputs);

    private static Sequential Unit(Conv2d convolution, int outputs) =>
        Chain(convolution, nn.BatchNorm2d(outputs, eps: 1e-3), nn.ReLU(inplace: true));

    private static Layer[] Repeat(Func<Layer> block, int times) => [.. Enumerable.Range(0, times).Select(_ => block())];

    private static Sequential Chain(params Layer[] layers) => nn.Sequential(layers);

    /// <summary>Runs its branches side by side and joins their channels.</summary>
    private sealed class Branches : Layer
    {
        private readonly ModuleList<Layer> branches;

        public Branches(params Layer[] branches)
            : base(nameof(Branches))
        {
            this.branches = nn.ModuleList(branches);
            RegisterComponents();
        }

        public override Tensor forward(Tensor input) => cat([.. branches.Select(branch => branch.call(input))], 1);
    }
}
