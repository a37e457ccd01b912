using System.Globalization;
using System.Text.Json;

namespace EmgLab.Tests;

/// <summary>Fixtures, real data and assertions that many tests share.</summary>
internal static class Given
{
    /// <summary>Torch has one random generator a process, so tests that use it run one after another.</summary>
    public const string TorchTests = "Torch";

    private static readonly Lazy<Dictionary<string, double[]>> References = new(() =>
        JsonSerializer.Deserialize<Dictionary<string, double[]>>(File.ReadAllText(Fixture("reference.json")))!
    );

    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    public static float[] ReferenceSignal => Array.ConvertAll(Reference("x"), value => (float)value);

    public static string Fixture(string name) => Path.Combine(Checkout, "tests", "fixtures", name);

    public static double[] Reference(string name) => References.Value[name];

    /// <summary>A data set in or beside EMGLAB_DATA. Skips without it, or fails under EMGLAB_REQUIRE_DATA.</summary>
    public static string RealData(string set)
    {
        string[] places = Installation.Variable("EMGLAB_DATA") is { } data ? [data, Path.Combine(data, "..")] : [];
        var found = places.Select(place => Path.GetFullPath(Path.Combine(place, set))).FirstOrDefault(Directory.Exists);
        return Required(found, $"Set EMGLAB_DATA to a folder that holds {set}/.");
    }

    /// <summary>The rows of a CSV file in EMGLAB_REFERENCE, without its heading.</summary>
    public static List<string[]> RealReference(string file)
    {
        var advice = $"Set EMGLAB_REFERENCE to a folder that holds {file}.";
        var folder = Required(Installation.Variable("EMGLAB_REFERENCE"), advice);
        return [.. File.ReadLines(Path.Combine(folder, file)).Skip(1).Select(line => line.Split(','))];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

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
        float[] Samples(int size) => [.. Enumerable.Range(0, length).Select(_ => (float)random.Next(-size, size))];
        var all = new List<Recording>();
        foreach (var (rank, label) in new[] { Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Als }.Index())
        {
            for (var subject = 0; subject < subjectsPerClass; subject++)
            {
                var size = 40 * (rank + 1) + random.Next(50);
                for (var number = 0; number < recordings; number++)
                {
                    var recording = new Recording($"{label}{subject}-{number}", Samples(size), rateHz)
                    {
                        Subject = $"{label}{subject}",
                        Diagnosis = label,
                        Muscle = int.IsEvenInteger(number) ? "deltoid" : "soleus",
                    };
                    all.Add(recording);
                }
            }
        }
        return new(all);
    }

    public static FeatureModel Neighbours() => new(new TimeDomainFeatures(), new Knn(1));

    /// <summary>Equal to within a share of the largest expected value.</summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-5)
    {
        var wanted = expected.ToArray();
        var found = actual.ToArray();
        Assert.Equal(wanted.Length, found.Length);
        Assert.DoesNotContain(found, double.IsNaN);
        var largestError = wanted.Zip(found, (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(largestError, 0, tolerance * wanted.Max(Math.Abs));
    }

    public static void Close(IEnumerable<double> expected, ReadOnlySpan<float> actual, double tolerance = 1e-5) =>
        Close(expected, actual.ToArray().Select(value => (double)value), tolerance);

    public static void Refused(Func<object?> action, params string[] words)
    {
        var message = Assert.Throws<InputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static string[] Rows(ExperimentResult result)
    {
        static string Row(Prediction p) =>
            $"{p.Repeat} {p.Fold} {p.Recording} {p.Start} {string.Join(' ', p.Probabilities)}";
        return [.. result.Predictions.Select(Row)];
    }

    private static string Required(string? path, string advice)
    {
        Assert.False(path is null && Installation.Variable("EMGLAB_REQUIRE_DATA") is not null, advice);
        Skip.If(path is null, advice);
        return path;
    }

    private static string FindCheckout(string folder) =>
        File.Exists(Path.Combine(folder, "EmgLab.sln")) ? folder : FindCheckout(Path.GetDirectoryName(folder)!);
}
