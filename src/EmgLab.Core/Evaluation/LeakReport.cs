namespace EmgLab;

/// <summary>What a fold's test side shares with its training and validation sides.</summary>
/// <param name="OverlappingWindows">Test windows that hold a sample which training also saw.</param>
/// <param name="DuplicateSignals">Test recordings whose signal is on the training side under another name.</param>
public sealed record LeakReport(
    IReadOnlyList<string> SharedSubjects,
    IReadOnlyList<string> SharedRecordings,
    int OverlappingWindows,
    IReadOnlyList<string> DuplicateSignals
)
{
    /// <summary>Test recordings of no known subject, for which sharing cannot be ruled out.</summary>
    public int UnknownSubjects { get; private init; }

    public bool IsClean =>
        SharedSubjects.Count + SharedRecordings.Count + OverlappingWindows + DuplicateSignals.Count + UnknownSubjects
        == 0;

    public static LeakReport Of(Fold fold) => Of([.. fold.Train, .. fold.Validation], fold.Test);

    /// <summary>A row for each split, with the worst of its folds.</summary>
    public static Table Tabulate(IEnumerable<(string Split, IEnumerable<LeakReport> Folds)> splits) =>
        Table.Of(
            "leaks",
            "What the test side shares with training, in the worst fold of each split.",
            ["Split", "Shared subjects", "Shared recordings", "Overlapping windows", "Duplicate signals", "Verdict"],
            from split in splits
            let folds = split.Folds.ToList()
            let leaking = folds.Exists(f => !(f with { UnknownSubjects = 0 }).IsClean)
            select new object[]
            {
                split.Split,
                folds.Max(f => f.SharedSubjects.Count),
                folds.Max(f => f.SharedRecordings.Count),
                folds.Max(f => f.OverlappingWindows),
                folds.Max(f => f.DuplicateSignals.Count),
                leaking ? "leaks"
                : folds.TrueForAll(f => f.IsClean) ? "clean"
                : "subjects unknown",
            }
        );

    internal static LeakReport Of(IReadOnlyList<Window> seen, IReadOnlyList<Window> test)
    {
        static List<Recording> Recordings(IEnumerable<Window> windows) =>
            [.. windows.Select(w => w.Recording).DistinctBy(r => r.Id)];
        var (known, tested) = (Recordings(seen), Recordings(test));
        var (stretches, names) = (
            seen.ToLookup(w => w.Recording.Signal.Source.Digest),
            known.ToLookup(r => r.Signal.Source.Digest, r => r.Id)
        );
        return new(
            [.. tested.Select(r => r.Subject).Intersect(known.Select(r => r.Subject)).OfType<string>()],
            [.. tested.Select(r => r.Id).Intersect(known.Select(r => r.Id))],
            test.Count(w =>
                stretches[w.Recording.Signal.Source.Digest]
                    .Any(other => other.SourceStart < w.SourceEnd && w.SourceStart < other.SourceEnd)
            ),
            [.. tested.Where(r => names[r.Signal.Source.Digest].Any(id => id != r.Id)).Select(r => r.Id)]
        )
        {
            UnknownSubjects = tested.Count(r => r.Subject is null),
        };
    }
}
