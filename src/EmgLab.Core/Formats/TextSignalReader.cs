using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>Numbers as text: one row, one column, or time and values. Headings may give the units, and a comment the rate.</summary>
internal static partial class TextSignalReader
{
    private const int MostHeadingLines = 200;

    public static FileContents Read(SourceFile file, ReadOptions options) => new("text", Channels(file));

    private static IReadOnlyList<Channel> Channels(SourceFile file)
    {
        var lines = TextDecoding.Lines(file.ReadAll(Limits.TextBytes));
        var first = Array.FindIndex(lines, 0, Math.Min(lines.Length, MostHeadingLines), line =>
            StartsWithNumber().IsMatch(line)
        );
        if (first < 0)
            throw new InputException(
                lines.All(string.IsNullOrWhiteSpace) ? "it is empty" : "it holds no rows of numbers"
            );
        var preamble = lines[..first].Where(line => !IsBlank(line)).ToList();
        var rows = Enumerable
            .Range(first, lines.Length - first)
            .Where(i =>
                !IsBlank(lines[i]) && lines[i].TrimStart()[0] is not ('#' or '%')
                || lines[i].StartsWith("#N/A", StringComparison.Ordinal)
            )
            .ToList();
        var layout = TextLayout.Detect([.. rows.Select(i => lines[i])], preamble.LastOrDefault());
        var (rate, unit) = (
            StatedRate(preamble),
            preamble.Select(line => UnitComment().Match(line)).FirstOrDefault(m => m.Success)?.Groups[1].Value
        );

        var columns = Columns(lines, rows, layout, out var leading);
        if (rows.Count == 1)
            return [Channel.Of(null, rate, unit, columns.Select(column => column[0]).ToArray())];
        var headings = Headings(preamble.LastOrDefault(), layout, leading, columns.Count);
        if (
            headings is not null
            && Headings(preamble.SkipLast(1).LastOrDefault(), layout, leading, columns.Count) is [_, _, ..] above
            && TimeHeading().IsMatch(above[0])
        )
            headings = WithUnitsRow(above, headings, layout, Array.LastIndexOf(lines, preamble[^1], first) + 1);
        var channels = Enumerable.Range(0, columns.Count).ToList();
        if (
            columns.Count > 1
            && headings is not null
            && RowNumberHeading().IsMatch(headings[0])
            && TimeColumn.Rises(columns[0])
        )
            channels.RemoveAt(0);

        var time = channels
            .Where(i => headings is not null && TimeHeading().IsMatch(headings[i]))
            .DefaultIfEmpty(-1)
            .First();
        if (time < 0 && channels.Count > 1 && (headings is null || TimeColumn.Rises(columns[channels[0]])))
            time = channels[0];
        if (time >= 0)
        {
            if (
                headings is null
                && columns[time].Zip(columns[time].Skip(1)).Count(pair => pair.Second < pair.First) > rows.Count / 10
            )
                throw new InputException(
                    $"it has {columns.Count} columns and the first is not time; add a heading line that names the channels"
                );
            rate = TimeColumn.Rate(columns[time], SecondsPerUnit(headings?[time]), row => $"line {rows[row] + 1}")
                ?? rate;
            channels.Remove(time);
        }
        if (channels.Count == 0)
            throw new InputException("it holds times and no values");
        return [.. channels.Select(i => Channel.Of(headings?[i], rate, UnitIn(headings?[i]) ?? unit, columns[i]))];
    }

    private static List<double[]> Columns(string[] lines, List<int> rows, TextLayout layout, out int leading)
    {
        // Spreadsheets pad rows with empty cells on either side.
        var model = layout.Split(lines[rows[0]]);
        leading = Array.FindIndex(model, field => field.Length > 0);
        var width =
            rows.Take(100).Max(row => Array.FindLastIndex(layout.Split(lines[row]), field => field.Length > 0))
            + 1
            - leading;
        if (rows.Count > 1)
            width = Math.Min(width, model.Length - leading);
        if (rows.Count > 1)
            Limits.CheckChannels(width);
        if ((long)width * rows.Count > lines.Sum(line => line.Length + 1L))
            throw new InputException($"line {rows[0] + 1} has {width} values, but most lines have fewer");

        var columns = Enumerable.Range(0, width).Select(_ => new double[rows.Count]).ToList();
        for (var row = 0; row < rows.Count; row++)
        {
            var (number, fields) = (rows[row] + 1, layout.Split(lines[rows[row]]));
            if (
                fields.Length < leading + width
                || fields.Skip(leading + width).Concat(fields.Take(leading)).Any(field => field.Length > 0)
            )
                throw new InputException(
                    $"line {number}: {Quote(lines[rows[row]])} does not have {Count(width, "value")}, as line {rows[0] + 1} has"
                );
            for (var c = 0; c < width; c++)
                if (!layout.TryRead(fields[leading + c], out columns[c][row]))
                    throw new InputException(
                        $"line {number}{(rows.Count == 1 ? $", value {c + 1}" : "")}: {Quote(fields[leading + c])} is not a number"
                    );
        }
        return columns;
    }

