namespace EmgLab.Tests;

public class StressTestTests
{
    [Fact]
    public void A_test_of_the_gain_alone_gives_those_two_readings_of_the_whole_test()
    {
        var model = new FeatureModel(new TimeDomainFeatures(), new LogisticRegression(standardise: true));
        IReadOnlyList<ExperimentResult> Readings(bool gainOnly) =>
            Experiment
                .Run(Noise().Windows(1), new StressTest(model) { GainOnly = gainOnly }, Split.BySubject(2))
                .OtherReadings;
        var ofGain = Readings(gainOnly: true);
        var ofWholeTest = Readings(gainOnly: false)
            .Where(result => result.Reading.EndsWith("gain", StringComparison.Ordinal));

        Assert.Equal(["+half the gain", "+twice the gain"], ofGain.Select(result => result.Reading));
        Assert.Equal(ofWholeTest.Select(Rows), ofGain.Select(Rows));
    }
}
