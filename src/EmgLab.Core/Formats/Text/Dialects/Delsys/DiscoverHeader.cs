using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>
/// The header of Trigno Discover: settings, lines of sensors and of their modes, the headings, and in later versions
/// lines of rates and of intervals.
/// </summary>
internal static partial class DiscoverHeader
{
    public static bool Opens(string line) =>
        DeviceExport.Opens(line, "Application:") && line.Contains("Trigno", StringComparison.OrdinalIgnoreCase);

    public static (TextLayout Layout, List<DelsysColumn> Columns) Read(TextStream text)
    {
        var sensorLine = "";
        var line = DeviceExport.NextFilled(text);
        while (IsSetting(line) || !UnitInBrackets().IsMatch(line))
        {
            sensorLine = IsSetting(line) ? sensorLine : line;
            line = DeviceExport.NextFilled(text);
        }
        var layout = TextLayout.Of(line);
        var sensors = layout.Split(sensorLine);
        var rates = layout.Split(ReadRateLine(text));

        // A sensor is named above its first column only.
        var columns = new List<DelsysColumn>();
        var sensor = "";
        foreach (var (i, name) in layout.SplitFilled(line).Index())
        {
            sensor = sensors.ElementAtOrDefault(i) is { Length: > 0 } next ? next : sensor;
            columns.Add(ColumnOf(sensor, name, rates.ElementAtOrDefault(i)));
        }
        return (layout, columns);
    }

    private static bool IsSetting(string line) => line.Split(',', ';', '\t')[0].Contains(':');

    // Empty where the rates are part of the headings.
    private static string ReadRateLine(TextStream text)
    {
        var rateLine = "";
        var line = DeviceExport.NextFilled(text);
        while (RateOrInterval().IsMatch(line))
        {
            rateLine = RateInHertz().IsMatch(line) ? line : rateLine;
            line = DeviceExport.NextFilled(text);
        }
        text.Repeat();
        return rateLine;
    }

    private static DelsysColumn ColumnOf(string sensor, string name, string? rateCell)
    {
        var hertz = NumberParser.Parse(RateInHertz().Match($"{rateCell} {name}").Groups[1].Value);
        var kind = new ColumnHeading(RateInHertz().Replace(name, "").TrimEnd(' ', '-'));
        return new(sensor.Length > 0 ? $"{sensor}: {kind.Text}" : name, kind, DelsysColumn.UnitsIn(kind))
        {
            Rate = hertz > 0 ? new(hertz.Value, "the channel's rate in the header") : null,
        };
    }

    [GeneratedRegex(@"\((?:s|\p{L}?V|G|deg/s)\)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitInBrackets();

    [GeneratedRegex(@"[0-9] (?:Hz|s)\b")]
    private static partial Regex RateOrInterval();

    [GeneratedRegex(@"\(?(?<![0-9.,])([0-9][0-9.,]*) ?Hz\)?", RegexOptions.IgnoreCase)]
    private static partial Regex RateInHertz();
}
