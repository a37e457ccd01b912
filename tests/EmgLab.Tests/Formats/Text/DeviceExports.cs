using System.Globalization;

namespace EmgLab.Tests;

/// <summary>Writes signals of whole microvolts, at 4000 Hz, as each device does. Channel i is named "EMG i".</summary>
internal sealed class DeviceExports(int[][] signals, bool decimalCommas)
{
    private readonly CultureInfo culture = new("")
    {
        NumberFormat = { NumberDecimalSeparator = decimalCommas ? "," : "." },
    };

    /// <summary>The layouts that <see cref="Write"/> knows. Each starts with the name of its dialect.</summary>
    public static string[] Layouts { get; } =
    [
        "Natus sweeps",
        "Natus wrapped",
        "LabChart timed",
        "LabChart untimed",
        "BIOPAC untimed",
        "BIOPAC timed",
        "Delsys EMGworks",
        "Delsys Discover",
        "Vicon",
        "OpenBCI 4",
        "OpenBCI 5",
        "OpenSignals",
    ];

    private string Separator => decimalCommas ? ";" : ",";

    private IEnumerable<int> Channels => Enumerable.Range(0, signals.Length);

    private IEnumerable<int> Samples => Enumerable.Range(0, signals[0].Length);

    public IEnumerable<string> Write(string layout) =>
        layout switch
        {
            "Natus sweeps" => Natus(valuesInALine: int.MaxValue),
            "Natus wrapped" => Natus(valuesInALine: 30),
            "LabChart timed" => LabChart(timed: true),
            "LabChart untimed" => LabChart(timed: false),
            "BIOPAC untimed" => Biopac(timed: false),
            "BIOPAC timed" => Biopac(timed: true),
            "Delsys EMGworks" => EmgWorks(),
            "Delsys Discover" => Discover(),
            "Vicon" => Vicon(),
            "OpenBCI 4" => OpenBci(withHeadings: false),
            "OpenBCI 5" => OpenBci(withHeadings: true),
            _ => OpenSignals(),
        };

    private string Number(double value, string format = "R") => value.ToString(format, culture);

    private string Each(string separator, Func<int, string> cell) => string.Join(separator, Channels.Select(cell));

    private IEnumerable<string> Natus(int valuesInALine)
    {
        const int SweepLength = 100;
        yield return "; Viking";
        yield return "[1 - Test]";
        foreach (var c in Channels)
        {
            yield return $"[1.{c + 1} - Channel]";
            yield return $"Master Anatomy=EMG {c}";
            yield return $"Sampling Frequency(kHz)={Number(48, "F3")}";
            yield return $"Subsampled(kHz)={Number(4, "F3")}";
            yield return "Sweep Duration(ms)=25";
            foreach (var (s, sweep) in signals[c].Chunk(SweepLength).Index())
            {
                var lines = sweep.Select(value => Number(value / 1e3, "F3")).Chunk(valuesInALine);
                var values = string.Join(",/\n", lines.Select(line => string.Join(',', line)));
                yield return $"[1.{c + 1}.{s + 1} - Trace Data]";
                yield return $"Sweep  Data(mV)<{sweep.Length}>={values}";
            }
        }
    }

    private IEnumerable<string> LabChart(bool timed)
    {
        yield return $"Interval=\t{Number(0.00025)} s";
        yield return "TimeFormat=\tStartOfBlock";
        yield return $"ChannelTitle=\tGrip\t{Each("\t", c => $"EMG {c}")}";
        yield return $"Range=\t10 V\t{Each("\t", c => c % 2 == 0 ? $"{Number(2, "F3")} mV" : "10 V")}";
        yield return $"UnitName=\tN\t{Each("\t", c => c % 2 == 0 ? "*" : "µV")}";
        foreach (var i in Samples)
        {
            var time = timed ? $"{Number(i / 4000.0)}\t" : "";
            var values = Each("\t", c => Number(signals[c][i] / (c % 2 == 0 ? 1e3 : 1)));
            yield return $"{time}{Number(1.5)}\t{values}{(i % 90 == 0 ? "\t#* needle moved, 2 mm" : "")}";
        }
    }

    private IEnumerable<string> Biopac(bool timed)
    {
        var gap = timed ? Separator : "\t";
        yield return "visit 2.acq";
        yield return $"{Number(0.25)} msec/sample";
        yield return $"{signals.Length + 1} channels";
        yield return Each("\n", c => $"EMG {c}\nVolts");
        yield return "Clench Force\nkg";
        yield return $"{(timed ? "min" + gap : "")}{Each(gap, c => $"CH{c + 1}")}{gap}CH40{gap}";
        var length = $"{signals[0].Length}{(timed ? " samples" : "")}{gap}";
        yield return (timed ? gap : "") + Each("", _ => length) + length;
        foreach (var i in Samples)
        {
            var time = timed ? Number(i / 240_000.0, "G6") + gap : "";
            yield return $"{time}{Each(gap, c => Number(signals[c][i] / 1e6))}{gap}3{gap}";
        }
    }

