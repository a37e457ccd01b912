namespace EmgLab.Tests;

/// <summary>Which columns and rows of an unknown table are signals.</summary>
public class GeneralTextTests : TextWorkspace
{
    [Theory]
    [InlineData("Time (min)\tEMG (mV)", "{min}\t{amV}", "")]
    [InlineData("Zeit [ms];Spannung [µV]", "{ms};{a}", "")]
    [InlineData("EMG_mV,time_s", "{amV},{s}", "")]
    [InlineData("Temps (s),EMG (m V)", "{s},{amV}", "")]
    [InlineData("t,EMG u V", "{s},{a}", "")]
    [InlineData("時間（ｓ）,筋電（mV）", "{s},{amV}", "")]
    [InlineData("Time (s)   EMG left (mV)", "{s}   {amV}", "")]
    [InlineData("Time (s) EMG 1 (mV)", "{s} {amV}", "")]
    [InlineData("Sample #,Time (s),EMG", "{i},{s},{a}", "uV")]
    [InlineData("Time (s),Nr.,Biceps", "{s},{i},{a}", "uV")]
    [InlineData("a,b,c", "{a},{i},{s}", "uV")]
    [InlineData("time,emg,label", "{s},{a},{step}", "uV")]
    [InlineData("Klasse,emg,time", "{step},{a},{s}", "uV")]
    [InlineData("time,x,y", "{s},{a},{step}", "uV")]
    [InlineData("time,emg,force", "{s},{a},{b}", "uV")]
    [InlineData("time,EMG (uV),other", "{s},{a},{b}", "")]
    [InlineData("time,EMG (uV),Trigger (V)", "{s},{a},{step}", "")]
    [InlineData("note,time (s),EMG (uV)", "rest,{s},{a}", "")]
    [InlineData("time (s),note,EMG (uV)", "{s},\"rest, then effort\",{a}", "")]
    [InlineData("time (s),EMG (uV),note", "{s},{a}", "")]
    [InlineData("time (s),EMG (uV),", "{s},{a},{b}", "")]
    [InlineData("EMG recording", "{s} {a}", "uV")]
    [InlineData("TimeMs,EMG (uV),note", "{ms},{a},rest; quiet", "")]
    [InlineData("t (s)\tEMG (uV)\tnote", "{s}\t{a}\trest, quiet", "")]
    [InlineData("Unit: uV\nRange\t2\tmV", "{i}\t{s}\t{a}", "")]
    [InlineData("time (s),value,unit", "{s},{amV},mV", "")]
    [InlineData("Time,EMG (uV)", "{clock},{a}", "")]
    [InlineData("EMG (uV);Uhrzeit", "{a};{clock}", "")]
    [InlineData("timestamp,EMG (uV)", "2021-03-04 {clock},{a}", "")]
    [InlineData("timestamp,EMG (uV)", "2021-03-04T{clock}+01:00,{a}", "")]
    [InlineData("", "{clock} {a}", "uV")]
    [InlineData("", "{i} {s} {a} {step}", "uV")]
    [InlineData(",0", "{i},{a}.0", "4000 uV")]
    [InlineData("\t0", "{i}\t{a}", "4000 uV")]
    [InlineData("0", "{a}.0", "4000 uV")]
    [InlineData("Unnamed: 0,time,emg", "{i},{s},{a}", "uV")]
    [InlineData("\"time (s)\" \"EMG (mV)\"", "\"{i}\" {s} {amV}", "")]
    [InlineData("Visit 2021\n\n,Time,EMG,\n,ms,mV,", ",{ms},{amV},", "")]
    [InlineData("Group,Group\ntime (s),EMG (uV)", "{s},{a}", "")]
    [InlineData("time,emg", "{ms},{a}", "4000 uV")]
    [InlineData("time,emg", "{min},{a}", "4000 uV")]
    [InlineData("time (s),EMG (x0.001 mV)", "{s},{a}", "")]
    public void Finds_the_one_signal_among_other_columns(string headings, string row, string flags) =>
        AssertSignal(0, Assert.Single(Open($"{headings}\n{Rows(row)}", flags)));

    [Theory]
    [InlineData("time,A,B", "{s},{a},{b}", "uV", "A", "B")]
    [InlineData("EMG 1 (uV),Biceps (mV)", "{a},{bmV}", "4000", "EMG 1 (uV)", "Biceps (mV)")]
    [InlineData("Sweep 1,Sweep 2", "{a},{b}", "4000 uV", "Sweep 1", "Sweep 2")]
    [InlineData("A,B\nuV,mV", "{a},{bmV}", "4000", "A (uV)", "B (mV)")]
    [InlineData("t (s),A (uV),t (ms),B (uV)", "{s},{a},{ms},{b}", "", "A (uV)", "B (uV)")]
    [InlineData("Units: s, uV, mV\ntime,A,B", "{s},{a},{bmV}", "", "A", "B")]
    [InlineData("time,H,S", "{s},{a},{b}", "uV", "H", "S")]
    [InlineData(",0,1", "{i},{a},{b}", "4000 uV", "0", "1")]
    [InlineData("", "{s} {a} {b}", "uV", "0", "1")]
    public void Keeps_two_signals_under_their_names(string headings, string row, string flags, string a, string b)
    {
        var cohort = Open($"{headings}\n{Rows(row)}", flags);
        Assert.Equal([a, b], cohort.Select(recording => recording.Channel));
        AssertSignal(0, cohort[0]);
        AssertSignal(1, cohort[1]);
    }

