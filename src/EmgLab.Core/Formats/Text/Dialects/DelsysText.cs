using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>
/// Delsys EMGworks and Trigno Discover. Each channel has its own rate and mostly its own time column, so slower ones
/// end higher up in the table.
/// </summary>
internal sealed partial class DelsysText : ITextDialect
{
    /// <summary>What the header says of one column. A column of times has no more than its heading.</summary>
    private sealed record Column(ColumnHeading Heading, string Label)
    {
        public StatedUnit? Unit { get; init; }
        public StatedRate? Rate { get; init; }
        public double? Points { get; init; }
    }

    public bool Recognises(IReadOnlyList<string> lines) =>
        DiscoverIndex(lines) >= 0
        || DeviceExport.FindLine(lines, line => IsLabelLine(line) || TimePair().IsMatch(line)) >= 0;

    public FileContents Read(TextStream text, IReadOnlyList<string> lines, ReadOptions options)
    {
        var discover = DiscoverIndex(lines);
        text.Skip(discover + 1);
        var (layout, header) = discover >= 0 ? ReadDiscoverHeader(text) : ReadEmgWorksHeader(text);
        // Discover lists its event markers beside the first rows.
        var columns = new TableReader(text, layout, header.Count) { IgnoresExtraCells = discover >= 0 }.Read();
        DeviceExport.RequireRows(columns);

        var findings = new TextFindings(options);
        var namesEmg = header.Exists(column => !column.Heading.NamesTime && column.Heading.NamesEmg);
        for (var i = 0; i < header.Count; i++)
        {
            var column = header[i];
            if (column.Heading.NamesTime || column.Heading.Text is "")
            {
                continue;
            }
            if (column.Unit is not null && Units.Microvolts(column.Unit.Name) is null)
            {
                findings.Add(
                    new TextSignal(column.Label, column.Unit, null).Append(columns[i].Values, 1, SignalTiming.Unknown)
                );
            }
            else if (namesEmg && !column.Heading.NamesEmg && !findings.IsAskedFor(column.Label))
            {
                findings.LeaveOutAsNotEmg(column.Label);
            }
            else if (columns[i].IsEmpty)
            {
                findings.LeaveOut($"channel {Quote(column.Label)} is empty");
            }
            else if (findings.Admits(column.Label, column.Unit?.Name))
            {
                var time = header.FindLastIndex(i, other => other.Heading.NamesTime);
                var secondsPerUnit = time < 0 ? null : header[time].Heading.SecondsPerUnit;
                findings.Add(SignalOf(column, columns[i], time < 0 ? null : columns[time], secondsPerUnit, options));
            }
        }
        return findings.ToContents(discover >= 0 ? "Delsys Trigno Discover" : "Delsys EMGworks");
    }

    private static int DiscoverIndex(IReadOnlyList<string> lines) =>
        DeviceExport.FindLine(lines, line =>
            DeviceExport.Opens(line, "Application:") && line.Contains("Trigno", StringComparison.OrdinalIgnoreCase)
        );

    private static bool IsLabelLine(string line) => LabelLine().IsMatch(line);

    private static TextSignal SignalOf(
        Column column,
        TextColumn values,
        TextColumn? times,
        double? secondsPerUnit,
        ReadOptions options
    )
    {
        values.RequireNumbers();
        var length = Math.Max(values.Values.CountToLastNumber(), times?.Values.CountToLastNumber() ?? 0);
        // Some versions fill the end of a shorter channel with zeros, times and all.
        while (times is not null && length > 1 && times.Values[length - 1] == 0 && values.Values[length - 1] == 0)
        {
            length--;
        }

        StatedRate[] stated = column.Rate is null ? [] : [column.Rate];
        var timing = times is null
            ? SignalTiming.Of(stated, options)
            : TimeAxis.Settle(times, length, secondsPerUnit, stated, options);
        var signal = new TextSignal(column.Label, column.Unit, timing.Rate) { DefaultUnit = "V" };
        if (column.Points is { } points && points != length)
        {
            signal.Warn(Invariant($"the header states {points} points, and the file has {length}"));
        }
        return signal.Append(values.Values, length, timing);
    }

    // An optional line for each channel, then one line of headings.
    private static (TextLayout, List<Column>) ReadEmgWorksHeader(TextStream text)
    {
        var labels = new List<Match>();
        var line = DeviceExport.NextFilled(text);
        while (IsLabelLine(DeviceExport.Bare(line)) || !TimeHeading().IsMatch(line))
        {
            if (LabelLine().Match(DeviceExport.Bare(line)) is { Success: true } label)
            {
                Limits.CheckChannels(labels.Count);
                labels.Add(label);
            }
            else if (TableStart.StartsWithNumbers(line))
            {
                throw new InputException($"line {text.Line}: the numbers have no line of headings above them");
            }
            line = DeviceExport.NextFilled(text);
        }

        var layout = TextLayout.Of(line);
        var columns = new List<Column>();
        foreach (var heading in layout.SplitFilled(line).Select(name => new ColumnHeading(name)))
        {
            columns.Add(EmgWorksColumn(heading, labels));
        }
        return (layout, columns);
    }

