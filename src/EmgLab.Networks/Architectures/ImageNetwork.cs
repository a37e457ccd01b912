using TorchSharp.PyBridge;

namespace EmgLab.Networks;

public enum Backbone
{
    AlexNet,
    ResNet50,
    ResNet152,
    Vgg16,
    Vgg19,
    InceptionV3,
    InceptionV4,
}

/// <summary>An ImageNet architecture with a new last layer, trained whole on pictures of the windows.</summary>
/// <param name="weights">Where its start comes from. <see cref="Weights.Random"/> must be asked for, and shows in the model's name.</param>
public sealed class ImageNetwork(Backbone backbone, ImageEncoder pictures, Weights weights)
    : NetworkModel(pictures, new())
{
    private const int ImageNetClasses = 1000;

    internal Backbone Backbone => backbone;

    internal Weights Weights => weights;

    public override string Name => NameOf(backbone) + (weights == Weights.Random ? "-random" : "");

    protected override string Architecture => $"{backbone} from {weights}";

    internal static string NameOf(Backbone backbone) =>
        backbone.Lower().Replace("inception", "inception-", StringComparison.Ordinal);

    internal override string Fingerprint(WindowSet windows, Device device) =>
        base.Fingerprint(windows, device) + (weights == Weights.Random ? "" : Digest.OfFile(weights.Locate(backbone)));

    protected override Layer Build(int classes) =>
        backbone switch
        {
            Backbone.AlexNet => torchvision.models.alexnet(classes),
            Backbone.ResNet50 => torchvision.models.resnet50(classes),
            Backbone.ResNet152 => torchvision.models.resnet152(classes),
            Backbone.Vgg16 => torchvision.models.vgg16(classes),
            Backbone.Vgg19 => torchvision.models.vgg19(classes),
            Backbone.InceptionV3 => torchvision.models.inception_v3(
                classes,
                transform_input: weights != Weights.Random
            ),
            _ => InceptionV4.Build(classes),
        };

    protected override void Prepare(Layer network, TrainingTask task)
    {
        if (weights == Weights.Random)
            return;
        var path = weights.Locate(backbone);
        var lastLayer = backbone is Backbone.AlexNet or Backbone.Vgg16 or Backbone.Vgg19 ? "classifier.6." : "fc.";
        // The last layer is new, Inception-v3's auxiliary head is never used, and old files have no batch counters.
        var needed = network
            .state_dict()
            .Where(entry =>
                !entry.Key.StartsWith(lastLayer, StringComparison.Ordinal)
                && !entry.Key.StartsWith("AuxLogits.", StringComparison.Ordinal)
                && !entry.Key.EndsWith("num_batches_tracked", StringComparison.Ordinal)
            )
            .ToDictionary();
        // PyBridge cannot pass over a layer of another size, so the file goes into a network with ImageNet's classes first.
        using var original = Create(ImageNetClasses, 0);
        using var stream = File.OpenRead(path);
        if (stream.ReadByte() != 'P' || stream.ReadByte() != 'K')
            throw new InputException(
                $"{path} is not in PyTorch's zip format. Convert it once in Python: torch.save(torch.load(old), new), and put the new file in EMGLAB_WEIGHTS."
            );
        stream.Position = 0;
        var loaded = new Dictionary<string, bool>();
        try
        {
            original.load_py(stream, strict: false, loadedParameters: loaded);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new InputException(
                $"{path} cannot be read as {backbone} weights: {error.Message.Split('\n')[0]}",
                error
            );
        }
        if (needed.Keys.Where(name => !loaded.GetValueOrDefault(name)).ToList() is [_, ..] missing)
            throw new InputException($"{path} is not a {backbone} state dictionary: it lacks {Some(missing)}.");
        using var frozen = no_grad();
        var stored = original.state_dict();
        foreach (var (name, values) in needed)
            values.copy_(stored[name]);
    }
}
