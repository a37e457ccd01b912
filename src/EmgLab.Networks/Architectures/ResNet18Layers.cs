using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// ResNet-18 in Microsoft's layout, not torchvision's: the last stage has three blocks, and a projection comes before
/// its branch.
/// </summary>
internal static class ResNet18Layers
{
    /// <summary>The channels that leave the trunk, and that the last block keeps.</summary>
    public const int Width = 512;

    public const int UnitsInTrunk = 20;

    private static readonly int[] Widths = [64, 64, 64, 128, 128, 256, 256, Width, Width];

    /// <summary>Everything before the last block.</summary>
    public static Layer[] Trunk() =>
        [
            Unit(3, Widths[0], kernel: 7, stride: 2),
            nn.ReLU(inplace: true),
            nn.MaxPool2d(kernel_size: 3, stride: 2, padding: 1),
            .. Widths.Zip(Widths.Skip(1), Block),
        ];

    /// <summary>The last block, and a new last layer.</summary>
    public static Layer[] Top(int classes) => [Block(Width, Width), Layers.GlobalMean(), nn.Linear(Width, classes)];

    /// <summary>Every convolution inside a module with its batch norm, in the order of the pretrained graph.</summary>
    public static IEnumerable<(Conv2d Convolution, BatchNorm2d Norm)> Units(nn.Module module)
    {
        var children = module.children().ToList();
        if (children is [Conv2d convolution, BatchNorm2d norm])
        {
            return [(convolution, norm)];
        }
        return children.SelectMany(Units);
    }

    private static Residual Block(int inputs, int outputs)
    {
        var branch = nn.Sequential(
            Unit(inputs, outputs, kernel: 3, stride: outputs / inputs),
            nn.ReLU(inplace: true),
            Unit(outputs, outputs, kernel: 3, stride: 1)
        );
        var projection = inputs == outputs ? null : Unit(inputs, outputs, kernel: 1, stride: 2);
        return new Residual(branch, projection);
    }

    private static Sequential Unit(int inputs, int outputs, int kernel, int stride) =>
        nn.Sequential(
            nn.Conv2d(inputs, outputs, kernel, stride, padding: kernel / 2, bias: false),
            nn.BatchNorm2d(outputs)
        );
}
