namespace EmgLab.Networks;

/// <summary>Where a network's starting weights come from. Missing weights are an error, never a random start.</summary>
public sealed class Weights
{
    private static readonly Dictionary<Backbone, string> TorchvisionFiles = new()
    {
        [Backbone.AlexNet] = "alexnet-owt-7be5be79.pth",
        [Backbone.ResNet50] = "resnet50-0676ba61.pth",
        [Backbone.ResNet152] = "resnet152-394f9c45.pth",
        [Backbone.Vgg16] = "vgg16-397923af.pth",
        [Backbone.Vgg19] = "vgg19-dcbb9e9d.pth",
        [Backbone.InceptionV3] = "inception_v3_google-0cc3c7bd.pth",
    };

    private readonly string description;

    private Weights(string description, string? file = null)
    {
        this.description = description;
        File = file;
    }

    /// <summary>No pretraining. The model's name then ends in <c>-random</c>.</summary>
    public static Weights Random { get; } = new("random weights (untrained backbone)");

    /// <summary>
    /// torchvision's: from the folder in <c>EMGLAB_WEIGHTS</c> if it has the file, otherwise downloaded once and
    /// checked against its hash.
    /// </summary>
    public static Weights ImageNet { get; } = new("ImageNet weights");

    /// <summary>The path given to <see cref="From"/>, or null for the other two kinds.</summary>
    internal string? File { get; }

    /// <summary>A state dictionary written by <c>torch.save</c>. The file is first read when training starts.</summary>
    public static Weights From(string path) => new($"weights in {Path.GetFileName(path)}", path);

    /// <summary>Says where the weights come from, in the words that results use.</summary>
    public override string ToString() => description;

    /// <summary>The path of the file to read, which is downloaded first if need be.</summary>
    internal string Locate(Backbone backbone)
    {
        if (this == Random)
        {
            throw new InvalidOperationException("Random weights have no file.");
        }
        if (File is not null)
        {
            return System.IO.File.Exists(File) ? File : throw new InputException($"{File}: no such weights file.");
        }
        if (!TorchvisionFiles.TryGetValue(backbone, out var name))
        {
            throw new InputException(
                $"torchvision has no weights for {backbone}. Use Weights.From(path) or Weights.Random."
            );
        }
        var address = new Uri($"https://download.pytorch.org/models/{name}");
        return InOwnFolder(name) ?? Fetch(address, Path.Combine(Installation.Cache, "weights"));
    }

    /// <summary>The file of that name in the folder <c>EMGLAB_WEIGHTS</c>, if there is one.</summary>
    internal static string? InOwnFolder(string name)
    {
        if (Installation.Variable("EMGLAB_WEIGHTS") is not { } folder)
        {
            return null;
        }
        var path = Path.Combine(folder, name);
        return System.IO.File.Exists(path) ? path : null;
    }

    internal static string Fetch(Uri address, string folder)
    {
        var name = address.Segments[^1];
        var path = Path.Combine(folder, name);
        // torchvision ends each file's name with the start of its SHA-256.
        var hash = Path.GetFileNameWithoutExtension(name).Split('-')[^1];
        try
        {
            using var exclusive = FolderLock.Take(folder);
            using var downloader = new Downloader();
            var found = downloader.Fetch(address, path, hash);
            return found ? path : throw new InputException($"{address} was not found.");
        }
        catch (InputException error)
        {
            throw new InputException(
                $"Pretrained weights are missing: {error.Message} "
                    + $"Put {name} in a folder and name that in EMGLAB_WEIGHTS.",
                error
            );
        }
    }
}
