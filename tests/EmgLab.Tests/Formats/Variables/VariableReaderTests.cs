using Fields = System.Collections.Generic.Dictionary<string, object>;

namespace EmgLab.Tests;

/// <summary>A lab's own MAT files.</summary>
public class VariableReaderTests : ReadingWorkspace
{
    private static readonly ReadOptions Flags = new() { RateHz = 1000, Unit = "uV" };

    private static readonly Dictionary<string, double[]> Shapes = new()
    {
        ["noise"] = Wave(7),
        ["rising"] = [3, 40, 95, 96, 130, 151, 170, 188, 199],
        ["levels"] = Array.ConvertAll(Ramp(1), i => Math.Floor(i / 40) % 3),
        ["pulses"] = Array.ConvertAll(Ramp(1), i => i % 5 == 0 ? 1.0 : 0),
        ["wrapping"] = Array.ConvertAll(Ramp(1), i => i % 128),
    };

    [Theory]
    [InlineData("dischargeTimes", "rising", "events")]
    [InlineData("u3", "rising", "keeps rising")]
    [InlineData("phase", "levels", "a few levels")]
    [InlineData("emg_on", "pulses", "a few levels")]
    [InlineData("samples", "wrapping", "counter")]
    [InlineData("force_data", "noise", "another quantity")]
    [InlineData("emgEnvelope", "noise", "another quantity")]
    [InlineData("aux", "noise", "--channel aux")]
    public void A_vector_beside_the_signal_is_named_and_read_only_on_request(string name, string shape, string reason)
    {
        var variables = new Fields { [name] = Shapes[shape], ["rawEMG"] = Wave(0) };
        var cohort = OpenMat(variables, Flags);
        Close(Wave(0), Assert.Single(cohort).Samples);
        Assert.Matches($"'{name}'.*{reason}", Assert.Single(cohort.Problems));
        Close(Shapes[shape], Assert.Single(OpenMat(variables, Flags with { Channel = name })).Samples);
    }

    [Fact]
    public void Unlike_vectors_of_no_telling_name_are_refused_until_one_is_chosen()
    {
        var variables = new Fields { ["a"] = Wave(0), ["b"] = Wave(1, 90) };
        Refused(() => OpenMat(variables, Flags), "lab.mat", "a, b", "--channel");
        Assert.Equal(90, Assert.Single(OpenMat(variables, Flags with { Channel = "b" })).Length);
    }

    [Fact]
    public void Like_vectors_of_no_telling_name_are_read_with_a_warning()
    {
        var cohort = OpenMat(new() { ["a"] = Wave(0), ["b"] = Wave(1) }, Flags);
        Assert.Equal(["lab:a", "lab:b"], cohort.Select(r => r.Id));
        Assert.Contains("nothing says which of a, b are EMG", Assert.Single(cohort[0].Warnings));
    }

    [Theory]
    [InlineData("Fs", 4000)]
    [InlineData("fs_kHz", 4)]
    [InlineData("SamplingRateHz", 4000)]
    [InlineData("fs_emg", 4000)]
    [InlineData("dt", 0.00025)]
    [InlineData("sample_interval_ms", 0.25)]
    public void The_rate_goes_by_many_names(string name, double value)
    {
        var cohort = OpenMat(
            new()
            {
                ["emg"] = Wave(0),
                [name] = value,
                ["unit"] = "uV",
            }
        );
        Assert.Equal(4000, cohort[0].SamplingRateHz);
        Assert.Equal($"the variable '{name}'", cohort[0].Interpretation!.RateSource);
    }

    [Fact]
    public void Each_struct_has_its_own_rate_and_unit()
    {
        Fields Trial(double[] values, int rate, string unit) =>
            new()
            {
                ["data"] = values,
                ["info"] = new Fields { ["fs"] = rate, ["units"] = unit },
            };
        var cohort = OpenMat(
            new() { ["one"] = Trial(Wave(0), 1000, "uV"), ["two"] = Trial(Times(1e-3, Wave(1)), 500, "mV") }
        );
        Assert.Equal([1000, 500], cohort.Select(r => r.SamplingRateHz));
        Close(Wave(0), cohort[0].Samples);
        Close(Wave(1), cohort[1].Samples);
    }

    [Fact]
    public void Two_rates_are_refused_until_one_is_given()
    {
        var variables = new Fields
        {
            ["emg"] = Wave(0),
            ["fs"] = 1000,
            ["srate"] = 2000,
            ["unit"] = "uV",
        };
        Refused(() => OpenMat(variables), "two sampling rates", "--rate");
        Assert.Equal(2000, OpenMat(variables, new() { RateHz = 2000 })[0].SamplingRateHz);
    }

    [Fact]
    public void Times_give_the_rate_or_are_held_against_it()
    {
        var variables = new Fields
        {
            ["emg"] = Wave(0),
            ["time_ms"] = Ramp(0.25),
            ["unit"] = "uV",
        };
        Assert.Equal(4000, Assert.Single(OpenMat(variables)).SamplingRateHz);
        variables["fs"] = 2000;
        Assert.Contains("two rates: 4000 Hz", Assert.Single(OpenMat(variables)[0].Warnings));
    }

    [Fact]
    public void Times_with_a_pause_need_a_rate_and_then_give_a_break()
    {
        var paused = Ramp(0.001).Select((time, i) => i < 80 ? time : time + 5).ToArray();
        var variables = new Fields { ["emg"] = Wave(0), ["t"] = paused };
        Refused(() => OpenMat(variables, new() { Unit = "uV" }), "value 81", "--rate");
        Assert.Equal([80], OpenMat(variables, Flags)[0].Breaks);
    }

    [Fact]
    public void Times_of_another_length_give_a_rate_only_when_they_are_even()
    {
        var variables = new Fields
        {
            ["emg"] = Wave(0),
            ["times"] = Ramp(0.0005, 201),
            ["unit"] = "uV",
        };
        Assert.Equal(2000, OpenMat(variables)[0].SamplingRateHz);
        variables["times"] = Shapes["rising"];
        Assert.Contains("'times' is named as time", Assert.Single(OpenMat(variables, Flags).Problems));
    }

    [Fact]
    public void A_matrix_has_a_name_and_unit_for_each_column_and_its_ids_keep_to_positions()
    {
        var cohort = OpenMat(
            new()
            {
                ["data"] = new[] { Ramp(0.001), Wave(0), Shapes["levels"], Times(1e-3, Wave(1)), Wave(2) },
                ["labels"] = new List<object> { "t", "Left", "Task", "Right", "Load" },
                ["units"] = new[] { "s", "uV", "V", "mV", "kg" },
            }
        );
        Assert.Equal([("lab:data0", "Left"), ("lab:data2", "Right")], cohort.Select(r => (r.Id, r.Channel)));
        Assert.Equal(1000, cohort[1].SamplingRateHz);
        Close(Wave(1), cohort[1].Samples);
        Assert.Contains("Task holds a few levels", Said);
    }

    [Fact]
    public void A_step_size_scales_integers_and_a_gain_is_only_reported()
    {
        var counts = Array.ConvertAll(Wave(0), value => (short)(4 * value));
        Close(Wave(0), OpenMat(new() { ["emg"] = counts, ["scale"] = 0.25 }, Flags)[0].Samples);
        var amplified = OpenMat(new() { ["emg"] = Wave(0), ["gain"] = 500 }, Flags)[0];
        Close(Wave(0), amplified.Samples);
        Assert.Contains("'gain' is 500 and was not applied", Assert.Single(amplified.Warnings));
    }
}
