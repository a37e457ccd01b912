namespace EmgLab;

/// <summary>Panels that both the standard figures and the papers' own figures are made of.</summary>
internal static class Panels
{
    private const int Strokes = 700;

    /// <summary>Shaded by the share of each true class, and labelled with counts.</summary>
    public static Panel Confusion(ExperimentResult result, Level level, string title)
    {
        var counts = result.Confusion(level);
        double[][] shares =
        [
            .. counts.Select(row => row.Select(count => (double)count / Math.Max(1, row.Sum())).ToArray()),
        ];
        double[] places = [.. Enumerable.Range(0, counts.Count).Select(i => (double)i)];
        string[] names = [.. result.Classes.Select(Title)];
        return new(title, "Predicted", "True", [])
        {
            Heatmap = new(places, places, shares),
            XNames = names,
            YNames = names,
            Labels =
            [
                .. counts.SelectMany(
                    (row, y) =>
                        row.Select((count, x) => new Label(x, y, Invariant($"{count:N0}"), Light: shares[y][x] > 0.55))
                ),
            ],
        };
    }

    public static Panel Loss(FoldSummary fold, string title) =>
        Curves(fold, title, "Cross-entropy (nats)", e => e.Loss, e => e.ValidationLoss);

    public static Panel Accuracy(FoldSummary fold, string title) =>
        Curves(fold, title, "Accuracy (%)", e => 100 * e.Accuracy, e => 100 * e.ValidationAccuracy) with
        {
            YRange = [0, 102],
        };

    public static Series Trace(Window window) =>
        Envelope(
            window.Recording.Diagnosis is { } label ? Title(label) : "",
            [.. window.Samples.ToArray().Select(value => (double)value)],
            1000 / window.Recording.SamplingRateHz
        );

    /// <summary>Keeps each stroke's lowest and highest point, so that a long signal stays light and loses no spike.</summary>
    public static Series Envelope(string name, double[] values, double step)
    {
        var kept = Enumerable
            .Range(0, values.Length)
            .Chunk(Math.Max(1, values.Length / Strokes))
            .SelectMany(stroke =>
                new[] { stroke.MinBy(i => values[i]), stroke.MaxBy(i => values[i]) }.Order().Distinct()
            )
            .ToList();
        return new(
            name,
            Mark.Line,
            [.. kept.Select(i => Math.Round(i * step, 3))],
            [.. kept.Select(i => Math.Round(values[i], 4))]
        );
    }

    /// <summary>A class's name as a figure shows it.</summary>
    public static string Title(Diagnosis label) => label == Diagnosis.Als ? "ALS" : label.Name;

    private static Panel Curves(
        FoldSummary fold,
        string title,
        string quantity,
        Func<Epoch, double> training,
        Func<Epoch, double> validation
    )
    {
        double[] epochs = [.. fold.History.Select(e => e.Number)];
        Series[] curves =
        [
            new("training", Mark.Line, epochs, [.. fold.History.Select(training)]),
            new("validation", Mark.DashedLine, epochs, [.. fold.History.Select(validation)]),
        ];
        return new(title, "Epoch", quantity, [.. curves.Where(curve => curve.Y.Any(double.IsFinite))]);
    }
}
