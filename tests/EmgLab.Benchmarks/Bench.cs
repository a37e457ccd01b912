namespace EmgLab.Benchmarks;

/// <summary>The rows of the benchmark: what is measured, against what, and how the answers must agree.</summary>
internal sealed class Bench : IDisposable
{
    private const string PlainTorch = "plain TorchSharp, with our allocator settings";
    private const string Onnx = "ONNX Runtime";

    private readonly string folder = Directory.CreateTempSubdirectory("emglab-bench-").FullName;
    private readonly string? data;
    private readonly int recordings;
    private readonly Sides sides;
    private readonly Lazy<double> matrixRate;

    public Bench(string? data, int recordings)
    {
        this.data = data;
        this.recordings = recordings;
        sides = new(folder);
        matrixRate = new(() => sides.Ours("matrix-rate").Answer.Max());
    }

    public List<Row> Run(bool scaling, string only)
    {
        if (recordings < 30)
        {
            throw new InputException("--recordings must be at least 30.");
        }
        var all = scaling ? ScalingRows() : UsualRows(Inputs.Prepare(data, recordings, folder));
        var chosen = all.Where(row => row.Work.Contains(only, StringComparison.OrdinalIgnoreCase)).ToList();
        return chosen.Count > 0
            ? chosen.ConvertAll(Measure)
            : throw new InputException($"No row's work contains {Quote(only)}.");
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private Row Measure(Comparison comparison)
    {
        Feedback.Current.Inform($"{comparison.Work}, against {comparison.Baseline}");
        var (ours, theirs) = Turns.Take(comparison.Ours, comparison.Theirs);
        var distance = comparison.Agreement.Between(ours.Answer, theirs.Answer);
        return new(comparison.Work, comparison.Baseline, ours.Seconds.Median(), theirs.Seconds.Median())
        {
            PeakMegabytes = ours.PeakMegabytes,
            BaselinePeakMegabytes = theirs.PeakMegabytes,
            Disagreement = distance,
            Agrees = comparison.Agreement.Allows(distance),
            Simulated = comparison.Simulated || data is null,
            Gigaflops = ours.Gigaflops,
            MatrixGigaflopsPerSecond = ours.Gigaflops is null ? null : matrixRate.Value,
        };
    }

    private IEnumerable<Comparison> UsualRows(int count) => [.. SignalRows(count), .. NetworkRows(), .. ReleaseRows()];

    private IEnumerable<Comparison> SignalRows(int count)
    {
        Comparison AgainstPython(string work, string baseline, string job) =>
            new(work, baseline, () => sides.Ours(job), () => sides.Python(job));

        var features = $"Read, filter and extract wavelet features, {count} recordings";
        yield return AgainstPython(features, "SciPy and PyWavelets", "features");
        yield return AgainstPython($"Resample to 10 kHz, {count} recordings", "SciPy", "resample");
        yield return AgainstPython($"Spectrograms, {count} recordings", "SciPy", "spectrogram");

        var svm = AgainstPython("Fit the PUK SVM", "scikit-learn, with its kernel", "svm");
        yield return svm with
        {
            Baseline = "Weka",
            Theirs = sides.Weka,
            Agreement = Agreement.Classes,
        };
        yield return svm with
        {
            Agreement = Agreement.Classes,
        };

        var real = Inputs.MendeleyBeside(data);
        var texts = new Lazy<string>(() => real ?? Inputs.SimulateTexts(folder));
        yield return new(
            $"inspect on {(real is null ? "text signals" : Path.GetFileName(real))}, start-up included",
            "NumPy's loadtxt",
            () => Sides.Inspect(texts.Value),
            () => Sides.LoadText(texts.Value)
        )
        {
            Simulated = real is null,
        };
    }

    private IEnumerable<Comparison> NetworkRows()
    {
        yield return new(
            $"ALSNet training step, batch {NetworkWork.TrainingBatch}",
            PlainTorch,
            () => sides.Ours("step", "ours"),
            () => sides.Ours("step", "plain")
        );
        (string Work, string Network)[] inferences =
        [
            ($"ALSNet inference, {NetworkWork.AlsNetWindows} windows", "alsnet"),
            ($"nEMGNet-B inference, {NetworkWork.NemgNetWindows} windows", "nemgnet"),
        ];
        foreach (var (work, network) in inferences)
        {
            Measurement By(string side) => sides.Ours("infer", network, side);
            var row = new Comparison(work, PlainTorch, () => By("ours"), () => By("plain"));
            yield return row with
            {
                Agreement = Agreement.Logits,
            };
            yield return row with
            {
                Baseline = Onnx,
                Theirs = () => By("onnx"),
                Agreement = Agreement.Logits,
            };
        }
    }

    private IEnumerable<Comparison> ReleaseRows()
    {
        if (!FirstRelease.IsInHistory)
        {
            Feedback.Current.Warn(
                $"Git has no commit {FirstRelease.Commit} here, so the rows against it are left out."
            );
            yield break;
        }
        var baseline = $"EmgLab {FirstRelease.Commit}";
        foreach (var (model, updates) in TrainingWork.Updates)
        {
            yield return new(
                $"Train {model} as at reduced scale, {updates} updates",
                baseline,
                () => sides.Ours("train", model),
                () => sides.Released("train", model)
            );
        }
        yield return new(
            "evaluate --model knn again, every fold cached",
            baseline,
            () => sides.EvaluateAgain(AppContext.BaseDirectory),
            () => sides.EvaluateAgain(FirstRelease.Build)
        );
    }

    private IEnumerable<Comparison> ScalingRows()
    {
        (string Work, string Job)[] rows = [("Wavelet features", "features"), ("One epoch of scale-net", "epoch")];
        foreach (var (work, job) in rows)
        {
            Measurement On(int count) => sides.Ours("scaling", job, Invariant($"{count}"));
            Measurement Tenfold(Measurement small) => small with { Seconds = [10 * small.Seconds.Median()] };
            yield return new(
                $"{work}, {10 * recordings} recordings",
                $"ten times the time for {recordings}",
                () => On(10 * recordings),
                () => Tenfold(On(recordings))
            )
            {
                Agreement = Agreement.None,
                Simulated = true,
            };
        }
    }

    private sealed record Comparison(string Work, string Baseline, Func<Measurement> Ours, Func<Measurement> Theirs)
    {
        public Agreement Agreement { get; init; } = Agreement.EachNumber;
        public bool Simulated { get; init; }
    }
}
