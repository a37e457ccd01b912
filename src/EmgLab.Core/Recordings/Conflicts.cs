namespace EmgLab;

/// <summary>Bookkeeping mistakes that would make any evaluation wrong.</summary>
internal static class Conflicts
{
    public static IEnumerable<string> TwoDiagnoses(IEnumerable<Recording> recordings) =>
        from subject in recordings.Where(r => r.Subject is not null).GroupBy(r => r.Subject)
        let labels = Diagnosis.Ordered(subject.Select(r => r.Diagnosis))
        where labels.Length > 1
        select $"Subject {subject.Key} has more than one diagnosis: {string.Join(" and ", labels.Select(label => $"{label} ({subject.First(r => r.Diagnosis == label).Id})"))}.";

    public static IEnumerable<string> Duplicates(IReadOnlyList<Recording> recordings) =>
        from same in recordings.Zip(recordings.MapParallel(r => r.Signal.Source.Digest)).GroupBy(pair => pair.Second, pair => pair.First.Id)
        where same.Count() > 1
        select $"Duplicate: the same signal appears as {Some(same)}.";
}
