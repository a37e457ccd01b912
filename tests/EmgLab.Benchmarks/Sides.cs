using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EmgLab.Benchmarks;

/// <summary>Runs each side of a row in a process of its own, so that allocators and peak memory do not mix.</summary>
internal sealed partial class Sides(string folder)
{
    private const string Cli = "EmgLab.Cli.dll";

    private static string Self => typeof(Sides).Assembly.Location;

    private static string Interpreter => Installation.Variable("EMGLAB_PYTHON") ?? "/usr/bin/python3";

    private static string Baselines => Path.Combine(AppContext.BaseDirectory, "baselines.py");

    public static Measurement Inspect(string texts) =>
        Child.Measure(
            () => Child.Run("dotnet", Path.Combine(AppContext.BaseDirectory, Cli), "inspect", texts, "--json"),
            child => JsonNode.Parse(child.Output)!.AsArray().Select(row => (double)row!["rmsMicrovolts"]!).Order()
        );

    public static Measurement LoadText(string texts)
    {
        // Nothing but NumPy is imported, as start-up counts.
        const string Script = """
            import pathlib, sys, numpy
            for path in pathlib.Path(sys.argv[1]).rglob("*.asc"):
                values = numpy.loadtxt(path)
                print((values @ values / len(values)) ** 0.5)
            """;
        return Child.Measure(
            () => Child.Run(Interpreter, "-c", Script, texts),
            child => child.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Number).Order()
        );
    }

    public Measurement Ours(params string[] work) => Parsed(Child.Run("dotnet", [Self, "--worker", folder, .. work]));

    /// <summary>The same worker on the first release's libraries.</summary>
    public Measurement Released(params string[] work)
    {
        string InRelease(string name) => Path.Combine(FirstRelease.Build, name);
        var worker = InRelease(Path.GetFileName(Self));
        File.Copy(Self, worker, overwrite: true);
        string[] host =
        [
            "exec",
            "--depsfile",
            InRelease("EmgLab.Cli.deps.json"),
            "--runtimeconfig",
            InRelease("EmgLab.Cli.runtimeconfig.json"),
        ];
        return Parsed(Child.Run("dotnet", [.. host, worker, "--worker", folder, "released", .. work]));
    }

    public Measurement Python(string work) => Parsed(Child.Run(Interpreter, "-Wignore", Baselines, work, folder));

    public Measurement EvaluateAgain(string build)
    {
        var output = Path.Combine(folder, Path.GetRandomFileName());
        string[] command = ["evaluate", "--model", "knn", "--data", Inputs.Records(folder), "--out", output];
        return Child.Measure(
            () => Child.Run("dotnet", [Path.Combine(build, Cli), .. command]),
            _ => Study.Load(Path.Combine(output, "knn")).Results[0].Predictions.Select(p => 1 + p.Probabilities[0])
        );
    }

    // Weka reports its own time to build the model, which leaves out Java's start.
    public Measurement Weka()
    {
        string[] java = ["-Duser.language=en", "-cp", "/usr/share/java/weka.jar", "weka.classifiers.functions.SMO"];
        string[] kernel = ["-K", "weka.classifiers.functions.supportVector.Puk -O 1 -S 1"];
        string[] files = ["-t", Path.Combine(folder, "train.arff"), "-T", Path.Combine(folder, "test.arff")];
        Child Smo(params string[] options) => Child.Run("java", [.. java, .. kernel, .. files, .. options]);
        static double Captured(Match match) => Number(match.Groups[1].Value);

        var timed = Measurement.InTurns(() => Smo());
        double[] seconds = [.. timed.Select(run => Captured(BuildTime().Match(run.Output)))];
        double[] classes = [.. Predicted().Matches(Smo("-p", "0").Output).Select(Captured)];
        return new(seconds, classes) { PeakMegabytes = timed[0].PeakMegabytes };
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Measurement Parsed(Child worker)
    {
        var measurement = JsonSerializer.Deserialize<Measurement>(worker.Output, JsonSerializerOptions.Web)!;
        return measurement with { PeakMegabytes = worker.PeakMegabytes };
    }

    [GeneratedRegex("Time taken to build model: ([0-9.]+)")]
    private static partial Regex BuildTime();

    [GeneratedRegex(@"\d+:\d +\d+:(\d)")]
    private static partial Regex Predicted();
}
