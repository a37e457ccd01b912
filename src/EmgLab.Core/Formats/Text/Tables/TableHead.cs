using System.Text;
using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>The lines above a table, sorted into its headings and the header above those.</summary>
internal sealed partial class TableHead
{
    private readonly TextLayout layout;
    private readonly List<string> lines;

    /// <summary>Reads the lines above the numbers in the light of the first rows' cells.</summary>
    public TableHead(IReadOnlyList<string> above, TextLayout layout, IReadOnlyList<string[]> rows)
    {
        this.layout = layout;
        lines = [.. above.Where(line => !TextLine.IsBlank(line) && !line.StartsWith("sep=", StringComparison.Ordinal))];
        var filledWidth = rows.Max(cells => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1);
        Width = Math.Max(1, Math.Min(filledWidth, rows[0].Length));
        if (lines.Count == 0)
        {
            return;
        }

        var lastLine = above.ToList().FindLastIndex(line => !TextLine.IsBlank(line)) + 1;
        if (IsDamagedRow())
        {
            throw new InputException($"line {lastLine}: {Quote(lines[^1])} is neither a row of numbers nor a heading");
        }
        var leadingEmpty = rows.Min(cells => Math.Max(0, Array.FindIndex(cells, cell => cell.Length > 0)));
        if (Width - leadingEmpty == 1 && !NamesMoreColumns(lines[^1]))
        {
            ReadLoneHeading();
        }
        else
        {
            ReadHeadings(widestRow: rows.Max(cells => cells.Length));
        }
    }

    /// <summary>The count of columns.</summary>
    public int Width { get; private set; }

    /// <summary>One for each column, or null for a table without headings.</summary>
    public string?[]? Names { get; private set; }

    /// <summary>The titles and settings above the headings.</summary>
    public IReadOnlyList<string> Header => lines;

    private bool NamesMoreColumns(string line) =>
        layout.Separator is not null
        && CellsOf(line).Count(name => name.Length > 0) > 1
        && !HeaderFacts.IsSetting(line);

    private void ReadLoneHeading()
    {
        var name = lines[^1].TrimStart('#', '%').Trim(' ', '\t', '"', ',', ';');
        var isSetting = HeaderFacts.IsSetting(name);
        // "Channel 1: 2nd site (mV)" looks like a setting, but its unit heads the column.
        var endsInUnit = name is [.., ')' or ']'] && new ColumnHeading(name).Voltages.Count > 0;
        if (isSetting && !endsInUnit)
        {
            return;
        }
        Names = new string?[Width];
        Names[^1] = name;
        if (!isSetting)
        {
            lines.RemoveAt(lines.Count - 1);
        }
    }

    private void ReadHeadings(int widestRow)
    {
        var last = CellsOf(lines[^1]);
        var before = lines.Count > 1 ? CellsOf(lines[^2]) : [];
        if (IsUnitsRow(last, before) && Fit(before, widestRow) is { } above)
        {
            Names = [.. above.Select((name, i) => WithUnit(name, last.ElementAtOrDefault(i) ?? ""))];
            lines.RemoveRange(lines.Count - 2, 2);
        }
        else if (Fit(last, widestRow) is { } names)
        {
            Names = names;
            lines.RemoveAt(lines.Count - 1);
        }
        Width = Names?.Length ?? Width;
    }

    // The names, one for each column, or null when the line is no heading of this table.
    private string[]? Fit(string[] names, int widestRow)
    {
        if (names.Length == 0 || IsSetting(names))
        {
            return null;
        }
        if (names.Length == Width)
        {
            return names;
        }
        if (names.Length > Width)
        {
            // A column of notes may stay empty in the first rows.
            var couldBeFilledLater = names.Length <= widestRow || new ColumnHeading(names[0]).NamesTime;
            return layout.Separator is not null && couldBeFilledLater ? names : null;
        }
        // R gives its row names no heading.
        var leavesOutFirst = names.Length == Width - 1 && new ColumnHeading(names[^1]).Voltages.Count > 0;
        return leavesOutFirst ? ["", .. names] : null;
    }

