namespace EmgLab.Tests;

/// <summary>Draws small cohorts from a known population, and counts how often an interval holds its value.</summary>
public class IntervalCoverageTests
{
    private const double Moderate = 1.2;
    private const double High = 3.5;
    private const double LeastCoverage = 0.92;
    private const int Cohorts = 250;

    [Theory]
    [InlineData(new[] { 6, 6 }, Level.Window, Moderate, SubjectEffect.Skewed)]
    [InlineData(new[] { 6, 6 }, Level.Window, High, SubjectEffect.RareFailure)]
    [InlineData(new[] { 9, 9 }, Level.Window, High, SubjectEffect.Symmetric)]
    [InlineData(new[] { 9, 6 }, Level.Subject, Moderate, SubjectEffect.Symmetric)]
    [InlineData(new[] { 6, 8 }, Level.Subject, High, SubjectEffect.Skewed)]
    [InlineData(new[] { 6, 6, 6 }, Level.Window, Moderate, SubjectEffect.Symmetric)]
    [InlineData(new[] { 9, 6, 7 }, Level.Window, High, SubjectEffect.Skewed)]
    [InlineData(new[] { 9, 6, 7 }, Level.Subject, Moderate, SubjectEffect.Skewed)]
    [InlineData(new[] { 6, 6, 6 }, Level.Subject, High, SubjectEffect.RareFailure)]
    public void Every_metric_is_covered_with_few_subjects(int[] sizes, Level level, double margin, SubjectEffect effect)
    {
        var coverages = IntervalCoverage.Of(new(sizes.Length, level, margin, effect), sizes, Cohorts);
        Assert.All(coverages, found => Assert.InRange(found.Covered, LeastCoverage, 1));

        // No interval should be wider than that of a plain count of the subjects behind it, at its widest.
        foreach (var found in coverages)
        {
            var ofOneClass = found.Metric is Metric.Sensitivity or Metric.Specificity or Metric.Precision or Metric.F1;
            var subjects = ofOneClass && sizes.Length == 2 ? sizes.Min() : sizes.Sum();
            var (low, high) = ExactInterval.Of(subjects / 2, subjects);
            var range = found.Metric == Metric.Mcc ? 2 : 1;
            Assert.InRange(found.Width, 0, range * (high - low));
        }
    }

    [Theory, InlineData(Level.Subject, 3, 1.0), InlineData(Level.Window, 6, 0.2)]
    public void Every_metric_is_covered_under_repeats(Level level, int repeats, double testedShare)
    {
        var population = new SimulatedPopulation(2, level, Margin: 2, SubjectEffect.Skewed)
        {
            Repeats = repeats,
            TestedShare = testedShare,
        };
        var coverages = IntervalCoverage.Of(population, [6, 9], Cohorts);
        Assert.All(coverages, found => Assert.InRange(found.Covered, LeastCoverage, 1));
    }

    [Fact]
    public void With_many_subjects_an_interval_is_as_wide_as_the_metric_really_varies()
    {
        var population = new SimulatedPopulation(2, Level.Window, Moderate, SubjectEffect.Skewed);
        Scores Score(int seed) =>
            Scores.Of(population.Sample([80, 80], Seeds.Stream(seed, "cohort")), population.Classes);
        var scores = Enumerable.Range(0, 100).ToList().MapParallel(Score);
        foreach (var metric in Enum.GetValues<Metric>())
        {
            var estimates = Array.ConvertAll(scores, own => IntervalCoverage.Pick(own, metric));
            var deviation = MathNet.Numerics.Statistics.Statistics.StandardDeviation(estimates.Select(e => e.Value));

            // Precision and F1 also carry the uncertainty in how common the disease is, which is fixed here.
            var most = metric is Metric.Precision or Metric.F1 ? 2 : 1.35;
            Assert.InRange(estimates.Average(e => e.High - e.Low) / (2 * 1.96 * deviation), 0.85, most);
        }
    }

    [Theory, InlineData(12, 0.0), InlineData(12, 0.15), InlineData(22, 0.1), InlineData(18, 0.4)]
    public void A_paired_difference_is_covered_when_a_few_subjects_make_all_of_it(int subjects, double shareHelped)
    {
        const double Gain = 0.8;
        var random = new Random(subjects);
        double Difference() => (random.NextDouble() < shareHelped ? Gain : 0) + 0.2 * (random.NextDouble() - 0.5);
        var intervals = new List<Estimate>();
        for (var cohort = 0; cohort < Cohorts; cohort++)
        {
            intervals.Add(PairedTest.MeanDifference([.. Enumerable.Range(0, subjects).Select(_ => Difference())]));
        }
        var truth = shareHelped * Gain;
        Assert.InRange(intervals.Average(e => e.Low <= truth && truth <= e.High ? 1.0 : 0), LeastCoverage, 1);
        Assert.InRange(intervals.Average(e => e.High - e.Low), 0, 0.7);
    }
}
