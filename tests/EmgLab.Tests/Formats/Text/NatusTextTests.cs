namespace EmgLab.Tests;

public class NatusTextTests : TextWorkspace
{
    private const string Head = "[1 - Test]\n[1.1 - Channel]\nSampling Frequency(kHz)=48\nSubsampled(kHz)=4\n";

    [Theory]
    [InlineData("Sweep  Data(mV)<4>=0,79,-0,21,1,00,0,05")]
    [InlineData("Sweep  Data(mV)<4>=0,79, -0,21, 1, 0,05")]
    [InlineData("Sweep  Data(mV)<4>=0,79;-0,21;/\n1;0,05")]
    [InlineData("Sweep Data(µV)<4>=790,-210,1000,50")]
    [InlineData("LongTrace Data(µV)<4>=790.0, -210.0/\n\n1000.0, 50.0")]
    [InlineData("ADC unit(µV)=10\nSweep  Data<4>=79,-21,100,5")]
    public void Reads_each_way_of_writing_a_sweep(string sweep)
    {
        var recording = Assert.Single(Open($"{Head}[1.1.1 - Trace Data]\n{sweep}\n"));
        Assert.Equal(4000, recording.SamplingRateHz);
        Assert.Equal([790f, -210f, 1000f, 50f], recording.Samples.ToArray());
    }

    [Fact]
    public void Reads_a_trace_that_is_longer_than_the_buffer()
    {
        const int Long = 96_000;
        var values = Microvolts(0, Long).Select(value => Text.Invariant($"{value / 1e3:F3}").Replace('.', ','));
        var text = $"{Head}LongTrace Data(mV)<{Long}>={string.Join(',', values)}\nGain=1\n";
        AssertSignal(0, Assert.Single(Open(text)), length: Long);
    }

    [Theory]
    [InlineData("Start Time(ms)=0", "Start Time(ms)=1", false, false)]
    [InlineData("Start Time(ms)=0", "Start Time(ms)=80", true, false)]
    [InlineData("Sweep Number=1", "Sweep Number=3", true, false)]
    [InlineData("Trigger Mode=Level", "Trigger Mode=Level", true, false)]
    [InlineData("Trigger Mode=Free Run", "", false, true)]
    public void Sweeps_join_unless_the_export_shows_a_gap(string first, string second, bool breaks, bool warns)
    {
        var text = Head + Sweep("1.1.1", first) + Sweep("1.1.2", second);
        var channel = Assert.Single(Contents(text).Channels);
        Assert.Equal(breaks ? [4] : [], channel.Breaks);
        Assert.Equal(warns, channel.Assumptions.Count > 0);
    }

    [Fact]
    public void Interleaved_channels_keep_their_own_rates()
    {
        var text =
            "[1 - Setup]\nChannel Number=1\nSampling Frequency(kHz)=48\nSubsampled(kHz)=19.2\n"
            + "[2 - Setup]\nChannel Number=2\nSampling Frequency(kHz)=48\n"
            + Sweep("3", "Channel Number=1")
            + Sweep("4", "Channel Number=2")
            + Sweep("5", "Channel Number=1");
        Assert.Equal(
            [("Channel 1", 19_200, 8), ("Channel 2", 48_000, 4)],
            Open(text).Select(recording => (recording.Channel!, recording.SamplingRateHz, recording.Length))
        );
    }

    [Fact]
    public void A_shorter_copy_and_an_average_are_left_out()
    {
        var text = Head + Sweep("1.1.1", "LongTrace Data(mV)<2>=1,2\nAveraged Data(mV)<5>=1,2,3,4,5");
        Assert.Equal(4, Assert.Single(Open(text)).Length);
        Assert.Equal(2, Contents(text).LeftOut.Count);
    }

    [Theory]
    [InlineData("Sweep  Data(mV)<5>=1,2,3,4", "4 values")]
    [InlineData("Sweep Duration(ms)=2\nSweep  Data(mV)<4>=1,2,3,4", "--rate")]
    [InlineData("Low(Hz)=20", "no traces")]
    public void Refuses_an_export_that_contradicts_itself_or_is_empty(string lines, string cause) =>
        Refused(() => Open($"{Head}[1.1.1 - Trace Data]\n{lines}\n"), cause);

    private static string Sweep(string number, string settings) =>
        $"[{number} - Trace Data]\nSweep  Data(mV)<4>=1,2,3,4\n{settings}\n";
}