    // "Unit: mV" can have as many cells as the table has columns.
    private static bool IsSetting(string[] cells)
    {
        if (cells.Any(IsTimeOrEmg))
        {
            return false;
        }
        var isNameAndValue = cells.Length <= 2 || cells[0].EndsWith(':') || cells.Any(cell => cell.Contains('='));
        return isNameAndValue && HeaderFacts.IsSetting(string.Join(';', cells));
    }

    private string[] CellsOf(string line)
    {
        var text = line.TrimStart('#', '%', ' ');
        if (layout.Separator is not null)
        {
            return layout.SplitFilled(text);
        }
        // Names with spaces in them are told apart by quotes, by wider gaps, or by the units that end them.
        Regex[] ways = [WordWithUnit(), QuotedName(), NameBetweenWideGaps(), NameUpToUnit()];
        var readings = ways.Select(way => way.Matches(text).Select(name => name.Value.Trim(' ', '"')).ToArray());
        return readings.FirstOrDefault(names => names.Length == Width) ?? readings.First();
    }

    private static bool IsUnitsRow(string[] cells, string[] above)
    {
        var bare = Array.ConvertAll(cells, Bare);
        var hasAUnit = bare.Any(cell => Units.Microvolts(cell) is not null || Units.Seconds(cell) is not null);
        var hasAName = bare.Where(cell => Units.Seconds(cell) is null).Any(IsTimeOrEmg);
        if (above.Length < 2 || hasAName || above.Any(TableStart.IsValue))
        {
            return false;
        }
        return hasAUnit || new ColumnHeading(above[0]).NamesTime;
    }

    private static bool IsTimeOrEmg(string name) =>
        new ColumnHeading(name) is { NamesTime: true } or { NamesEmg: true };

    private static string Bare(string unit) => unit.Trim('(', ')', '[', ']', '-', '\'');

    private static string WithUnit(string name, string unit)
    {
        var bare = Bare(unit);
        return bare.Length == 0 || name.Contains(bare + ")", StringComparison.Ordinal) ? name : $"{name} ({bare})";
    }

    // A first row with a bad cell must not pass for the headings, which would lose a sample and the true names.
    private bool IsDamagedRow()
    {
        var cells = layout.SplitFilled(lines[^1]);
        var numbers = cells.Count(cell => NumberParser.Parse(cell) is not null);
        if (cells.Any(cell => TextLine.IsSpreadsheetError(Encoding.UTF8.GetBytes(cell))))
        {
            return true;
        }
        if (Width == 1)
        {
            return NumberWithDirt().IsMatch(lines[^1]);
        }
        if (numbers == 0 || cells.Length != Width || !TextLine.IsRow(lines[^1]))
        {
            return false;
        }
        var above = lines.Count > 1 ? CellsOf(lines[^2]).Select(name => new ColumnHeading(name)).ToList() : [];
        var isBelowHeadings = above.Count == Width && above.Exists(name => name.NamesTime || name.DeclaresSignal);
        var namesTime = cells.Any(cell => new ColumnHeading(cell).NamesTime);
        return (isBelowHeadings && !namesTime && !HeaderFacts.IsSetting(lines[^1]))
            || cells.Any(NumberWithDirt().IsMatch);
    }

    [GeneratedRegex(@"^\s*[-+]?[0-9]+(?:[.,][0-9]+)?\s?(?:[*?!~x]|\p{L}?V)\s*$")]
    private static partial Regex NumberWithDirt();

    [GeneratedRegex("""[^\s"]+(?:\s[(\[][^)\]]{0,20}[)\]])?""")]
    private static partial Regex WordWithUnit();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex QuotedName();

    [GeneratedRegex(@"\S+(?: \S+)*")]
    private static partial Regex NameBetweenWideGaps();

    [GeneratedRegex(@"[^\s)\]][^)\]]*(?:[)\]]|$)")]
    private static partial Regex NameUpToUnit();
}
