namespace EmgLab.Networks;

/// <summary>An ImageNet architecture with a new last layer, trained whole on pictures of the windows.</summary>
/// <param name="backbone">The architecture, which also gives the model its name.</param>
/// <param name="pictures">How a window is drawn, at a size that the backbone takes.</param>
/// <param name="weights">
/// Where its start comes from. <see cref="Weights.Random"/> must be asked for, and shows in the model's name.
/// </param>
public sealed class ImageNetwork(Backbone backbone, ImageEncoder pictures, Weights weights)
    : NetworkModel(pictures, new())
{
    /// <inheritdoc/>
    public override string Name => IsPretrained ? NameOf(backbone) : $"{NameOf(backbone)}-random";

    internal Backbone Backbone => backbone;

    internal Weights Weights => weights;

    /// <inheritdoc/>
    protected override string Architecture => $"{backbone} from {weights}";

    private bool IsPretrained => weights != Weights.Random;

    private string LastLayer =>
        backbone is Backbone.AlexNet or Backbone.Vgg16 or Backbone.Vgg19 ? "classifier.6." : "fc.";

    internal static string NameOf(Backbone backbone) =>
        backbone.Lower().Replace("inception", "inception-", StringComparison.Ordinal);

    internal override string Fingerprint(WindowSet windows, Device device) =>
        base.Fingerprint(windows, device) + (IsPretrained ? Digest.OfFile(weights.Locate(backbone)) : "");

    /// <inheritdoc/>
    protected override Layer Build(int classes) =>
        backbone switch
        {
            Backbone.AlexNet => torchvision.models.alexnet(classes),
            Backbone.ResNet50 => torchvision.models.resnet50(classes),
            Backbone.ResNet152 => torchvision.models.resnet152(classes),
            Backbone.Vgg16 => torchvision.models.vgg16(classes),
            Backbone.Vgg19 => torchvision.models.vgg19(classes),
            Backbone.InceptionV3 => torchvision.models.inception_v3(classes, transform_input: IsPretrained),
            _ => InceptionV4.Build(classes),
        };

    /// <inheritdoc/>
    protected override void Prepare(Layer network, TrainingTask task)
    {
        if (!IsPretrained)
        {
            return;
        }
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        var path = weights.Locate(backbone);
        var stored = StateDictionaryFile.Read(path);
        var needed = network.state_dict().Where(entry => ComesFromFile(entry.Key)).ToDictionary();

        var missing = needed.Keys.Except(stored.Keys).ToList();
        if (missing.Count > 0)
        {
            throw new InputException($"{path} is not a {backbone} state dictionary: it lacks {Some(missing)}.");
        }
        foreach (var (name, values) in needed)
        {
            if (!stored[name].shape.SequenceEqual(values.shape))
            {
                throw new InputException(
                    $"{path} is not a {backbone} state dictionary: "
                        + $"its {name} is {ShapeOf(stored[name])}, not {ShapeOf(values)}."
                );
            }
            values.copy_(stored[name]);
            // The legacy format has no checksum. One bad number spoils the sum, which needs no memory to find.
            if (!float.IsFinite(values.sum().item<float>()))
            {
                throw new InputException($"{path} is damaged: its {name} holds a number that is not finite.");
            }
        }
    }

    // The last layer is new, Inception-v3's auxiliary head is never used, and old files have no batch counters.
    private bool ComesFromFile(string name) =>
        !name.StartsWith(LastLayer, StringComparison.Ordinal)
        && !name.StartsWith("AuxLogits.", StringComparison.Ordinal)
        && !name.EndsWith("num_batches_tracked", StringComparison.Ordinal);

    private static string ShapeOf(Tensor values) => $"[{string.Join(", ", values.shape)}]";
}
