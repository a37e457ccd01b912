using System.Collections;

namespace EmgLab;

/// <summary>An immutable set of recordings. Filtering and resampling are lazy, and are remembered for saved models.</summary>
public sealed class Cohort : IReadOnlyList<Recording>
{
    private readonly Recording[] recordings;
    private readonly IReadOnlyList<string> reported;

    public Cohort(IEnumerable<Recording> recordings)
        : this([.. recordings], [], [])
    {
        if (this.recordings.GroupBy(r => r.Id).FirstOrDefault(g => g.Count() > 1) is { } twice)
            throw new InputException($"Two recordings are called {twice.Key}; give each its own Id.");
    }

    internal Cohort(Recording[] recordings, IReadOnlyList<ProcessingStep> steps, IReadOnlyList<string> problems) =>
        (this.recordings, Steps, reported) = (recordings, steps, problems);

    public int Count => recordings.Length;
    public Recording this[int index] => recordings[index];
    public IReadOnlyList<Diagnosis> Classes => Diagnosis.Ordered(recordings.Select(r => r.Diagnosis));
    public IReadOnlyList<string> Subjects => [.. recordings.Select(r => r.Subject).OfType<string>().Distinct()];
    public bool Simulated => recordings.Any(r => r.Simulated);

    /// <summary>Files that were skipped, subjects with two diagnoses, and signals that appear twice. Reads every recording.</summary>
    public IReadOnlyList<string> Problems =>
        field ??= [.. reported, .. Conflicts.In(this).Select(conflict => conflict.Message)];

    internal IReadOnlyList<ProcessingStep> Steps { get; }

    /// <summary>Opens a recording, a folder, a zip archive or a cohort sheet. A bad file among good ones is reported and skipped.</summary>
    public static Cohort Open(string path, ReadOptions? options = null) => CohortLoader.Open(path, options ?? new());

    /// <summary>A seeded cohort from the motor-unit simulator, with normal, myopathy and ALS subjects.</summary>
    public static Cohort Simulate(
        int subjectsPerClass = 7,
        int recordingsPerSubject = 4,
        double seconds = 4,
        int seed = 0
    ) => Simulator.Cohort(subjectsPerClass, recordingsPerSubject, seconds, seed);

    public Cohort Where(Func<Recording, bool> keep) => With(recordings.Where(keep));

    /// <summary>Changes what is known about each recording, for example <c>r => r with { Diagnosis = ... }</c>.</summary>
    public Cohort Relabel(Func<Recording, Recording> change) => With(recordings.Select(change));

    /// <summary>Keeps the given classes, and fails when one of them has no recording.</summary>
    public Cohort Only(params Diagnosis[] classes)
    {
        if (classes.Except(Classes).ToList() is { Count: > 0 } missing)
            throw new InputException(
                $"The data has no recording of class {string.Join(" or ", missing)}; "
                    + $"it has {(Classes.Count == 0 ? "no labels" : string.Join(", ", Classes))}, and this needs {string.Join(", ", classes.AsEnumerable())}."
            );
        return Where(r => classes.Contains(r.Diagnosis));
    }

    /// <summary>Keeps at most this many recordings of each class, taken from its subjects in turn.</summary>
    public Cohort TakePerClass(int recordings)
    {
        var kept = this.GroupBy(r => r.Diagnosis)
            .SelectMany(group =>
                group.GroupBy(r => r.Person).SelectMany(own => own.Index()).OrderBy(turn => turn.Index).Take(recordings)
            )
            .Select(turn => turn.Item.Id)
            .ToHashSet();
        return Where(r => kept.Contains(r.Id));
    }

    public Cohort Filter(Butterworth filter) => Apply(filter);

    public Cohort Resample(double rateHz) => Apply(new Resampling(rateHz));

    /// <summary>Cuts each recording into windows, never across recordings. The hop defaults to the length.</summary>
    public WindowSet Windows(double seconds, double? hopSeconds = null) =>
        WindowSet.Cut(this, seconds, hopSeconds ?? seconds);

    public IEnumerator<Recording> GetEnumerator() => ((IEnumerable<Recording>)recordings).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        $"{Text.Count(Count, "recording")} of {Text.Count(Subjects.Count, "subject")}{(Simulated ? " (simulated)" : "")}";

    internal Cohort Apply(ProcessingStep step) =>
        new(Array.ConvertAll(recordings, step.ApplyTo), [.. Steps, step], reported);

    internal Cohort With(IEnumerable<Recording> chosen) => new([.. chosen], Steps, reported);

    internal string Digest() =>
        EmgLab.Digest.OfParts(recordings.MapParallel(r => $"{r.Id}\0{r.Subject}\0{r.Diagnosis}\0{r.Signal.Digest}"));
}
