using System.IO.Compression;
using System.Text;

namespace EmgLab.Tests;

/// <summary>What every text dialect must do.</summary>
public class DialectConformanceTests : TextWorkspace
{
    public static TheoryData<string> Layouts => [.. DeviceExports.Layouts];

    [Theory, MemberData(nameof(Layouts))]
    public void Reads_the_same_however_it_was_saved(string layout)
    {
        string[] encodings = ["utf-8", "utf-16", "utf-16BE", "latin1"];
        string[] lineEnds = ["\r\n", "\n", "\r"];
        int[] channelCounts = [1, 2, 5];
        for (var round = 0; round < 12; round++)
        {
            var channels = channelCounts[round / 4];
            var encoding = Encoding.GetEncoding(encodings[round % 4]);
            var text = Export(layout, channels, decimalCommas: round % 5 is 1 or 2).Replace("\n", lineEnds[round % 3]);
            byte[] bytes = [.. round < 6 ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

            AssertChannels(OpenFile(Write("export.txt", bytes), FlagsFor(layout)), channels);
        }
    }

    [Theory, MemberData(nameof(Layouts))]
    public void Reads_a_long_export_from_a_zip(string layout)
    {
        const int Long = 20_000;
        Write("data/export.csv", Export(layout, 2, decimalCommas: false, Long));
        ZipFile.CreateFromDirectory(In("data"), In("data.zip"), CompressionLevel.Fastest, includeBaseDirectory: false);
        AssertChannels(OpenFile(In("data.zip"), FlagsFor(layout)), 2, Long);
    }

    [Theory, MemberData(nameof(Layouts))]
    public void Names_its_dialect_and_its_sources_and_finds_no_gap(string layout)
    {
        var contents = Contents(Export(layout, 1, decimalCommas: false));
        var channel = contents.Channels.Single(one => one.Label!.Contains("EMG") || one.Label.Contains("EXG"));

        Assert.StartsWith(layout.Split(' ')[0], contents.Dialect);
        Assert.NotNull(channel.RateSource);
        Assert.Equal(channel.Unit is null, channel.UnitSource is null);
        Assert.Empty(channel.Breaks);
    }

    [Theory, MemberData(nameof(Layouts))]
    public void Refuses_a_damaged_sample_by_its_line(string layout)
    {
        var lines = Export(layout, 1, decimalCommas: false).Split('\n');
        var changed = Export(layout, 1, decimalCommas: false, change: 250).Split('\n');
        var line = Enumerable.Range(0, lines.Length).First(i => lines[i] != changed[i]);
        var place = lines[line].AsSpan().CommonPrefixLength(changed[line]);
        lines[line] = lines[line].Insert(place, "x");

        Refused(() => Open(string.Join('\n', lines), FlagsFor(layout)), "signal.txt", $"line {line + 1}");
    }

    [Theory, MemberData(nameof(Layouts))]
    public void Damage_gives_a_reading_or_our_own_error(string layout) => Fuzz(Export(layout, 2, false, length: 100));

    [Theory]
    [InlineData("# fs = 4000\n# Scale: 1 uV/bit\nn,time (s),EMG (uV),label,note\n", "{i},{s},{a},{step},\"a, b\"\n")]
    [InlineData("Unit: uV\nTime;EMG\ns;uV\n", "{clock};{a}\n")]
    [InlineData("", "  {a}.5")]
    [InlineData(",0\n", "{i},{a}.0\n")]
    public void Damage_to_general_text_gives_a_reading_or_our_own_error(string head, string row) =>
        Fuzz(head + Rows(row.TrimEnd('\n'), 60).Replace("\n", row.EndsWith('\n') ? "\n" : ""));

    // Whole numbers from OpenBCI could be counts.
    private static string FlagsFor(string layout) => layout == "OpenBCI 5" ? "uV" : "";

    private static string Export(string layout, int channels, bool decimalCommas, int length = Length, int change = -1)
    {
        var signals = Enumerable.Range(0, channels).Select(channel => Microvolts(channel, length)).ToArray();
        if (change >= 0)
        {
            signals[0][change]++;
        }
        return string.Join('\n', new DeviceExports(signals, decimalCommas).Write(layout)) + "\n";
    }

    private static void AssertChannels(Cohort cohort, int channels, int length = Length)
    {
        // Half a count of the coarsest converter, in a signal that reaches 900 uV.
        const double Tolerance = 0.025 / 900;
        Assert.Equal(channels, cohort.Count);
        foreach (var (i, recording) in cohort.Index())
        {
            Assert.Matches($"(EMG|EXG Channel) {i}", recording.Channel);
            Assert.Equal(RateHz, recording.SamplingRateHz);
            Close(Microvolts(i, length).Select(value => (double)value), recording.Samples, Tolerance);
        }
    }

    private static void Fuzz(string sound)
    {
        string[] insertions =
        [
            "\n",
            "\r",
            ",",
            ";",
            "\t",
            " ",
            "\"",
            "=",
            "#",
            "-",
            ".",
            ":",
            "[",
            "(",
            "0",
            "1e308",
            "99999999999",
            "NaN",
            "\0",
            "é",
        ];
        var random = new Random(sound.Length);
        var refused = 0;
        for (var round = 0; round < 300; round++)
        {
            var text = round % 10 == 0 ? sound[..random.Next(Math.Min(sound.Length, 600))] : sound;
            for (var change = 0; change <= round % 3; change++)
            {
                var at = random.Next(Math.Min(text.Length, 32 << random.Next(8)));
                var removed = Math.Min(text.Length - at, random.Next(4) == 0 ? random.Next(60) : random.Next(2));
                text = text.Remove(at, removed)
                    .Insert(at, random.Next(3) == 0 ? "" : random.GetItems(insertions, 1)[0]);
            }
            refused += IsRefused(text, round % 2 == 0 ? new() : Flags("4000 uV")) ? 1 : 0;
        }
        Assert.InRange(refused, 1, 299);
    }

    private static bool IsRefused(string damaged, ReadOptions options)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            using var text = new TextStream(new MemoryStream(Encoding.UTF8.GetBytes(damaged)));
            foreach (var channel in TextSignalReader.Read(text, options).Channels)
            {
                var values = channel.Decode(1).Values;
                Assert.Equal(channel.Length, values.Length);
                Assert.True(values.All(float.IsFinite));
                Assert.Equal(
                    channel.Breaks.Where(at => at > 0 && at < channel.Length).Distinct().Order(),
                    channel.Breaks
                );
            }
            return false;
        }
        catch (InputException)
        {
            return true;
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        }
    }
}