    // Takes the channel's line out of the list, as two sensors may have the same name.
    private static Column EmgWorksColumn(ColumnHeading heading, List<Match> labels)
    {
        var name = heading.Text!;
        var column = new Column(heading, name) { Unit = UnitOf(heading) };
        var bare = name.Split('[')[0].Trim();
        var index = labels.FindIndex(label =>
            label.Groups["name"].Value.Equals(bare, StringComparison.OrdinalIgnoreCase)
        );
        if (index < 0)
        {
            return column;
        }
        var stated = labels[index].Groups;
        labels.RemoveAt(index);

        const string Source = "the channel's 'Label:' line";
        var unit = stated["unit"].Value is "" ? column.Unit : new(stated["unit"].Value, Source);
        if (column.Unit is not null && Units.Microvolts(column.Unit.Name) != Units.Microvolts(unit!.Name))
        {
            throw new InputException(
                $"the file states different units: {unit} and {column.Unit}; remove the wrong one"
            );
        }
        return column with
        {
            Unit = unit,
            Rate = new(DeviceExport.Positive(stated["rate"].Value, "sampling frequency"), Source),
            Points = NumberParser.Parse(stated["points"].Value),
        };
    }

    // Lines of sensors and of their modes, the headings, and from version 1.5 on lines of rates and of intervals.
    private static (TextLayout, List<Column>) ReadDiscoverHeader(TextStream text)
    {
        var sensorLine = "";
        var line = DeviceExport.NextFilled(text);
        while (!UnitInBrackets().IsMatch(line) || DeviceExport.Bare(line).Contains("):", StringComparison.Ordinal))
        {
            var isSetting = line.Split(',', ';', '\t')[0].Contains(':');
            sensorLine = isSetting ? sensorLine : line;
            line = DeviceExport.NextFilled(text);
        }
        var layout = TextLayout.Of(line);
        var names = layout.SplitFilled(line);
        var sensors = layout.Split(sensorLine);

        string[] rates = [];
        for (line = DeviceExport.NextFilled(text); TimingCell().IsMatch(line); line = DeviceExport.NextFilled(text))
        {
            rates = line.Contains("Hz", StringComparison.OrdinalIgnoreCase) ? layout.Split(line) : rates;
        }
        text.Repeat();

        var columns = new List<Column>();
        var sensor = "";
        foreach (var (i, name) in names.Index())
        {
            sensor = sensors.ElementAtOrDefault(i) is { Length: > 0 } next ? next : sensor;
            var rate = RateInHertz().Match($"{rates.ElementAtOrDefault(i)} {name}");
            var hertz = NumberParser.Parse(rate.Groups[1].Value);
            var heading = new ColumnHeading(RateInHertz().Replace(name, "").TrimEnd(' ', '-'));
            columns.Add(
                new(heading, sensor.Length > 0 ? $"{sensor}: {heading.Text}" : name)
                {
                    Unit = UnitOf(heading),
                    Rate = hertz > 0 ? new(hertz.Value, "the channel's rate in the header") : null,
                }
            );
        }
        return (layout, columns);
    }

    private static StatedUnit? UnitOf(ColumnHeading heading) =>
        heading.Voltages.FirstOrDefault() ?? (heading.OtherUnit is { } other ? new(other, "its heading") : null);

    [GeneratedRegex(
        @"^Label: ?(?<name>.{1,200}?) Sampling frequency: ?(?<rate>\S+)(?: Number of points: ?(?<points>\S+))?"
            + @"(?: start: ?\S+)?(?: Unit: ?(?!Domain )(?<unit>\S+))?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LabelLine();

    // EMGworks names a channel "sensor: kind number".
    [GeneratedRegex(@"^X ?\[s\][ ""]*[,;\t][^,;\t]*:", RegexOptions.IgnoreCase)]
    private static partial Regex TimePair();

    [GeneratedRegex(@"(?:^|[,;\t""])X ?[\[(]", RegexOptions.IgnoreCase)]
    private static partial Regex TimeHeading();

    [GeneratedRegex(@"\((?:s|\p{L}?V|G|deg/s)\)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitInBrackets();

    [GeneratedRegex(@"[0-9] (?:Hz|s)\b")]
    private static partial Regex TimingCell();

    [GeneratedRegex(@"\(?(?<![0-9.,])([0-9][0-9.,]*) ?Hz\)?", RegexOptions.IgnoreCase)]
    private static partial Regex RateInHertz();
}
