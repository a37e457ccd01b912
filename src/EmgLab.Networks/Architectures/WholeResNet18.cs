using System.Text.Json.Nodes;

namespace EmgLab.Networks;

/// <summary>ResNet-18 with a new last layer, of which every layer is trained.</summary>
/// <param name="pictures">How a window is drawn, at any size.</param>
/// <param name="pretrained">False gives the control: the same network from random weights.</param>
public sealed class WholeResNet18(ImageEncoder pictures, bool pretrained = true)
    : NetworkModel(pictures, new() { Optimiser = Optimiser.MomentumSgd, BatchSize = 10 })
{
    /// <inheritdoc/>
    public override string Name => pretrained ? "resnet18" : "resnet18-random";

    internal bool Pretrained => pretrained;

    /// <inheritdoc/>
    protected override string Architecture =>
        $"every layer of ResNet-18 from {(pretrained ? Weights.ImageNet : Weights.Random)}";

    // Earlier releases trained the last block alone under the same name.
    internal override Model DesignStoredAs(JsonDefinition stored)
    {
        var lastBlockAlone = NetworkDefinitions.OfLayers(
            new TransferResNet18(ImageEncoder.Trace(size: 1), pretrained)
        )!;
        var isEarlier = JsonNode.DeepEquals(stored.Settings["layers"], lastBlockAlone.Settings);
        return isEarlier ? NetworkDefinitions.Build(stored) : this;
    }

    /// <inheritdoc/>
    protected override Layer Build(int classes) =>
        new ResNetPart([Layers.Function(AsInPretraining), .. ResNet18Layers.Trunk(), .. ResNet18Layers.Top(classes)]);

    /// <inheritdoc/>
    protected override void Prepare(Layer network, TrainingTask task)
    {
        if (pretrained)
        {
            ResNet18Weights.CopyInto(ResNet18Layers.Units(network), first: 0);
        }
    }

    /// <summary>Blue, green and red from 0 to 255, less their means.</summary>
    private static Tensor AsInPretraining(Tensor images)
    {
        var deviations = tensor(ImageEncoder.ImageNetDeviations, images.dtype, images.device).view(3, 1, 1);
        return (images * deviations * 255).flip(1);
    }
}
