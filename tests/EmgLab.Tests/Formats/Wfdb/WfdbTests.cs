namespace EmgLab.Tests;

public class WfdbTests : Workspace
{
    private const string N2001Header = "{0} 1 23437.5 4\r\n{0}.bin 16+20 13.1070/uV\r\n#age: 60\r\n#level: low\r\n";

    [Theory]
    [InlineData("r 1 100 3\nr.dat 16 2/uV", 5)]
    [InlineData("r 1 100\rr.dat 16 2/µV\r", 5)]
    [InlineData("r 1 100/50 3\r\nr.dat 16 2(4)/UV", 3)]
    [InlineData("# note\nr 1 100 3\nr.dat 16 2/mv 12 2", 4000)]
    [InlineData("r 1 100 3\nr.dat 16 0", 50)]
    [InlineData("r 1 100 3\nr.dat 16", 50)]
    public void Reads_header_dialects(string header, float first)
    {
        var recording = Assert.Single(Open(header, 10, 20, 30));
        Assert.Equal(first, recording.Samples[0]);
        Assert.Equal(3, recording.Length);
        Assert.Equal(100, recording.SamplingRateHz);
        Assert.Equal(first == 50, recording.Warnings.Any(warning => warning.Contains("uncalibrated")));
    }

    [Theory]
    [InlineData("r/2 1 100", "multi-segment")]
    [InlineData("r 1 100\nr.dat 16:2", "skew")]
    [InlineData("r 1 100\nr.dat 516", "FLAC")]
    [InlineData("r 1 100\nr.dat 16 2/mV/s", "voltage")]
    [InlineData("r 1\nr.dat 16", "--rate")]
    [InlineData("r 5000 100", "limit")]
    [InlineData("r 1 100\n../r.dat 16", "beside")]
    [InlineData("r 1 100 99999999999\nr.dat 16", "truncated")]
    public void Refuses_by_name(string header, string cause) => Refused(() => Open(header, 1, 2, 3), "r.hea", cause);

    [Fact]
    public void Checks_the_checksum()
    {
        Assert.Empty(Open("r 1 100 3\nr.dat 16 2/uV 16 0 1 6", 1, 2, 3)[0].Defects);
        Assert.Contains("checksum", Assert.Single(Open("r 1 100 3\nr.dat 16 2/uV 16 0 1 7", 1, 2, 3)[0].Defects));
    }

    [Fact]
    public void An_invalid_sample_is_counted_and_does_not_spread_through_a_filter()
    {
        var cohort = Open(
            "r 1 100\nr.dat 16 1/uV",
            [.. Enumerable.Range(0, 200).Select(i => i == 50 ? short.MinValue : (short)3)]
        );
        Assert.Equal(1, cohort[0].InvalidSamples);
        Assert.Equal(3, cohort[0].RmsMicrovolts);
        Close(Enumerable.Repeat(3.0, 200), cohort.Filter(Butterworth.LowPass(10))[0].Samples);
        Assert.Equal([true, false], cohort.Windows(1).Select(w => w.HasInvalidSample));
    }

    [Theory, InlineData(0, "empty"), InlineData(24, "truncated"), InlineData(-1, "missing")]
    public void One_bad_record_is_reported_and_skipped_in_any_layout(int bytes, string cause)
    {
        WriteRecord("A01/BB/N2001A01BB01", bytes: 28);
        WriteRecord("N2001C02VM03", bytes: 28);
        WriteRecord("x/N2001M02BB01", bytes);
        var cohort = new Listener().While(() => Cohort.Open(Folder));
        Assert.Equal(
            ["A01 als biceps brachii 60 low", "C02 normal vastus medialis 60 low"],
            cohort.Select(r => $"{r.Subject} {r.Diagnosis} {r.Muscle} {r.Age} {r.Level}")
        );
        Assert.Matches($"N2001M02BB01.bin is {cause}", Assert.Single(cohort.Problems));
        Refused(() => Cohort.Open(In("x")), "N2001M02BB01.bin", cause);
    }

    [Fact]
    public void A_signal_file_of_any_name_belongs_to_its_header()
    {
        Write("part-a.sig", [1, 0, 2, 0]);
        Write("r.hea", "r 1 1000\npart-a.sig 16 1/mV");
        Assert.Empty(Cohort.Open(Folder).Problems);
    }

    /// <summary>A negative size leaves the signal file out.</summary>
    private void WriteRecord(string place, int bytes)
    {
        Write($"{place}.hea", N2001Header.Replace("{0}", Path.GetFileName(place)));
        if (bytes >= 0)
        {
            Write($"{place}.bin", [.. Enumerable.Range(place.Length, bytes).Select(i => (byte)i)]);
        }
    }

    private Cohort Open(string header, params short[] samples)
    {
        Write("r.dat", [.. samples.SelectMany(BitConverter.GetBytes)]);
        return new Listener().While(() => Cohort.Open(Write("r.hea", header)));
    }
}
