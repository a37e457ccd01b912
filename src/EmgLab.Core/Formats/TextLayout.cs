using System.Globalization;
using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>How a text signal separates its numbers and marks decimals, worked out from all its lines.</summary>
internal sealed partial record TextLayout(char? Separator, bool DecimalComma)
{
    private static readonly char[] Padding = [' ', '\t', '"', '\u00A0'];

    public static TextLayout Detect(IReadOnlyList<string> lines, string? heading)
    {
        var first = lines[0].Trim();
        char? separator =
            first.Contains(';') ? ';'
            : first.Contains('|') ? '|'
            : first.Contains('\t') && !CommaThenSpace().IsMatch(first) ? '\t'
            : null;
        if (!lines.Any(line => line.Contains(',')))
            return new(separator, false);
        if (separator is null && CommasSeparate(lines, heading))
            return new(',', lines.Any(line => QuotedDecimalComma().IsMatch(line)));

        var fields = lines
            .SelectMany(new TextLayout(separator, true).Split)
            .Where(field => field.Contains(','))
            .ToList();
        if (
            fields.TrueForAll(Grouped().IsMatch)
            && lines.Any(line =>
                new TextLayout(separator, true).Split(line).Any(field => field.Length > 0 && !field.Contains(','))
            )
        )
            throw new InputException(
                $"{Quote(fields[0])} could hold a decimal comma or a thousands separator; save the file with decimal points and no grouping"
            );
        return new(separator, true);
    }

    public string[] Split(string line) =>
        Separator switch
        {
            null => line.Split(Padding, StringSplitOptions.RemoveEmptyEntries),
            ',' when line.Contains('"') =>
            [
                .. CsvField().Matches(line).Select(field => field.Groups[1].Value.Trim(Padding)),
            ],
            { } separator => Array.ConvertAll(line.Split(separator), field => field.Trim(Padding)),
        };

    /// <summary>Reads a number; NaN, NA and an empty field are invalid samples.</summary>
    public bool TryRead(string field, out double value)
    {
        value = double.NaN;
        if (DecimalComma && field.Contains('.'))
            return false;
        var plain = (DecimalComma ? field.Replace(',', '.') : field).Replace('\u2212', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return true;
        value = double.NaN;
        return field.ToLowerInvariant() is "" or "na" or "n/a" or "#n/a" or "inf" or "-inf";
    }

    private static bool CommasSeparate(IReadOnlyList<string> lines, string? heading)
    {
        var first = lines[0].Trim();
        if (
            QuotedDecimalComma().IsMatch(first)
            || lines.Any(line => line.Contains('.'))
            || CommaThenSpace().IsMatch(first)
        )
            return true;
        if (first.Contains(' '))
            return false;
        if (first.Count(c => c == ',') > 1 || first.EndsWith(',') || heading?.Contains(',') == true)
            return true;

        // "12,5" on every line: one number with a decimal comma, or two integers.
        if (lines.Any(line => !line.Contains(',') || OnlyADecimal().IsMatch(line)))
            return false;
        var times = lines.Select(line => TryNumber(line.Split(',')[0], out var time) ? time : double.NaN).ToArray();
        if (TimeColumn.Rises(times) && times.Distinct().Count() == times.Length)
            return true;
        throw new InputException(
            $"{Quote(first)} could be one number with a decimal comma or two columns; add a heading line or use decimal points"
        );
    }

    [GeneratedRegex(@",\s")]
    private static partial Regex CommaThenSpace();

    [GeneratedRegex("\"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\"")]
    private static partial Regex QuotedDecimalComma();

    [GeneratedRegex("(?:^|,)(\\s*\"[^\"]*\"\\s*|[^,]*)")]
    private static partial Regex CsvField();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^\s*-0,|,0[0-9]")]
    private static partial Regex OnlyADecimal();
}
