namespace EmgLab;

/// <summary>A bookkeeping mistake that would make any evaluation wrong, and the ids of the recordings it touches.</summary>
internal sealed record Conflict(string Message, IReadOnlyList<string> Recordings);

internal static class Conflicts
{
    public static List<Conflict> In(IReadOnlyList<Recording> recordings) =>
        [.. TwoDiagnoses(recordings), .. Duplicates(recordings)];

    public static IEnumerable<Conflict> TwoDiagnoses(IEnumerable<Recording> recordings) =>
        from subject in recordings.Where(r => r.Subject is not null).GroupBy(r => r.Subject)
        let labels = Diagnosis.Ordered(subject.Select(r => r.Diagnosis))
        where labels.Length > 1
        let examples = labels.Select(label => $"{label} ({subject.First(r => r.Diagnosis == label).Id})")
        select new Conflict(
            $"Subject {subject.Key} has more than one diagnosis: {string.Join(" and ", examples)}.",
            [.. subject.Select(r => r.Id)]
        );

    public static IEnumerable<Conflict> Duplicates(IReadOnlyList<Recording> recordings) =>
        from same in recordings
            .Zip(recordings.MapParallel(r => r.Signal.Source.Digest))
            .GroupBy(pair => pair.Second, pair => pair.First.Id)
        where same.Count() > 1
        select new Conflict($"Duplicate: the same signal appears as {Some(same)}.", [.. same]);
}
