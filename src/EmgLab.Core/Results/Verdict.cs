namespace EmgLab;

/// <summary>The probabilities for one recording, or for one subject (with a null name).</summary>
public sealed record Verdict(
    string? Name,
    string? Subject,
    Diagnosis Predicted,
    IReadOnlyDictionary<string, double> Probabilities,
    IReadOnlyList<string> Warnings
)
{
    internal static Table Tabulate(IReadOnlyList<Verdict> verdicts)
    {
        var classes = verdicts.SelectMany(v => v.Probabilities.Keys).Distinct().ToList();
        var skip = verdicts.All(v => v.Name is null) ? 1 : 0;
        string[] columns = ["Recording", "Subject", "Predicted", .. classes.Select(label => $"p_{label}")];
        return Table.Of(
            "verdicts",
            $"Probabilities by {(skip == 1 ? "subject" : "recording")}. For research, not for diagnosis.",
            columns[skip..],
            verdicts.Select(v =>
                new object?[] { v.Name, v.Subject, v.Predicted }
                    .Concat(classes.Select(label => (object)v.Probabilities[label]))
                    .Skip(skip)
            )
        );
    }
}
