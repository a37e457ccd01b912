using System.Collections;

namespace EmgLab;

/// <summary>Windows of one length and rate, with the preprocessing that made them.</summary>
public sealed class WindowSet : IReadOnlyList<Window>
{
    private readonly Window[] windows;

    private WindowSet(Window[] windows, Preprocessing preprocessing) =>
        (this.windows, Preprocessing) = (windows, preprocessing);

    public int Count => windows.Length;
    public Window this[int index] => windows[index];
    public IReadOnlyList<Diagnosis> Classes => field ??= Diagnosis.Ordered(windows.Select(w => w.Recording.Diagnosis));

    internal Preprocessing Preprocessing { get; }
    internal IReadOnlyList<Recording> Recordings =>
        field ??= [.. windows.Select(w => w.Recording).DistinctBy(r => r.Id)];

    public WindowSet Where(Func<Window, bool> keep) => With(windows.Where(keep));

    /// <summary>Keeps the first windows of each recording.</summary>
    public WindowSet TakePerRecording(int count) =>
        With(windows.GroupBy(w => w.Recording.Id).SelectMany(own => own.Take(count)));

    /// <summary>Drops windows at random until every class is as small as the smallest.</summary>
    public WindowSet Undersample(int seed = 0)
    {
        var classes = Enumerable.Range(0, Count).GroupBy(i => windows[i].Label).ToList();
        var random = Seeds.Stream(seed, "undersample");
        var size = classes.Min(members => members.Count());
        return With(classes.SelectMany(members => members.Shuffled(random).Take(size)).Order().Select(i => windows[i]));
    }

    public IEnumerator<Window> GetEnumerator() => ((IEnumerable<Window>)windows).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        $"{Text.Count(Count, "window")} of {Text.Count(Recordings.Count, "recording")}";

    internal WindowSet With(IEnumerable<Window> chosen) => new([.. chosen], Preprocessing);

    internal int[] Labels(IReadOnlyList<Diagnosis> classes)
    {
        var index = classes.Index().ToDictionary(c => c.Item, c => c.Index);
        return Array.ConvertAll(windows, w =>
            index.TryGetValue(w.Label, out var label)
                ? label
                : throw new InputException(
                    $"{w.Recording.Id} is of class {w.Label}, which is not among the training classes."
                )
        );
    }

    /// <summary>Changes with anything that a model could see or be scored on.</summary>
    internal string Digest()
    {
        var recordings = Recordings.MapParallel(r =>
            Json.Write(
                new
                {
                    r.Id,
                    r.Subject,
                    r.Diagnosis,
                    r.Muscle,
                    r.Age,
                    r.Level,
                    r.Details,
                    r.Signal.Digest,
                }
            )
        );
        return EmgLab.Digest.OfParts(recordings.Concat(windows.Select(w => w.ToString())));
    }

    internal static WindowSet Cut(Cohort cohort, double seconds, double hopSeconds)
    {
        if (cohort.Count == 0)
            throw new InputException("The cohort has no recordings to cut into windows.");
        var rate = cohort.Min(r => r.SamplingRateHz);
        if (cohort.Any(r => r.SamplingRateHz != rate))
        {
            Feedback.WarnOnce(
                Invariant($"The cohort mixes sampling rates; all recordings are resampled to the lowest, {rate} Hz.")
            );
            cohort = cohort.Resample(rate);
        }
        var (length, hop) = (SamplesIn(seconds, rate), SamplesIn(hopSeconds, rate));
        if (length < 1 || hop < 1)
            throw new InputException(
                Invariant($"Window ({seconds} s) and hop ({hopSeconds} s) must each span at least one sample.")
            );

        var tooShort = cohort.Where(r => r.Length < length);
        var complaint = Invariant($"shorter than one window of {seconds:G4} s: {Some(tooShort.Select(r => r.Id))}");
        if (tooShort.Count == cohort.Count)
            throw new InputException($"Every recording is {complaint}.");
        if (tooShort.Count > 0)
            Feedback.WarnOnce($"Left out as {complaint}.");
        var windows = cohort
            .Where(r => r.Length >= length)
            .SelectMany(r =>
                Enumerable.Range(0, (r.Length - length) / hop + 1).Select(i => new Window(r, i * hop, length))
            );
        return new([.. windows], new(cohort.Steps, rate, seconds, hopSeconds));
    }

    // The allowance keeps 0.4 s at 23,437.5 Hz at 9,375 samples despite binary rounding.
    internal static int SamplesIn(double seconds, double rateHz) => (int)Math.Floor(seconds * rateHz + 1e-6);
}
