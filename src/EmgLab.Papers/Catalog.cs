namespace EmgLab.Papers;

/// <summary>Every paper and every model, by name.</summary>
public static class Catalog
{
    public static IReadOnlyList<Recipe> Papers(Scale scale = Scale.Quick) => [new Tuncer(scale), new Hassan(scale), new Loubar(scale), new Yoo(scale), new Sengur(scale)];

    public static Recipe Paper(string name, Scale scale = Scale.Quick) => Find(Papers(scale), paper => paper.Name, name, "paper");

    public static IReadOnlyList<Method> Methods(Scale scale = Scale.Quick) => [.. Papers(scale).SelectMany(paper => paper.Methods)];

    public static Method Method(string name, Scale scale = Scale.Quick) => Find(Methods(scale), method => method.Name, name, "model");

    /// <summary>Opens a file saved from one of the <see cref="Methods"/>.</summary>
    public static SavedModel Load(string path, Device device = Device.Auto) => SavedModel.Load(path, (name, scale) => Method(name, scale).Model, device);

    private static T Find<T>(IReadOnlyList<T> all, Func<T, string> nameOf, string name, string kind) where T : class =>
        all.FirstOrDefault(item => nameOf(item).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"Unknown {kind} {Quote(name)}. Choose from: {string.Join(", ", all.Select(nameOf))}.");
}
