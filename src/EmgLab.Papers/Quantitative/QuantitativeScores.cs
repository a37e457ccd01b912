namespace EmgLab.Papers;

/// <summary>Tables that set <c>qemg</c> beside its variants and beside other models.</summary>
internal static class QuantitativeScores
{
    private const string Method =
        "Scores are in percent, on unseen subjects, with 95 % intervals over subjects: Korn and Graubard's for the "
        + "recordings right, and the jackknife's for the balanced accuracy. The difference is in subjects' "
        + "share of recordings right, less qemg's, by Student's paired t test without correction for the number of rows.";

    private static readonly string[] Columns = ["Recordings right", "Balanced", "Subjects right", "Less qemg", "p"];

    public static Table OfVariants(ExperimentResult qemg, IEnumerable<ExperimentResult> variants) =>
        Table.Of(
            "variants",
            $"Every variant of qemg that was scored. {Method}",
            ["Model", .. Columns],
            variants
                .Where(variant => variant.Reading != "+signal-only")
                .Prepend(qemg)
                .Select(object[] (variant) => [variant.Model, .. Cells(variant, qemg)])
        );

    public static Table Beside(IEnumerable<(ExperimentResult Qemg, Study Study, ExperimentResult Other)> pairs)
    {
        var rows = new List<object[]>();
        foreach (var task in pairs.GroupBy(pair => pair.Qemg))
        {
            var qemg = task.Key;
            rows.Add([qemg.Experiment, qemg.Model, "this study", .. Cells(qemg, qemg)]);
            foreach (var (_, study, other) in task)
            {
                rows.Add([
                    other.Experiment,
                    other.Model,
                    $"{study.Name}, {study.Scale.Word()} scale",
                    .. Cells(other, qemg),
                ]);
            }
        }
        return Table.Of("beside", $"qemg beside other models. {Method}", ["Task", "Model", "Run", .. Columns], rows);
    }

    private static object[] Cells(ExperimentResult result, ExperimentResult qemg)
    {
        var scores = result.Score(Level.Recording);
        var subjects = result.At(Level.Subject);
        var tested = subjects.DistinctBy(answer => answer.Subject).Count();
        var right = Invariant($"{subjects.PercentRight() / 100 * tested:0.#} of {tested}");
        if (ReferenceEquals(result, qemg))
        {
            return [scores.Accuracy, scores.BalancedAccuracy, right, "", ""];
        }
        var test = PairedTest.Of(result, qemg, Level.Recording);
        return [scores.Accuracy, scores.BalancedAccuracy, right, test.Difference, test.P];
    }
}
