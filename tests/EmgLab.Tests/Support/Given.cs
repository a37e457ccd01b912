using System.Text.Json;

namespace EmgLab.Tests;

/// <summary>Fixtures, real data and assertions that many tests share.</summary>
internal static class Given
{
    /// <summary>Torch has one random generator a process, so tests that use it run one after another.</summary>
    public const string TorchTests = "Torch";

    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    private static readonly Lazy<Dictionary<string, double[]>> References = new(() =>
        JsonSerializer.Deserialize<Dictionary<string, double[]>>(File.ReadAllText(Fixture("reference.json")))!
    );

    public static string Fixture(string name) => Path.Combine(Checkout, "tests", "fixtures", name);

    public static double[] Reference(string name) => References.Value[name];

    public static float[] ReferenceSignal => Array.ConvertAll(Reference("x"), value => (float)value);

    /// <summary>A data set in or beside EMGLAB_DATA. Skips without it, unless EMGLAB_REQUIRE_DATA says that it must be there.</summary>
    public static string RealData(string set) =>
        Required(
            Installation.Variable("EMGLAB_DATA") is { } data
                ? new[] { Path.Combine(data, set), Path.GetFullPath(Path.Combine(data, "..", set)) }.FirstOrDefault(
                    Directory.Exists
                )
                : null,
            $"Set EMGLAB_DATA to a folder that holds {set}/."
        );

    public static List<string[]> RealReference(string file) =>
        [
            .. File.ReadLines(
                    Path.Combine(
                        Required(
                            Installation.Variable("EMGLAB_REFERENCE"),
                            $"Set EMGLAB_REFERENCE to a folder that holds {file}."
                        ),
                        file
                    )
                )
                .Skip(1)
                .Select(line => line.Split(',')),
        ];

    public static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Whole-number noise that is louder in each further class, and the same on every machine.</summary>
    public static Cohort Noise(
        int subjectsPerClass = 4,
        int recordings = 2,
        int seed = 0,
        double rateHz = 200,
        int length = 600
    )
    {
        var random = new Random(seed);
        return new(
            from label in new[] { Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Als }.Index()
            from subject in Enumerable.Range(0, subjectsPerClass)
            let size = 40 * (label.Index + 1) + random.Next(50)
            from number in Enumerable.Range(0, recordings)
            select new Recording(
                $"{label.Item}{subject}-{number}",
                [.. Enumerable.Range(0, length).Select(_ => (float)random.Next(-size, size))],
                rateHz
            )
            {
                Subject = $"{label.Item}{subject}",
                Diagnosis = label.Item,
                Muscle = number % 2 == 0 ? "deltoid" : "soleus",
            }
        );
    }

    public static FeatureModel Neighbours() => new(new TimeDomainFeatures(), new Knn(1));

    /// <summary>Equal to within a share of the largest expected value.</summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-5)
    {
        var (wanted, found) = (expected.ToArray(), actual.ToArray());
        Assert.Equal(wanted.Length, found.Length);
        Assert.InRange(
            wanted.Zip(found, (a, b) => double.IsNaN(b) ? double.MaxValue : Math.Abs(a - b)).Max(),
            0,
            tolerance * wanted.Max(Math.Abs)
        );
    }

    public static void Close(IEnumerable<double> expected, ReadOnlySpan<float> actual, double tolerance = 1e-5) =>
        Close(expected, actual.ToArray().Select(value => (double)value), tolerance);

    public static void Refused(Func<object?> action, params string[] words)
    {
        var message = Assert.Throws<InputException>(action).Message;
        foreach (var word in words)
            Assert.Contains(word, message, StringComparison.Ordinal);
    }

    public static string[] Rows(ExperimentResult result) =>
        [
            .. result.Predictions.Select(p =>
                $"{p.Repeat} {p.Fold} {p.Recording} {p.Start} {string.Join(' ', p.Probabilities)}"
            ),
        ];

    private static string Required(string? path, string advice)
    {
        Assert.False(path is null && Installation.Variable("EMGLAB_REQUIRE_DATA") is not null, advice);
        Skip.If(path is null, advice);
        return path;
    }

    private static string FindCheckout(string folder) =>
        File.Exists(Path.Combine(folder, "EmgLab.sln")) ? folder : FindCheckout(Path.GetDirectoryName(folder)!);
}
