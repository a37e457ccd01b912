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
    /// <inheritdoc/>
    public override string Name => pretrained ? "resnet18" : "resnet18-random";

    internal ImageEncoder Pictures => pictures;

    internal bool Pretrained => pretrained;

    /// <inheritdoc/>
    protected override string Architecture =>
        $"last block of ResNet-18 from {(pretrained ? Weights.ImageNet : Weights.Random)}";

    /// <inheritdoc/>
    protected override Layer Build(int classes) => new ResNetPart(ResNet18Layers.Top(classes));

    /// <inheritdoc/>
    protected override void Prepare(Layer network, TrainingTask task)
    {
        if (pretrained)
        {
            ResNet18Weights.CopyInto(ResNet18Layers.Units(network), first: ResNet18Layers.UnitsInTrunk);
        }
    }
}
