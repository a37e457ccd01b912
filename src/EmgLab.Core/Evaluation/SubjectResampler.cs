namespace EmgLab;

/// <summary>
/// A Bayesian bootstrap: each draw gives every subject a random weight, which all of that subject's rows share.
/// </summary>
/// <remarks>
/// A few subjects often miss the rare person on whom a model fails, and no reweighting of them can show that person.
/// So each draw has one more, unseen, subject, who is wrong for an interval's lower end and right for its upper end.
/// For a count of subjects this gives the Clopper-Pearson interval.
/// </remarks>
internal static class SubjectResampler
{
    public const int Draws = 1000;

    /// <summary>The place after the draws, where every subject has a weight of 1.</summary>
    public const int Observed = Draws;

    private const double Tail = 0.025;

    /// <summary>Exponential weights by subject, then draw, ending with <see cref="Observed"/>.</summary>
    public static double[][] Weights(int subjects)
    {
        var random = Seeds.Stream(0, "bootstrap");
        var weights = new double[subjects][];
        for (var subject = 0; subject < subjects; subject++)
        {
            weights[subject] = new double[Draws + 1];
            for (var draw = 0; draw < Draws; draw++)
            {
                weights[subject][draw] = ExponentialQuantile(random.NextDouble());
            }
            weights[subject][Observed] = 1;
        }
        return weights;
    }

    /// <summary>The unseen subject's weight. It moves the ends most, so it is evenly spread and not random.</summary>
    public static double UnseenWeight(int draw) => ExponentialQuantile((draw + 0.5) / Draws);

    /// <summary>The interval from each draw's value with the unseen subject at its worst and at its best.</summary>
    public static Estimate Interval(double value, double[] atWorst, double[] atBest, double least, double most)
    {
        // Rounding can take a draw just past a bound.
        var low = Math.Max(least, Quantile(atWorst, Tail));
        var high = Math.Min(most, Quantile(atBest, 1 - Tail));
        return new(value, Math.Min(low, value), Math.Max(high, value));
    }

    /// <summary>The mean of one number a subject, each of which lies between two known bounds.</summary>
    public static Estimate Mean(double[] values, double least, double most)
    {
        var weights = Weights(values.Length);
        var atWorst = new double[Draws];
        var atBest = new double[Draws];
        for (var draw = 0; draw < Draws; draw++)
        {
            var unseen = UnseenWeight(draw);
            var total = unseen;
            var sum = 0.0;
            for (var subject = 0; subject < values.Length; subject++)
            {
                total += weights[subject][draw];
                sum += weights[subject][draw] * values[subject];
            }
            atWorst[draw] = (sum + unseen * least) / total;
            atBest[draw] = (sum + unseen * most) / total;
        }
        return Interval(values.Average(), atWorst, atBest, least, most);
    }

    private static double ExponentialQuantile(double share) => -Math.Log(1 - share);

    private static double Quantile(double[] values, double share)
    {
        var defined = Array.FindAll(values, double.IsFinite);
        Array.Sort(defined);
        return Numbers.Quantile(defined, share);
    }
}