    private IEnumerable<string> EmgWorks()
    {
        string Label(string name, double hertz, int points, string unit) =>
            $"Label: {name} Sampling frequency: {Number(hertz, "e6")} Number of points: {points} "
            + $"start: {Number(0, "e6")} Unit: {unit} Domain Unit: s\nSystem gain: {Number(300, "e6")}";

        yield return Label("Calf: ACC.X 1", 200, signals[0].Length / 20, "g");
        yield return Each("\n", c => Label($"Calf: EMG {c}", 4000, signals[0].Length, "V"));
        yield return $"X[s]{Separator}\"Calf: ACC.X 1\"{Each("", c => $"{Separator}X[s]{Separator}\"Calf: EMG {c}\"")}";
        foreach (var i in Samples)
        {
            var slow = i < signals[0].Length / 20 ? $"{Number(i / 200.0)}{Separator}1" : Separator;
            yield return slow
                + Each("", c => $"{Separator}{Number(i / 4000.0)}{Separator}{Number(signals[c][i] / 1e6)}");
        }
    }

    private IEnumerable<string> Discover()
    {
        var gap = Separator + " ";
        yield return $"Application:{gap}Trigno Discover (2.1.0.7)";
        yield return $"Date/Time:{gap}2021/03/04 09:15:00";
        yield return $"Collection Length (seconds):{gap}{Number(0.1)}";
        yield return Each(gap + gap, c => $"Avanti Sensor {c} (7592{c})");
        yield return Each(gap + gap, _ => "sensor mode: 65");
        yield return Each(gap, c => $"EMG {c} Time Series (s){gap}EMG {c} (mV)")
            + $"{gap}ACC X Time Series (s){gap}ACC X (G)";
        yield return Each(gap, _ => $"{gap}{Number(4000, "F4")} Hz") + $"{gap}{gap}200 Hz";
        yield return Each(gap, _ => $"{gap}{Number(0.00025)} s")
            + $"{gap}{gap}{Number(0.005)} s{gap}{gap}Type{gap}Name";
        foreach (var i in Samples)
        {
            var slow = i < signals[0].Length / 20 ? $"{Number(i / 200.0)}{gap}1" : gap;
            var fast = Each(gap, c => $"{Number(i / 4000.0)}{gap}{Number(signals[c][i] / 1e3)}");
            yield return $"{fast}{gap}{slow}{gap}{(i == 0 ? $"{gap}General{gap}E1" : "")}";
        }
    }

    private IEnumerable<string> Vicon()
    {
        string Line(string commas) => commas.Replace(",", Separator, StringComparison.Ordinal);
        yield return Line("Events\n100\nSubject,Context,Name,Time (s)\nP1,Left,Foot Strike,1\n");
        yield return Line("Devices\n4000\n,,Plate - Force,Plate - Raw,Wireless - Voltage");
        yield return Line($"Frame,Sub Frame,Fz,Pin 1,{Each(",", c => $"EMG {c}")}\n,,N,V,{Each(",", _ => "V")}");
        foreach (var i in Samples)
        {
            yield return Line($"{i / 40 + 7},{i % 40},700,2,") + Each(Separator, c => Number(signals[c][i] / 1e6));
        }
        yield return Line("\nTrajectories\n100\n,,P1:LASI\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n7,0,1,2,3");
    }

    private IEnumerable<string> OpenBci(bool withHeadings)
    {
        var gap = Separator + " ";
        yield return $"%OpenBCI Raw EEG Data\n%Number of channels = {signals.Length}\n%Sample Rate = 4000.0 Hz";
        string[] others = ["Accel Channel 0", "Timestamp", "Timestamp (Formatted)"];
        yield return withHeadings
            ? $"Sample Index{gap}{Each(gap, c => $"EXG Channel {c}")}{gap}{string.Join(gap, others)}"
            : "%Other Columns = EEG data in microvolts followed by Accel Data (in G) interleaved with Aux Data";
        foreach (var i in Samples)
        {
            var values = Each(gap, c => Number(signals[c][i], "F2"));
            var clocks = $"{1614849300000 + i / 4}{gap}09:15:00.{i / 40:00}0";
            yield return $"{i % 256}{gap}{values}{gap}{Number(0.5)}{gap}{clocks}";
        }
    }

    // Sixteen bits span 3 mV.
    private IEnumerable<string> OpenSignals()
    {
        yield return "# OpenSignals Text File Format. Version 1";
        yield return "# {\"00:07:80\": {\"device\": \"biosignalsplux\", \"sampling rate\": 4000, "
            + $"\"column\": [\"nSeq\", \"DI\", \"CH0\", {Each(", ", c => $"\"CH{c + 1}\"")}], "
            + $"\"label\": [\"Heart\", {Each(", ", c => $"\"EMG {c}\"")}], "
            + $"\"sensor\": [\"ECG\", {Each(", ", _ => "\"EMG\"")}], \"resolution\": [16, {Each(", ", _ => "16")}]}}}}";
        yield return "# EndOfHeader";
        foreach (var i in Samples)
        {
            var counts = Each("\t", c => Number(Math.Round(32768 + signals[c][i] * 65536 / 3000.0)));
            yield return $"{i}\t0\t32000\t{counts}\t";
        }
    }
}
