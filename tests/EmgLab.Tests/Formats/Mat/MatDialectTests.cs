using Fields = System.Collections.Generic.Dictionary<string, object>;

namespace EmgLab.Tests;

public class MatDialectTests : ReadingWorkspace
{
    [Theory]
    [InlineData("mat-labchart-v4.mat", "LabChart MAT", "Biceps,Triceps", "'Off' holds no samples")]
    [InlineData("mat-labchart-16-bit.mat", "LabChart MAT", "Biceps,Triceps", "'Off' holds no samples")]
    [InlineData("mat-biopac.mat", "BIOPAC MAT", "EMG 1,EMG 2", "Pressure is in 'mmHg'")]
    [InlineData("mat-spike2.mat", "Spike2 MAT", "TA,GM", "'Keyboard' holds events")]
    [InlineData("mat-spike2-v73.mat", "Spike2 MAT", "TA,GM", "'Keyboard' holds events")]
    [InlineData("mat-otb.mat", "OT Bioelettronica MAT", "Grid (1),Grid (2)", "Decomposition of Grid (1) is in")]
    public void An_export_names_its_device_its_channels_and_the_rest(
        string file,
        string dialect,
        string channels,
        string rest
    )
    {
        var cohort = Open(Fixture($"readers/{file}"));
        Assert.Equal(channels.Split(','), cohort.Select(r => r.Channel));
        Assert.All(cohort, r => Assert.Equal(dialect, r.Interpretation!.Dialect));
        Assert.Contains(rest, Assert.Single(cohort.Problems));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void LabChart_blocks_are_joined_in_microvolts_with_a_break_between_them(int seed)
    {
        var random = new Random(seed);
        var channels = random.Next(1, 5);
        var lengths = Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(50, 200)).ToArray();
        double[] microvoltsInUnit = [1e6, 1e3, 1];
        double[][] Table() => [.. lengths.Select(_ => new double[channels])];
        var starts = Table();
        var ends = Table();
        var units = Table();
        var data = new List<double>();
        foreach (var (block, length) in lengths.Index())
        {
            for (var channel = 0; channel < channels; channel++)
            {
                var unit = random.Next(microvoltsInUnit.Length);
                units[block][channel] = unit + 1;
                starts[block][channel] = data.Count + 1;
                data.AddRange(Times(1 / microvoltsInUnit[unit], Wave(10 * channel + block, length)));
                ends[block][channel] = data.Count;
            }
        }

        var cohort = OpenMat(
            new()
            {
                ["data"] = data.ToArray(),
                ["datastart"] = starts,
                ["dataend"] = ends,
                ["samplerate"] = 2000,
                ["unittext"] = new[] { "V", "mV", "µV" },
                ["unittextmap"] = units,
            }
        );
        Assert.Equal(channels, cohort.Count);
        foreach (var (channel, recording) in cohort.Index())
        {
            Close(lengths.SelectMany((length, block) => Wave(10 * channel + block, length)), recording.Samples);
            Assert.Equal(lengths, recording.Stretches().Select(stretch => stretch.Length));
        }
    }

    [Fact]
    public void LabChart_blocks_of_another_rate_are_another_recording()
    {
        double[][] ByBlock(double first, double second) =>
            [
                [first],
                [second],
            ];
        var cohort = OpenMat(
            new()
            {
                ["data"] = Wave(0, 300),
                ["datastart"] = ByBlock(1, 101),
                ["dataend"] = ByBlock(100, 300),
                ["samplerate"] = ByBlock(1000, 2000),
                ["titles"] = "EMG",
            },
            new() { Unit = "uV" }
        );
        Assert.Equal(
            [("EMG (block 1)", 1000, 100), ("EMG (block 2)", 2000, 200)],
            cohort.Select(r => (r.Channel, r.SamplingRateHz, r.Length))
        );
    }

    [Theory, InlineData(0.05, "ms"), InlineData(0.00005, "sec"), InlineData(50, "us")]
    public void Biopac_gives_its_interval_in_any_unit_of_time(double interval, string unit) =>
        Assert.Equal(20_000, OpenMat(Biopac(interval, unit))[0].SamplingRateHz);

    [Fact]
    public void A_Biopac_spectrum_is_refused() => Refused(() => OpenMat(Biopac(0.5, "kHz")), "lab.mat", "'kHz'");

    [Fact]
    public void Spike2_channels_keep_their_own_rates_and_a_pause_is_a_break()
    {
        var paused = Spike2("TA", 1 / 23437.5, "uV");
        paused["times"] = Ramp(1 / 23437.5).Select((time, i) => i < 120 ? time : time + 3).ToArray();
        var spikes = Spike2("nw-1", 0.001, "uV");
        spikes["codes"] = Ramp(1);
        var cohort = OpenMat(
            new()
            {
                ["Ch1"] = Spike2("Force", 0.01, "N"),
                ["Ch2"] = paused,
                ["Ch3"] = spikes,
                ["Ch4"] = Spike2("", 0.0002, "microvolt"),
            }
        );
        Assert.Equal([("TA", 23437.5), ("Ch4", 5000)], cohort.Select(r => (r.Channel, r.SamplingRateHz)));
        Assert.Equal([120], cohort[0].Breaks);
        Assert.Contains("Force is in 'N'", Said);
        Assert.Contains("'nw-1' holds events or markers", Said);
    }

    [Fact]
    public void Integers_without_a_scale_are_never_microvolts()
    {
        var channel = Spike2("TA", 0.001, "uV");
        channel["values"] = Array.ConvertAll(Wave(0), value => (short)value);
        Refused(() => OpenMat(new() { ["Ch1"] = channel }, new() { Unit = "uV" }), "raw Spike2 MAT counts");
    }

    [Fact]
    public void OT_Bioelettronica_reports_times_that_contradict_its_rate_and_leaves_out_the_force()
    {
        var cohort = OpenMat(
            new()
            {
                ["Data"] = new[] { Wave(0), Wave(1) },
                ["Time"] = Ramp(1 / 1024.0),
                ["SamplingFrequency"] = 2048,
                ["Description"] = new List<object> { "acquired data", "Tibialis (1)[uV]" },
            },
            new() { Unit = "uV" }
        );
        Close(Wave(1), Assert.Single(cohort).Samples);
        Assert.Contains("1024 Hz follows from the variable 'Time', but 2048 Hz", Assert.Single(cohort[0].Warnings));
        Assert.Contains("acquired data has no unit", Said);
    }

    private static Fields Biopac(double interval, string unit) =>
        new()
        {
            ["data"] = Wave(0),
            ["units"] = "uV",
            ["isi"] = interval,
            ["isi_units"] = unit,
        };

    private static Fields Spike2(string title, double interval, string unit) =>
        new()
        {
            ["title"] = title,
            ["interval"] = interval,
            ["units"] = unit,
            ["values"] = Wave(title.Length),
        };
}
