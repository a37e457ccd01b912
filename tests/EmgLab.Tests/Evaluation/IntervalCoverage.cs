namespace EmgLab.Tests;

/// <summary>How often one metric's interval held the population's value, and how wide it was on average.</summary>
internal sealed record IntervalCoverage(Metric Metric, double Truth, double Covered, double Width)
{
    private const int SubjectsForTheTruth = 1500;

    /// <summary>Scores many cohorts of the given class sizes.</summary>
    public static List<IntervalCoverage> Of(SimulatedPopulation population, int[] subjectsOfClass, int cohorts)
    {
        var everyone = Array.ConvertAll(subjectsOfClass, subjects => subjects * SubjectsForTheTruth / 6);
        var testedOnce = population with { Repeats = 1, TestedShare = 1 };
        var truth = Scores.Of(testedOnce.Sample(everyone, new Random(0)), population.Classes);

        Scores Score(int seed) =>
            Scores.Of(population.Sample(subjectsOfClass, Seeds.Stream(seed, "cohort")), population.Classes);
        var scores = Enumerable.Range(0, cohorts).ToList().MapParallel(Score);

        var coverages = new List<IntervalCoverage>();
        foreach (var metric in Enum.GetValues<Metric>())
        {
            var value = Pick(truth, metric).Value;
            var intervals = Array.ConvertAll(scores, own => Pick(own, metric));
            var covered = intervals.Average(interval => interval.Low <= value && value <= interval.High ? 1.0 : 0);
            coverages.Add(new(metric, value, covered, intervals.Average(interval => interval.High - interval.Low)));
        }
        return coverages;
    }

    public static Estimate Pick(Scores scores, Metric metric) =>
        metric switch
        {
            Metric.Accuracy => scores.Accuracy,
            Metric.BalancedAccuracy => scores.BalancedAccuracy,
            Metric.Sensitivity => scores.Sensitivity,
            Metric.Specificity => scores.Specificity,
            Metric.Precision => scores.Precision,
            Metric.F1 => scores.F1,
            Metric.Auroc => scores.Auroc,
            _ => scores.Mcc,
        };
}
