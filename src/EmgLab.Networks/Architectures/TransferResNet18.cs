using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// Transfer learning that fits on a CPU: a frozen ResNet-18 trunk, whose output is computed once for all folds, under a
/// fine-tuned last residual block and a new last layer.
/// </summary>
/// <param name="pictures">Pictures of 224 pixels.</param>
/// <param name="pretrained">False gives the control: the same network from random weights.</param>
public sealed class TransferResNet18(ImageEncoder pictures, bool pretrained = true)
    : NetworkModel(new ResNet18Trunk(pictures, pretrained), new() { Optimiser = Optimiser.MomentumSgd, BatchSize = 10 })
{
    /// <summary>The channels that leave the trunk, and that the last block keeps.</summary>
    internal const int Width = 512;

    private const int UnitsInTrunk = 20;

    /// <inheritdoc/>
    public override string Name => pretrained ? "resnet18" : "resnet18-random";

    internal ImageEncoder Pictures => pictures;

    internal bool Pretrained => pretrained;

    /// <inheritdoc/>
    protected override string Architecture =>
        $"last block of ResNet-18 from {(pretrained ? Weights.ImageNet : Weights.Random)}";

    /// <inheritdoc/>
    protected override Layer Build(int classes) =>
        new ResNetPart(Block(Width, Width), Layers.GlobalMean(), nn.Linear(Width, classes));

    /// <inheritdoc/>
    protected override void Prepare(Layer network, TrainingTask task)
    {
        if (pretrained)
        {
            ResNet18Weights.CopyInto(Units(network), first: UnitsInTrunk);
        }
    }

    // Microsoft's layout, not torchvision's: the last stage has three blocks, and a projection comes before its branch.
    internal static Residual Block(int inputs, int outputs)
    {
        var branch = nn.Sequential(
            Unit(inputs, outputs, kernel: 3, stride: outputs / inputs),
            nn.ReLU(inplace: true),
            Unit(outputs, outputs, kernel: 3, stride: 1)
        );
        var projection = inputs == outputs ? null : Unit(inputs, outputs, kernel: 1, stride: 2);
        return new Residual(branch, projection);
    }

    /// <summary>A convolution and its batch norm.</summary>
    internal static Sequential Unit(int inputs, int outputs, int kernel, int stride) =>
        nn.Sequential(
            nn.Conv2d(inputs, outputs, kernel, stride, padding: kernel / 2, bias: false),
            nn.BatchNorm2d(outputs)
        );

    /// <summary>Every unit inside a module, in the order of the pretrained graph.</summary>
    internal static IEnumerable<(Conv2d Convolution, BatchNorm2d Norm)> Units(nn.Module module)
    {
        var children = module.children().ToList();
        if (children is [Conv2d convolution, BatchNorm2d norm])
        {
            return [(convolution, norm)];
        }
        return children.SelectMany(Units);
    }
}
