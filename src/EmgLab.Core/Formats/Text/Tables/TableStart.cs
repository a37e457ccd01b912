using System.Text;
using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>Finds the line on which the numbers begin, below any titles, settings and headings.</summary>
internal static partial class TableStart
{
    private const int MostHeaderLines = 200;
    private const int FewestRows = 3;

    /// <summary>More cells than this in a row are more likely samples than channels.</summary>
    public const int Wide = 16;

    /// <summary>The index of the first row of numbers. Refuses a file that has none.</summary>
    public static int Find(IReadOnlyList<string> lines)
    {
        var first = lines.Take(MostHeaderLines).ToList().FindIndex(StartsWithNumbers);
        var start = first >= 0 ? ExtendUpward(lines, first) : FirstLikeTheLast(lines);
        if (start < 0)
        {
            throw new InputException(lines.All(TextLine.IsBlank) ? "it is empty" : "it holds no rows of numbers");
        }
        return IsNumberedHeading(lines, start) ? start + 1 : start;
    }

    /// <summary>A title may open with a year or a date, so a number must follow the first, or nothing.</summary>
    public static bool StartsWithNumbers(string line)
    {
        const int Enough = 120;
        var text = line.AsSpan().TrimStart(" \t,;|");
        return OpeningNumbers().IsMatch(text[..Math.Min(text.Length, Enough)]);
    }

    /// <summary>True for a number, a time of day, or a word for a missing number.</summary>
    public static bool IsValue(string cell)
    {
        var bytes = Encoding.UTF8.GetBytes(cell);
        var isMissing = cell.Length > 0 && NumberParser.IsMissing(bytes);
        return NumberParser.Parse(cell) is not null || isMissing || ClockTime.Seconds(bytes) is not null;
    }

    // Rows that open with a note come before the first that opens with a number.
    private static int ExtendUpward(IReadOnlyList<string> lines, int first)
    {
        var earlier = lines.Take(first).ToList().FindIndex(line => IsRowLike(line, lines[first]));
        return earlier >= 0 ? earlier : first;
    }

    // Every row holds a time of day or a word before its second number.
    private static int FirstLikeTheLast(IReadOnlyList<string> lines)
    {
        var rows = lines.Where(TextLine.IsRow).ToList();
        // The very last row may be a total, or cut short.
        var model = rows.Count > FewestRows ? rows[^2] : rows.LastOrDefault("");
        var layout = TextLayout.Of(model);
        var values = layout.Split(model).Where(IsValue).ToList();
        var isProse = layout.Separator is null && !values.Exists(value => value.Contains(':'));
        if (values.Count == 0 || isProse || (rows.Count < FewestRows && values.Count < Wide))
        {
            return -1;
        }
        return lines.Take(MostHeaderLines).ToList().FindIndex(line => IsRowLike(line, model));
    }

    private static bool IsRowLike(string line, string model)
    {
        var layout = TextLayout.Of(model);
        var cells = layout.Split(line);
        var modelCells = layout.Split(model);
        var isLong = TextStream.IsCut(line);
        if (!TextLine.IsRow(line) || cells.Length < 2 || (cells.Length != modelCells.Length && !isLong))
        {
            return false;
        }
        var compared = cells.Zip(modelCells).SkipLast(isLong ? 1 : 0).Where(pair => IsValue(pair.Second)).ToList();
        return compared.Count > 0 && compared.TrueForAll(pair => IsValue(pair.First));
    }

    // pandas heads unnamed columns 0, 1, 2, with an empty cell over its index.
    private static bool IsNumberedHeading(IReadOnlyList<string> lines, int start)
    {
        const int RowsCompared = 32;
        if (!lines[start].TrimStart(',', ';', '\t', '"').StartsWith('0') || lines.Take(start).Any(TextLine.IsRow))
        {
            return false;
        }
        var layout = TextLayout.Of(lines[start].Contains('\t') ? $"x{lines[start]}" : lines[start]);
        var cells = layout.SplitFilled(lines[start]);
        var names = cells is ["", ..] ? cells[1..] : cells;
        var below = lines.Skip(start + 1).Where(TextLine.IsRow).Take(RowsCompared).Select(layout.Split).ToList();
        if (below.Count == 0 || !names.SequenceEqual(Enumerable.Range(0, names.Length).Select(i => Invariant($"{i}"))))
        {
            return false;
        }
        if (names.Length < cells.Length)
        {
            return below[0][0].Length > 0;
        }

        // Where whole numbers are written 793.0, a bare 0 is no sample.
        var firstCells = below.Select(row => row.FirstOrDefault(""));
        var writesPointZero = firstCells.Any(cell => cell.EndsWith(".0", StringComparison.Ordinal));
        var allHaveDecimals = below.SelectMany(row => row).All(cell => cell.Contains('.'));
        var onlyChanceWouldMatch = names.Length > 2 && below.Count == RowsCompared;
        return onlyChanceWouldMatch || (allHaveDecimals && writesPointZero);
    }

    // Two numbers may touch. The pattern sees only the start of a line, which bounds its backtracking.
    [GeneratedRegex(
        """^[\s",;|]*(?:[-+\u2212]?[.,]?[0-9][0-9.,]*(?:e[-+]?[0-9]+)?|nan)"""
            + """(?:[\s",;|]+(?:[-+\u2212]?[.,]?[0-9]|nan|$)|-[0-9]{3,}\.|$)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OpeningNumbers();
}
