namespace EmgLab.Tests;

public class EqualiserTests
{
    private const double RateHz = 12_000;

    [Fact]
    public void Equal_gains_only_scale()
    {
        var scaled = new Equaliser(10, [3, 3, 3, 3]).Apply(ReferenceSignal, RateHz);
        Close(ReferenceSignal.Select(value => 3.0 * value), scaled);
    }

    // A zero-phase Butterworth filter passes half at its edge.
    [Theory, InlineData(25, 4), InlineData(200, 2.25), InlineData(1600, 0.5)]
    public void A_tone_gets_its_octave_s_gain_with_no_delay(double hz, double gain)
    {
        float[] tone = [.. Enumerable.Range(0, 12_000).Select(i => (float)Math.Sin(2 * Math.PI * hz * i / RateHz))];
        var changed = new Equaliser(100, [4, 0.5]).Apply(tone, RateHz);
        Close(tone[3000..9000].Select(value => gain * value), changed.AsSpan(3000..9000), tolerance: 1e-3);
    }
}
