namespace EmgLab.Tests;

public class BreakTests
{
    private static readonly Cohort Sweeps = new([new Recording("r", new float[1000], 1000) { Breaks = [250, 300] }]);

    [Fact]
    public void Windows_start_afresh_after_each_break() =>
        Assert.Equal([0, 300, 500, 700], Sweeps.Windows(0.2).Select(w => w.Start));

    [Theory, InlineData(333), InlineData(500), InlineData(1024), InlineData(23437.5)]
    public void No_window_spans_a_break_after_resampling(double rateHz)
    {
        var windows = Sweeps.Resample(rateHz).Windows(0.03, hopSeconds: 1 / rateHz);
        foreach (var seconds in new[] { 0.25, 0.3 })
        {
            const double Rounding = 1e-9;
            bool IsBefore(Window w) => (w.Start + w.Length) / rateHz <= seconds + Rounding;
            bool IsAfter(Window w) => w.Start / rateHz >= seconds - Rounding;
            Assert.All(windows, w => Assert.True(IsBefore(w) || IsAfter(w)));
            Assert.Contains(windows, w => IsAfter(w) && w.Start / rateHz < seconds + 1 / rateHz);
        }
    }

    [Fact]
    public void A_window_longer_than_every_sweep_is_refused() =>
        Refused(() => Sweeps.Windows(0.8), "shorter than one window", "between its gaps");
}
