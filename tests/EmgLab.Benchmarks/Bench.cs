using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EmgLab.Benchmarks;

/// <summary>What a worker prints: the seconds of each round, and numbers that stand for its answer.</summary>
internal sealed record Measurement(double[] Seconds, double[] Answer, int PeakMegabytes = 0);

/// <summary><c>Disagreement</c> is the largest relative difference, or for a classifier the share of other answers.</summary>
internal sealed record Row(
    string Work,
    string Baseline,
    double Seconds,
    double BaselineSeconds,
    int PeakMegabytes,
    int BaselinePeakMegabytes,
    double Disagreement,
    bool Agrees,
    bool Simulated
)
{
    public double Ratio => BaselineSeconds / Seconds;
}

/// <summary>Runs each side of each row in a process of its own, so that allocators and peak memory do not mix.</summary>
internal sealed partial class Bench(string? data, int most) : IDisposable
{
    private const string Plain = "plain TorchSharp";

    private readonly string folder = Directory.CreateTempSubdirectory("emglab-bench-").FullName;

    public List<Row> Run(bool scaling, string only)
    {
        if (most < 30)
            throw new InputException("--recordings must be at least 30.");
        var count = scaling ? most : Inputs.Prepare(data, most, folder);
        (string Work, string Ours, string Baseline, Func<Measurement> Measure)[] rows = scaling
            ?
            [
                .. new[] { ("Wavelet features", "features"), ("One epoch of scale-net", "epoch") }.Select(w =>
                    (
                        $"{w.Item1}, {10 * most} recordings",
                        $"scaling-{w.Item2} {10 * most}",
                        $"ten times the time for {most}",
                        (Func<Measurement>)(() => Tenfold(Ours($"scaling-{w.Item2} {most}")))
                    )
                ),
            ]
            :
            [
                (
                    $"Read, filter and extract wavelet features, {count} recordings",
                    "features",
                    "SciPy and PyWavelets",
                    () => Python("features")
                ),
                ($"Resample to 10 kHz, {count} recordings", "resample", "SciPy", () => Python("resample")),
                ($"Spectrograms, {count} recordings", "spectrogram", "SciPy", () => Python("spectrogram")),
                ("Fit the PUK SVM", "svm", "Weka", Weka),
                ("Fit the PUK SVM", "svm", "scikit-learn, with its kernel", () => Python("svm")),
                ($"ALSNet training step, batch {Workers.TrainingBatch}", "alsnet-step", Plain, () =>
                    Ours("alsnet-step plain")
                ),
                ($"ALSNet inference, {Workers.AlsNetWindows} windows", "alsnet", Plain, () => Ours("alsnet plain")),
                ($"nEMGNet-B inference, {Workers.NemgNetWindows} windows", "nemgnet", Plain, () =>
                    Ours("nemgnet plain")
                ),
            ];
        var chosen = rows.Where(row => row.Work.Contains(only, StringComparison.OrdinalIgnoreCase)).ToList();
        return chosen.Count == 0
            ? throw new InputException($"No row's work contains {Quote(only)}.")
            : chosen.ConvertAll(row =>
            {
                Feedback.Current.Inform($"{row.Work}, against {row.Baseline}");
                var (ours, theirs) = (Ours(row.Ours), row.Measure());
                var gap = scaling ? double.NaN : Disagreement(ours.Answer, theirs.Answer, classes: row.Ours == "svm");
                return new Row(
                    row.Work,
                    row.Baseline,
                    ours.Seconds.Median(),
                    theirs.Seconds.Median(),
                    ours.PeakMegabytes,
                    theirs.PeakMegabytes,
                    gap,
                    scaling || gap <= (row.Ours == "svm" ? 1e-2 : 1e-3),
                    scaling || data is null
                );
            });
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static Measurement Tenfold(Measurement small) => small with { Seconds = [10 * small.Seconds.Median()] };

    private static double Disagreement(double[] ours, double[] theirs, bool classes)
    {
        if (ours.Length != theirs.Length)
            return double.MaxValue;
        var floor = 1e-3 * theirs.Select(Math.Abs).Median();
        return classes
            ? ours.Zip(theirs).Average(pair => pair.First == pair.Second ? 0.0 : 1)
            : ours.Zip(theirs).Max(pair => Math.Abs(pair.First - pair.Second) / (Math.Abs(pair.Second) + floor));
    }

    private Measurement Ours(string work) =>
        Parsed(
            Child(
                "dotnet",
                [typeof(Bench).Assembly.Location, "--worker", work, folder],
                work.EndsWith("plain", StringComparison.Ordinal)
            )
        );

    private Measurement Python(string work) =>
        Parsed(
            Child(
                Installation.Variable("EMGLAB_PYTHON") ?? "/usr/bin/python3",
                ["-Wignore", Path.Combine(AppContext.BaseDirectory, "baselines.py"), work, folder]
            )
        );

    // Weka reports its own time to build the model, which leaves out Java's start.
    private Measurement Weka()
    {
        (string Output, int Peak) Smo(params string[] options) =>
            Child(
                "java",
                [
                    "-Duser.language=en",
                    "-cp",
                    "/usr/share/java/weka.jar",
                    "weka.classifiers.functions.SMO",
                    "-K",
                    "weka.classifiers.functions.supportVector.Puk -O 1 -S 1",
                    "-t",
                    Path.Combine(folder, "train.arff"),
                    "-T",
                    Path.Combine(folder, "test.arff"),
                    .. options,
                ]
            );
        static double Number(Match match) =>
            double.Parse(match.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture);
        var timed = Enumerable.Range(0, Workers.Rounds).Select(_ => Smo()).ToList();
        return new(
            [.. timed.Select(run => Number(BuildTime().Match(run.Output)))],
            [.. Predicted().Matches(Smo("-p", "0").Output).Select(Number)],
            timed[0].Peak
        );
    }

    private static Measurement Parsed((string Output, int Peak) run) =>
        Json.Read<Measurement>(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(run.Output))) with
        {
            PeakMegabytes = run.Peak,
        };

    private static (string Output, int Peak) Child(string program, string[] arguments, bool defaultAllocator = false)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        if (defaultAllocator)
            start.Environment["EMGLAB_ALLOCATOR"] = "default";
        if (!File.Exists(program) && Installation.FindProgram(program) is null)
            throw new InvalidOperationException(
                $"{program} was not found; docs/speed.md lists what the baselines need."
            );
        using var process = Process.Start(start)!;
        using var stop = Feedback.Current.Cancellation.Register(process.Kill);
        var (output, peak) = (process.StandardOutput.ReadToEndAsync(), 0L);
        try
        {
            for (; !process.WaitForExit(100); process.Refresh())
                peak = Math.Max(peak, process.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It ended between two looks.
            process.WaitForExit();
        }
        return process.ExitCode == 0
            ? (output.Result, (int)(peak >> 20))
            : throw new InvalidOperationException($"{program} failed with exit code {process.ExitCode}.");
    }

    [GeneratedRegex(@"Time taken to build model: ([0-9.]+)")]
    private static partial Regex BuildTime();

    [GeneratedRegex(@"\d+:\d +\d+:(\d)")]
    private static partial Regex Predicted();
}
