namespace EmgLab;

/// <summary>Whether a model is right as often as it is sure.</summary>
/// <param name="Bins">The windows in ten bins of confidence, without the empty ones.</param>
/// <param name="Error">The gap between a bin's confidence and its accuracy, averaged over windows.</param>
/// <param name="Brier">The mean squared distance from the probabilities to the truth, from 0 to 2.</param>
internal sealed record Calibration(IReadOnlyList<Calibration.Bin> Bins, double Error, double Brier)
{
    private const int BinCount = 10;

    public sealed record Bin(double Confidence, double Accuracy, int Count);

    public static Calibration Of(ExperimentResult result)
    {
        var rows = result.Predictions;
        var bins = rows.GroupBy(BinNumber).OrderBy(bin => bin.Key).Select(Summarise).ToList();
        var error = bins.Sum(bin => bin.Count * Math.Abs(bin.Confidence - bin.Accuracy)) / rows.Count;
        var brier = rows.Average(row => SquaredError(row, result.Classes));
        return new(bins, error, brier);
    }

    private static double Confidence(Prediction row) => row.Probabilities.Max();

    private static int BinNumber(Prediction row) => Math.Min(BinCount - 1, (int)(BinCount * Confidence(row)));

    private static Bin Summarise(IEnumerable<Prediction> rows) =>
        new(rows.Average(Confidence), rows.Average(row => row.Label == row.Predicted ? 1.0 : 0), rows.Count());

    private static double SquaredError(Prediction row, IReadOnlyList<Diagnosis> classes)
    {
        var sum = 0.0;
        for (var c = 0; c < row.Probabilities.Count; c++)
        {
            var truth = classes[c] == row.Label ? 1 : 0;
            sum += Math.Pow(row.Probabilities[c] - truth, 2);
        }
        return sum;
    }
}
