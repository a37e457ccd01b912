namespace EmgLab.Papers;

/// <summary>What the stress test found, by recording.</summary>
internal static class StressDisplays
{
    private const string Unchanged = "as recorded";

    /// <summary>From the results of <see cref="StressTest"/> models, each followed by its further readings.</summary>
    public static IEnumerable<Display> Of(IReadOnlyList<ExperimentResult> results)
    {
        var rows = new List<Row>();
        foreach (var plain in results.Where(result => result.Reading == ""))
        {
            var own = results.Where(result => result.Model == plain.Model + result.Reading);
            rows.AddRange(own.Select(stressed => RowOf(plain, stressed)));
        }
        const string Caption =
            "Recordings of unseen subjects, scored again as other equipment would have recorded them: "
            + "balanced accuracy, and the share whose answer changes. Hum has an amplitude of 50 µV.";
        Panel[] panels =
        [
            Bars(rows, "Balanced accuracy (%)", row => row.Balanced),
            Bars(rows, "Answers that change (%)", row => row.Changed),
        ];
        var models = rows.DistinctBy(row => row.Model).Count();
        return
        [
            new Exhibit("stress", Caption, panels, Columns: 2) { Aspect = 0.5 + 0.25 * models },
            Table.Of(
                "stress",
                Caption,
                ["Model", "Change", "Balanced accuracy (%)", "Answers that change (%)"],
                rows.Select(row => new object[] { row.Model, row.Stress, row.Balanced, row.Changed })
            ),
        ];
    }

    private static Row RowOf(ExperimentResult plain, ExperimentResult stressed)
    {
        var answers = plain.At(Level.Recording).Zip(stressed.At(Level.Recording));
        return new(
            plain.Model,
            stressed.Reading == "" ? Unchanged : stressed.Reading.TrimStart('+'),
            Balanced: 100 * stressed.Score(Level.Recording).BalancedAccuracy.Value,
            Changed: answers.Average(pair => pair.First.Predicted == pair.Second.Predicted ? 0 : 100.0)
        );
    }

    private static Panel Bars(List<Row> rows, string quantity, Func<Row, double> valueOf)
    {
        var stresses = rows.Select(row => row.Stress).Distinct().ToList();
        Series OfModel(IGrouping<string, Row> own) =>
            new(
                own.Key,
                Mark.HorizontalBars,
                [.. own.Select(valueOf)],
                [.. own.Select(row => (double)stresses.IndexOf(row.Stress))]
            );
        return new("", quantity, "", [.. rows.GroupBy(row => row.Model).Select(OfModel)])
        {
            YNames = stresses,
            XRange = [0, 100],
        };
    }

    private sealed record Row(string Model, string Stress, double Balanced, double Changed);
}
