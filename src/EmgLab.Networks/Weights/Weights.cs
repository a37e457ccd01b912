namespace EmgLab.Networks;

/// <summary>Where a network's starting weights come from. Missing weights are an error, never a random start.</summary>
public sealed class Weights
{
    private static readonly Dictionary<Backbone, string> Files = new()
    {
        [Backbone.AlexNet] = "alexnet-owt-7be5be79.pth",
        [Backbone.ResNet50] = "resnet50-0676ba61.pth",
        [Backbone.ResNet152] = "resnet152-394f9c45.pth",
        [Backbone.Vgg16] = "vgg16-397923af.pth",
        [Backbone.Vgg19] = "vgg19-dcbb9e9d.pth",
        [Backbone.InceptionV3] = "inception_v3_google-0cc3c7bd.pth",
    };

    private readonly string description;
    private readonly Func<Backbone, string> locate;

    private Weights(string description, Func<Backbone, string> locate) =>
        (this.description, this.locate) = (description, locate);

    public static Weights Random { get; } =
        new("random weights (untrained backbone)", _ =>
            throw new InvalidOperationException("Random weights have no file.")
        );

    /// <summary>torchvision's: from the folder in <c>EMGLAB_WEIGHTS</c> if it has the file, otherwise downloaded once and checked against its hash.</summary>
    public static Weights ImageNet { get; } = new("ImageNet weights", backbone =>
        {
            var name = Files.GetValueOrDefault(backbone)
                ?? throw new InputException(
                    $"torchvision has no weights for {backbone}. Use Weights.From(path) or Weights.Random."
                );
            return InOwnFolder(name)
                ?? Fetch(
                    new($"https://download.pytorch.org/models/{name}"),
                    Path.Combine(Installation.Cache, "weights")
                );
        });

    /// <summary>A state dictionary written by <c>torch.save</c>.</summary>
    public static Weights From(string path) =>
        new($"weights in {Path.GetFileName(path)}", _ =>
            File.Exists(path) ? path : throw new InputException($"{path}: no such weights file.")
        );

    public override string ToString() => description;

    internal string Locate(Backbone backbone) => locate(backbone);

    internal static string? InOwnFolder(string name) =>
        Installation.Variable("EMGLAB_WEIGHTS") is { } folder && File.Exists(Path.Combine(folder, name))
            ? Path.Combine(folder, name)
            : null;

    /// <summary>torchvision ends each file's name with the start of its SHA-256.</summary>
    internal static string Fetch(Uri address, string folder)
    {
        var path = Path.Combine(folder, address.Segments[^1]);
        var hash = Path.GetFileNameWithoutExtension(path).Split('-')[^1];
        try
        {
            using var exclusive = FolderLock.Take(folder);
            using var downloader = new Downloader();
            return downloader.Fetch(address, path, hash) ? path : throw new InputException($"{address} was not found.");
        }
        catch (InputException error)
        {
            throw new InputException(
                $"Pretrained weights are missing: {error.Message} Put {address.Segments[^1]} in a folder and name that in EMGLAB_WEIGHTS.",
                error
            );
        }
    }
}