    [Fact]
    public void Says_what_it_left_out_and_reads_it_when_asked()
    {
        var text = "n,time,EMG (uV),other,label,note\n" + Rows("{i},{s},{a},{b},{step},rest");
        Assert.Collection(
            Contents(text).LeftOut,
            reason => Assert.Equal("column 'n' is a counter", reason),
            reason => Assert.StartsWith("column 'other' has neither a unit", reason),
            reason => Assert.Equal("column 'label' holds labels", reason),
            reason => Assert.Equal("column 'note' holds text", reason)
        );
        AssertSignal(1, Assert.Single(Open(text, "uV other")));
    }

    [Theory]
    [InlineData("", "{a} {b}", "--channel")]
    [InlineData("name,age", "Ann,{a}", "--channel")]
    [InlineData("time,label", "{s},{step}", "holds labels")]
    [InlineData("time (s),EMG (ADC counts)", "{s},{a}", "counts")]
    [InlineData("time (s),EMG (uV)", "{s},{a} uV", "line 2")]
    [InlineData("time (s),EMG (uV)\n0,1*", "{s},{a}", "line 2")]
    [InlineData("EMG (uV)\n1\n#VALUE!", "{a}", "line 3")]
    [InlineData("EMG (uV)\n12*", "{a}", "line 2")]
    [InlineData("time (s),EMG (uV)\n-0.0005,1\n-0.00025,1,2", "{s},{a}", "line 3")]
    [InlineData("time (s);EMG (uV)\n-0.00025;1,5", "{s};{a}", "line 2")]
    [InlineData("EMG\n1.234", "{a}", "thousands")]
    [InlineData("A;B\n1,234;5", "{a};{b}", "thousands")]
    public void Refuses_what_is_damaged_or_has_two_readings(string head, string row, string cause) =>
        Refused(() => Open($"{head}\n{Rows(row)}", "4000 uV"), "signal.txt", cause);

    [Theory, InlineData("", ",", 2), InlineData("", " ", 1), InlineData("time (s);", ";", 3), InlineData("", "\t", 12)]
    public void Reads_sweeps_that_run_along_rows_below_a_row_of_times(string label, string gap, int sweeps)
    {
        var times = Enumerable.Range(0, Length).Select(i => Text.Invariant($"{i / RateHz}"));
        var rows = Enumerable
            .Range(0, sweeps)
            .Select(i => (label == "" ? "" : $"s{i};") + string.Join(gap, Microvolts(i)));

        var cohort = Open($"{label}{string.Join(gap, times)}\n{string.Join('\n', rows)}\n", "uV");

        Assert.Equal(sweeps, cohort.Count);
        Assert.All(cohort, (recording, i) => AssertSignal(i, recording));
    }

    [Fact]
    public void Rows_without_times_need_a_choice()
    {
        var text = $"{string.Join(',', Microvolts(0))}\n{string.Join(',', Microvolts(1))}\n";
        Refused(() => Open(text, "4000 uV"), "2 rows", "--channel");
        AssertSignal(1, Assert.Single(Open(text, "4000 uV 1")));
    }

    [Fact]
    public void Sweeps_and_lost_samples_break_a_signal()
    {
        var sweep = Rows("{s},{a}");
        Assert.Equal([Length, 2 * Length], Contents($"t (s),EMG\n{sweep}{sweep}{sweep}").Channels[0].Breaks);
        Assert.Equal([100, 200, 300], Contents("trial,EMG\n" + Rows("{step},{a}")).Channels[0].Breaks);

        var withoutOne = Rows("{i},{a}").Split('\n').Where((_, i) => i != 70);
        Assert.Equal([70], Contents("sample,EMG\n" + string.Join('\n', withoutOne)).Channels[0].Breaks);
    }

    [Fact]
    public void A_table_of_a_thousand_channels_is_no_set_of_rows()
    {
        var channels = string.Concat(Enumerable.Repeat(" {a}", 999));
        var cohort = Contents(Rows("{s}" + channels, 80));
        Assert.Equal(999, cohort.Channels.Count);
        Assert.All(cohort.Channels, channel => Assert.Equal(80, channel.Length));
    }
}
