namespace EmgLab;

/// <summary>
/// Metrics as fractions. With two classes the second (the disease) is positive; with more, each is the mean of one class
/// against the rest. <c>MajorityBaseline</c> is the accuracy of always naming the commonest test class.
/// </summary>
public sealed record Scores(
    int Count,
    double MajorityBaseline,
    Estimate Accuracy,
    Estimate BalancedAccuracy,
    Estimate Sensitivity,
    Estimate Specificity,
    Estimate Precision,
    Estimate F1,
    Estimate Auroc,
    Estimate Mcc
)
{
    internal const int Resamples = 1000;

    internal static Scores Of(IReadOnlyList<Prediction> rows, IReadOnlyList<Diagnosis> classes)
    {
        if (rows.Count == 0)
            throw new InputException("There are no predictions to score.");
        var resampler = new SubjectResampler(rows);
        var repeats = rows.GroupBy(p => p.Repeat)
            .Select(own => new WeightedMetrics([.. own], classes, resampler))
            .ToList();
        double[] Mean(int[] weights)
        {
            var each = repeats.ConvertAll(repeat => repeat.Compute(weights));
            return
            [
                .. each[0]
                    .Select(
                        (_, m) =>
                            each.Select(values => values[m]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
                    ),
            ];
        }
        var (point, resampled) = (Mean(resampler.Everyone), resampler.Draws(Resamples).MapParallel(Mean));
        Estimate At(int m) => Estimate.From(point[m], resampled.Select(values => values[m]));
        return new(rows.Count, point[8], At(0), At(1), At(2), At(3), At(4), At(5), At(6), At(7));
    }
}
