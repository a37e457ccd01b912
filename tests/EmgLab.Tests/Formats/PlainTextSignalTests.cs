namespace EmgLab.Tests;

public class PlainTextSignalTests : Workspace
{
    [Theory]
    [InlineData("1\n2\n", "--rate HZ and --unit")]
    [InlineData("0 1\n0.001 2\n", "--unit")]
    [InlineData("1\n2\nx3\n", "line 3")]
    [InlineData("t (s),v (mV)\n0,1\n0.001,1\n0.002,1\n0.009,2\n", "evenly")]
    [InlineData("t (s),v (mV)\n#VALUE!,1\n0.001,1\n0.002,1\n", "line 2")]
    public void A_text_signal_is_never_guessed_at(string text, string cause) =>
        Refused(() => Cohort.Open(Write("signal.txt", text)), "signal.txt", cause);

    [Theory]
    [InlineData("0,000;1,5\n0,001;NaN\n0,002;3,5")]
    [InlineData("\uFEFFtime (ms)\tEMG [uV]\r\n0\t1.5\r\n1\t\r\n2\t3.5\r\n")]
    [InlineData("Time,EMG\nms,mV\n0,0.0015\n1,NaN\n2,0.0035\n")]
    public void A_text_signal_may_have_decimal_commas_headings_and_gaps(string text)
    {
        var recording = Cohort.Open(Write("signal.txt", text), new() { Unit = "uV" })[0];
        Assert.Equal(1000, recording.SamplingRateHz);
        Assert.Equal(1, recording.InvalidSamples);
        Assert.Equal([1.5f, 2.5f, 3.5f], recording.Samples.ToArray());
    }
}
