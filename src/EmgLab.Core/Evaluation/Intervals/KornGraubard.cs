namespace EmgLab;

/// <summary>A window that several repeats test is several rows, but one item.</summary>
internal readonly record struct SampleSize(int Rows, int Items);

/// <summary>
/// The 95 % interval of a share whose items come in clusters, such as windows within subjects (Korn and Graubard 1998,
/// Survey Methodology 24, 193). It is Clopper and Pearson's, for as many independent items as would vary equally.
/// </summary>
internal static class KornGraubard
{
    /// <param name="share">The estimate that the interval is for.</param>
    /// <param name="clusters">For each subject, the weight of its items that are right, and of all its items.</param>
    /// <param name="size">How many rows and items there are.</param>
    public static (double Low, double High) Of(
        double share,
        IReadOnlyList<(double Right, double All)> clusters,
        SampleSize size
    )
    {
        if (clusters.Count < 2)
        {
            return (0, 1);
        }

        // The variance of a ratio, by linearisation.
        var total = clusters.Sum(cluster => cluster.All);
        var ratio = clusters.Sum(cluster => cluster.Right) / total;
        var squares = clusters.Sum(cluster => Math.Pow((cluster.Right - ratio * cluster.All) / total, 2));
        var variance = squares * clusters.Count / (clusters.Count - 1);

        // Without any variation the items count as independent. They never count as more than there are.
        var effectiveSize = variance > 0 ? share * (1 - share) / variance : size.Items;
        return OfEffectiveSize(share, effectiveSize, size, clusters.Count);
    }

    /// <summary>The interval once the effective size is known. Few clusters shrink that size further.</summary>
    public static (double Low, double High) OfEffectiveSize(
        double share,
        double effectiveSize,
        SampleSize size,
        int clusters
    )
    {
        var forFewClusters = Math.Pow(Student.Multiplier(size.Rows - 1) / Student.Multiplier(clusters - 1), 2);
        var trials = Math.Min(size.Items, effectiveSize * forFewClusters);
        return ExactInterval.Of(trials * share, trials);
    }
}
