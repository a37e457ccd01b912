namespace EmgLab;

/// <summary>Whether a model is right as often as it is sure. <c>Error</c> is the mean gap between the two over ten bins of confidence.</summary>
internal sealed record Calibration(IReadOnlyList<Calibration.Bin> Bins, double Error, double Brier)
{
    public sealed record Bin(double Confidence, double Accuracy, int Count);

    public static Calibration Of(ExperimentResult result)
    {
        var rows = result.Predictions;
        var bins = rows.GroupBy(p => Math.Min(9, (int)(10 * p.Probabilities.Max())))
            .OrderBy(bin => bin.Key)
            .Select(bin => new Bin(
                bin.Average(p => p.Probabilities.Max()),
                bin.Average(p => p.Label == p.Predicted ? 1.0 : 0),
                bin.Count()
            ))
            .ToList();
        return new(
            bins,
            bins.Sum(bin => bin.Count * Math.Abs(bin.Confidence - bin.Accuracy)) / rows.Count,
            rows.Average(p =>
                p.Probabilities.Select((score, c) => Math.Pow(score - (result.Classes[c] == p.Label ? 1 : 0), 2)).Sum()
            )
        );
    }
}
