using static EmgLab.Tests.Tones;

namespace EmgLab.Tests;

public class ResamplingTests
{
    [Theory, InlineData(1, 4), InlineData(32, 75), InlineData(5, 2)]
    public void Resampling_equals_SciPy(int up, int down)
    {
        var resampling = new Resampling(ReferenceRateHz * up / down);
        Close(Reference($"resample {up}/{down}"), resampling.Apply(ReferenceSignal, ReferenceRateHz));
    }

    [Fact]
    public void Any_resampling_keeps_a_low_tone_and_removes_one_that_would_alias()
    {
        const int Edge = 100;
        var random = new Random(0);
        for (var round = 0; round < 20; round++)
        {
            double fromHz = random.Next(16_000, 48_000);
            double toHz = random.Next(2000, 8000);
            double RmsLeft(double hz) => Rms(new Resampling(toHz).Apply(Tone(hz, fromHz), fromHz)[Edge..^Edge]);
            Assert.Equal(ToneRms, RmsLeft(0.1 * toHz), 1.0);
            Assert.InRange(RmsLeft(0.7 * toHz), 0, 0.5);
        }
    }
}
