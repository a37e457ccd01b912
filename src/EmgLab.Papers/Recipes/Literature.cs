namespace EmgLab.Papers;

/// <summary>The comparison table that papers end with.</summary>
internal static class Literature
{
    /// <summary>Our results under the figures that a paper lists. Simulated results stand alone.</summary>
    public static Table Beside(
        IReadOnlyList<ExperimentResult> results,
        params (string Method, double Accuracy, double Sensitivity, double Specificity)[] reported
    ) =>
        Table.Of(
            "comparison",
            "Window-level scores in percent. Rows marked as the paper's are copied from its comparison table; their data and splits differ.",
            ["Method", "Source", "Accuracy", "Sensitivity", "Specificity"],
            reported
                .Where(_ => !results[0].Simulated)
                .Select(row =>
                    new object[] { row.Method, "the paper's", row.Accuracy, row.Sensitivity, row.Specificity }
                )
                .Concat(
                    results.Select(r =>
                        new object[]
                        {
                            r.Model,
                            $"ours, split by {r.Split.Lower()}",
                            100 * r.Score().Accuracy.Value,
                            100 * r.Score().Sensitivity.Value,
                            100 * r.Score().Specificity.Value,
                        }
                    )
                )
        );
}
