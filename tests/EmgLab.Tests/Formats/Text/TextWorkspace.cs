using System.Globalization;
using System.Text;

namespace EmgLab.Tests;

/// <summary>Invented signals, and ways to write them as text and read them back.</summary>
public abstract class TextWorkspace : Workspace
{
    protected const int Length = 400;
    protected const double RateHz = 4000;

    /// <summary>Whole microvolts, which every unit prints exactly.</summary>
    protected static int[] Microvolts(int channel, int length = Length)
    {
        var random = new Random(channel);
        return [.. Enumerable.Range(0, length).Select(_ => random.Next(-900, 900))];
    }

    /// <summary>
    /// A line for each sample. In <paramref name="row"/>, {i} is its number; {s}, {ms}, {min} and {clock} its time;
    /// {a} and {b} two signals in microvolts; {amV}, {bmV} and {aV} those in other units; {step} a label.
    /// </summary>
    protected static string Rows(string row, int length = Length)
    {
        var a = Microvolts(0, length);
        var b = Microvolts(1, length);
        var text = new StringBuilder();
        for (var i = 0; i < length; i++)
        {
            var clock = new TimeOnly(23, 59, 59, 950).Add(TimeSpan.FromMicroseconds(250 * i));
            var values = new Dictionary<string, object>
            {
                ["i"] = i,
                ["s"] = i / RateHz,
                ["ms"] = i / 4.0,
                ["min"] = i / RateHz / 60,
                ["clock"] = clock.ToString("HH:mm:ss.fffff", CultureInfo.InvariantCulture),
                ["a"] = a[i],
                ["b"] = b[i],
                ["amV"] = a[i] / 1e3,
                ["bmV"] = b[i] / 1e3,
                ["aV"] = a[i] / 1e6,
                ["step"] = i / 100,
            };
            var line = row;
            foreach (var (name, value) in values)
            {
                line = line.Replace($"{{{name}}}", Text.Invariant($"{value}"), StringComparison.Ordinal);
            }
            text.Append(line).Append('\n');
        }
        return text.ToString();
    }

    /// <summary>Reads flags written as "4000 uV Biceps", each part optional.</summary>
    protected static ReadOptions Flags(string flags)
    {
        var options = new ReadOptions();
        foreach (var flag in flags.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (flag is "uV" or "mV" or "V")
            {
                options = options with { Unit = flag };
            }
            else if (Text.TryNumber(flag, out var hertz) && hertz > 10)
            {
                options = options with { RateHz = hertz };
            }
            else
            {
                options = options with { Channel = flag };
            }
        }
        return options;
    }

    protected static void AssertSignal(int channel, Recording recording, double rateHz = RateHz, int length = Length)
    {
        Assert.Equal(rateHz, recording.SamplingRateHz);
        Close(Microvolts(channel, length).Select(value => (double)value), recording.Samples, 1e-6);
    }

    protected static Cohort OpenFile(string path, string flags = "") =>
        new Listener().While(() => Cohort.Open(path, Flags(flags)));

    protected Cohort Open(string text, string flags = "") => OpenFile(Write("signal.txt", text), flags);

    private protected FileContents Contents(string text, string flags = "") =>
        TextSignalReader.Read(SourceFile.OnDisk(Write("signal.txt", text)), Flags(flags));
}
