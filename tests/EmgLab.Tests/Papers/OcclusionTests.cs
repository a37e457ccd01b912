namespace EmgLab.Tests;

public class OcclusionTests
{
    [Fact]
    public void It_points_at_the_burst_that_makes_the_class()
    {
        var pairs = Noise().Only(Diagnosis.Normal).SelectMany(quiet => new[] { quiet, WithBursts(quiet) });
        var windows = new Cohort(pairs).Windows(1);
        var model = new FeatureModel(new TimeDomainFeatures(), new LogisticRegression(standardise: true));
        using var trained = model.Fit(new(windows, Validation: windows.With([])));
        Assert.Equal(14, Occlusion.Evidence(trained, windows[3], stretches: 20).ArgMax());
    }

    /// <summary>Each second's burst lies in the stretch numbered 14 of 20.</summary>
    private static Recording WithBursts(Recording quiet)
    {
        var samples = quiet.Samples.ToArray().Select((value, i) => i % 200 is >= 141 and < 149 ? 30 * value : value);
        return new($"{quiet.Name}b", [.. samples], samplingRateHz: 200) { Diagnosis = Diagnosis.Als };
    }
}