    private static string[]? Headings(string? line, TextLayout layout, int leading, int count)
    {
        if (line is null)
            return null;
        var text = line.TrimStart('#', '%', ' ');
        if (count == 1 && layout.Separator is null)
            return [text.Trim().Trim('"')];
        var names = layout.Separator is null
            ? [.. SpacedHeading().Matches(text).Select(name => name.Value)]
            : layout.Split(text)[Math.Min(leading, layout.Split(text).Length)..];
        return names.Length >= count && names.Skip(count).All(name => name.Length == 0) && names[count - 1].Length > 0
            ? names[..count]
            : null;
    }

    // A line between the headings and the numbers gives the units, or is a damaged first row.
    private static string[] WithUnitsRow(string[] names, string[] units, TextLayout layout, int line)
    {
        if (units.Any(field => layout.TryRead(field, out var value) && double.IsFinite(value)))
            throw new InputException(
                $"line {line}: {Quote(string.Join(' ', units))} is neither a row of numbers nor one of units"
            );
        return
        [
            .. names.Zip(units, (name, unit) =>
                unit.Trim('(', ')', '[', ']', '-', '\'') is { Length: > 0 } bare
                && !name.Contains(bare + ")", StringComparison.Ordinal)
                    ? $"{name} ({bare})"
                    : name
            ),
        ];
    }

    private static bool IsBlank(string line) => line.AsSpan().TrimStart(" \t,;\"\u00A0").IsEmpty;

    private static string? UnitIn(string? heading) =>
        heading is not null
        && UnitSuffix().Match(heading) is { Success: true } suffix
        && suffix.Groups[1].Value is var unit
        && (
            Units.Microvolts(unit) is not null && (unit.Length > 1 || suffix.Index > 0)
            || heading.TrimEnd()[^1] is ')' or ']' && suffix.Index > 0
        )
            ? unit
            : null;

    private static double? SecondsPerUnit(string? heading) =>
        UnitSuffix().Match(heading ?? "").Groups[1].Value.ToLowerInvariant() switch
        {
            "s" or "sec" or "secs" or "seconds" => 1,
            "ms" or "msec" or "milliseconds" => 1e-3,
            "us" or "µs" or "μs" or "microseconds" => 1e-6,
            _ => null,
        };

    private static double? StatedRate(List<string> preamble) =>
        preamble.Select(line => RateComment().Match(line)).FirstOrDefault(match => match.Success) is { } found
        && TryNumber(found.Groups[1].Value, out var rate)
            ? rate * (found.Groups[2].Success ? 1000 : 1)
            : null;

    // A title may open with a year or a date, so the whole first field must look like a number and the rest hold no word.
    [GeneratedRegex(
        """^[\s",;|]*(?:[-+\u2212]?[.,]?[0-9][0-9.,]*(?:e[-+]?[0-9]+)?|nan)(?:[\s",;|]+(?:[-+\u2212]?[.,]?[0-9]|nan|$)|$)""",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex StartsWithNumber();

    [GeneratedRegex(@"^(t|time|times|timestamp|zeit|seconds|sec|ms|elapsed)(\b|_)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeHeading();

    [GeneratedRegex(@"^(|n|i|index|sample|samples|row|no\.?)$", RegexOptions.IgnoreCase)]
    private static partial Regex RowNumberHeading();

    [GeneratedRegex(@"(?:^|[\s_(\[/])([^\s_()\[\]/]{1,12})[)\]]?\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex UnitSuffix();

    [GeneratedRegex("""[^\s"]+(?:\s[(\[][^)\]]{0,20}[)\]])?""")]
    private static partial Regex SpacedHeading();

    [GeneratedRegex(
        @"\b(?:fs|rate|sampling[ _]?(?:rate|frequency))\s*[:=]\s*([0-9]+(?:\.[0-9]+)?)\s*(?:(k)?Hz|$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RateComment();

    [GeneratedRegex(@"\bunits?\s*[:=]\s*([^\s,;]+)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitComment();
}
