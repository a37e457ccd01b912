/// <summary>
/// Cross-validates every candidate for emglab on the same folds, under the stress test. The best mean wins, among those
/// of whose answers a low cut with hum changes 3 % at most.
/// </summary>
internal sealed class DesignComparison() : Recipe(Scale.Full)
{
    private const string LowCutAndHum = "+low cut and 50 Hz hum";

    public override string Name => "designs";
    public override string Title => "Designs for emglab";

    public override IEnumerable<Deviation> Deviations =>
        [new(DeviationKind.Assumption, "emglab was chosen by these scores, so the winner's is optimistic.")];

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        Experiment Of(Method method) =>
            new("stress", method.Windows(cohort), new StressTest(method.Model), Split.BySubject(folds: 5));
        return [.. Candidates.All.Select(Of)];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) =>
        [
            Table.Of(
                "designs",
                "Balanced accuracy by recording on unseen subjects, in percent: as recorded, after a low cut at 20 Hz "
                    + "with 50 Hz hum, and the mean over the recordings as they are and under each of eight stresses. "
                    + "The last column is the share of answers that the low cut with hum changes.",
                ["Design (band in Hz)", "As recorded", "Low cut and hum", "Mean", "Changed"],
                results.Where(result => result.Reading == "").Select(plain => Row(plain, results))
            ),
        ];

    private static object[] Row(ExperimentResult plain, IReadOnlyList<ExperimentResult> results)
    {
        var readings = results.Where(result => result.Model == plain.Model + result.Reading).ToList();
        var stressed = readings.Single(result => result.Reading == LowCutAndHum);
        var answers = plain.At(Level.Recording).Zip(stressed.At(Level.Recording));
        var changed = answers.Average(pair => pair.First.Predicted == pair.Second.Predicted ? 0 : 100.0);
        return [plain.Model, Balanced(plain), Balanced(stressed), readings.Average(Balanced), changed];
    }

    private static double Balanced(ExperimentResult result) =>
        100 * result.Score(Level.Recording).BalancedAccuracy.Value;
}
