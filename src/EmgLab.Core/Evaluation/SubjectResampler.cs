namespace EmgLab;

/// <summary>Bootstrap draws of subjects within each class, as counts. Windows of one person are not independent, so they stay together.</summary>
internal sealed class SubjectResampler
{
    private readonly Dictionary<string, int> index;
    private readonly List<int[]> strata;

    public SubjectResampler(IEnumerable<Prediction> rows)
    {
        var subjects = rows.DistinctBy(p => p.Subject).OrderBy(p => p.Subject, StringComparer.Ordinal).ToList();
        index = subjects.Index().ToDictionary(s => s.Item.Subject, s => s.Index);
        strata = [.. subjects.GroupBy(p => p.Label, p => index[p.Subject]).Select(group => group.ToArray())];
    }

    public int[] Everyone => [.. Enumerable.Repeat(1, index.Count)];

    public int this[string subject] => index[subject];

    public List<int[]> Draws(int count)
    {
        var random = Seeds.Stream(0, "bootstrap");
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    var weights = new int[index.Count];
                    foreach (var stratum in strata)
                        for (var i = 0; i < stratum.Length; i++)
                            weights[stratum[random.Next(stratum.Length)]]++;
                    return weights;
                }),
        ];
    }
}
