namespace EmgLab;

/// <summary>Steps that the devices' exports share. Any of them may have been saved again by a spreadsheet.</summary>
internal static class DeviceExport
{
    /// <summary>A line that holds one thing, without the quotes and empty cells that a spreadsheet adds.</summary>
    public static string Bare(string line) => line.Trim(' ', '\t', ',', ';', '|', '"', '\u00A0');

    /// <summary>The index of the first line that passes, or -1.</summary>
    public static int FindLine(IReadOnlyList<string> lines, Predicate<string> test) =>
        lines.ToList().FindIndex(line => test(Bare(line)));

    public static bool Opens(string text, string prefix) => text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>The next line that is not blank, in a header that must go on.</summary>
    public static string NextFilled(TextStream text)
    {
        var line = NextLine(text);
        while (TextLine.IsBlank(line))
        {
            line = NextLine(text);
        }
        return line;
    }

    public static string NextLine(TextStream text) =>
        text.NextString() ?? throw new InputException("it ends before its first row of numbers");

    /// <summary>The layout of the rows that come next, and the first of them.</summary>
    public static (TextLayout Layout, string[] Cells) FirstRow(TextStream text, string? heading)
    {
        var rows = text.Ahead().Where(TextLine.IsRow);
        var first = rows.FirstOrDefault() ?? throw new InputException("it holds no rows of numbers");
        var layout = TextLayout.Detect(rows, heading);
        return (layout, layout.SplitFilled(first));
    }

    /// <summary>A number of the header that must be above 0.</summary>
    public static double Positive(string text, string what)
    {
        const double Absurd = 1e12;
        var value = NumberParser.Parse(text) ?? 0;
        return value is > 0 and < Absurd ? value : throw new InputException($"{Quote(text)} is not a possible {what}");
    }

    /// <summary>Refuses a table without rows.</summary>
    public static void RequireRows(IReadOnlyList<TextColumn> columns)
    {
        if (columns.Count == 0 || columns[0].Rows == 0)
        {
            throw new InputException("it holds no rows of numbers");
        }
    }
}
