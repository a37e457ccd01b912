namespace EmgLab;

/// <summary>Whether a model is right as often as it is sure.</summary>
public sealed class Calibration
{
    private const int BinCount = 10;

    private Calibration(ExperimentResult result)
    {
        var rows = result.Predictions;
        Bins = [.. rows.GroupBy(BinNumber).OrderBy(bin => bin.Key).Select(Summarise)];
        Error = Bins.Sum(bin => bin.Count * Math.Abs(bin.Confidence - bin.Accuracy)) / rows.Count;
        Brier = rows.Average(row => SquaredError(row, result.Classes));
    }

    /// <summary>The gap between confidence and accuracy in ten bins, averaged over windows; from 0 to 1.</summary>
    public double Error { get; }

    /// <summary>The mean squared distance from the probabilities to the truth, from 0 to 2.</summary>
    public double Brier { get; }

    /// <summary>Without the empty ones.</summary>
    internal IReadOnlyList<Bin> Bins { get; }

    /// <summary>Measures it on the test windows of all folds.</summary>
    public static Calibration Of(ExperimentResult result) => new(result);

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

    internal sealed record Bin(double Confidence, double Accuracy, int Count);
}
