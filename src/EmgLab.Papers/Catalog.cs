namespace EmgLab.Papers;

/// <summary>Every paper and every model, by name.</summary>
public static class Catalog
{
    public static IReadOnlyList<Recipe> Papers(Scale scale = Scale.Quick) =>
        [new Tuncer(scale), new Hassan(scale), new Loubar(scale), new Yoo(scale), new Sengur(scale)];

    public static Recipe Paper(string name, Scale scale = Scale.Quick) =>
        Find(Papers(scale), paper => paper.Name, name, "paper");

    public static IReadOnlyList<Method> Methods(Scale scale = Scale.Quick) =>
        [.. OwnMethods.At(scale), .. Papers(scale).SelectMany(paper => paper.Methods)];

    public static Method Method(string name, Scale scale = Scale.Quick) =>
        Find(Methods(scale), method => method.Name, name, "model");

    /// <summary>Opens a saved model as the file describes it, whatever the catalogue now holds.</summary>
    public static SavedModel Load(string path, Device device = Device.Auto) => ModelFile.Open(path, device);

    /// <summary>BibTeX for the papers and the data sets.</summary>
    internal static IEnumerable<string> Citations =>
        [
            .. Papers().Select(paper => paper.Citation).OfType<string>(),
            """
                @phdthesis{nikolic2001,
                  author = {Nikolic, Miki},
                  title = {Detailed Analysis of Clinical Electromyography Signals},
                  school = {University of Copenhagen},
                  year = {2001}
                }

                @misc{messekher2023,
                  author = {Messekher and others},
                  howpublished = {Mendeley Data},
                  doi = {10.17632/543xpjycj9.1},
                  year = {2023}
                }
                """,
        ];

    /// <summary>Whether a model has its full settings at this scale, as the cheap ones always do.</summary>
    internal static bool IsFull(Method method) =>
        Methods(Scale.Full).FirstOrDefault(full => full.Name == method.Name) is not { } same
        || same.Model.Settings == method.Model.Settings;

    internal static IEnumerable<Deviation> DeviationsOf(IEnumerable<Method> methods, Scale scale) =>
        methods
            .SelectMany(method =>
                method.Caveats.Concat(
                    IsFull(method)
                        ? []
                        : [new(Reduction, $"{method.Name} runs at {scale.Lower()} scale: {method.Model.Settings}.")]
                )
            )
            .Distinct();

    private static T Find<T>(IReadOnlyList<T> all, Func<T, string> nameOf, string name, string kind)
        where T : class =>
        all.FirstOrDefault(item => nameOf(item).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"Unknown {kind} {Quote(name)}. Choose from: {string.Join(", ", all.Select(nameOf))}."
        );
}
