using System.Globalization;

namespace EmgLab;

/// <summary>Reads a researcher's split from a table, to look for leaks in it.</summary>
internal sealed class SplitFile(SourceFile file, Cohort cohort)
{
    private const int RowsSearchedForHeadings = 50;

    private static readonly string[] ColumnsNamingASplit = ["experiment", "model", "split"];
    private static readonly string[] ColumnsNamingAFold = ["repeat", "fold"];

    private readonly ILookup<string, Recording> byId = cohort.ToLookup(r => r.Id, StringComparer.OrdinalIgnoreCase);
    private readonly ILookup<string, Recording> byName = cohort.ToLookup(r => r.Name, StringComparer.OrdinalIgnoreCase);

    public static List<(string Split, IEnumerable<LeakReport> Folds)> Leaks(string path, Cohort cohort)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: no such file.");
        }
        var file = SourceFile.OnDisk(path);
        return file.Guard(() =>
        {
            var splits = new SplitFile(file, cohort).Read().GroupBy(entry => entry.Split);
            return splits.Select(split => (split.Key, ReportsOn(split))).ToList();
        });
    }

    private static IEnumerable<LeakReport> ReportsOn(IEnumerable<Entry> split) =>
        [.. split.GroupBy(entry => entry.Fold).Select(ReportOn)];

    private static LeakReport ReportOn(IGrouping<string, Entry> fold)
    {
        var sides = fold.ToLookup(entry => entry.Tested, entry => entry.Window);
        if (sides.Count < 2)
        {
            throw new InputException($"every fold needs both train and test rows, and {Quote(fold.Key)} has one kind");
        }
        return LeakReport.Of(seen: [.. sides[false]], test: [.. sides[true]]);
    }

    private static List<string> Lowered(SheetCells.Row row) => [.. row.Cells.Select(cell => cell.ToLowerInvariant())];

    private static bool IsHeading(SheetCells.Row row) =>
        Lowered(row).Contains("recording") && Lowered(row).Contains("part");

    private static bool HoldsData(SheetCells.Row row, List<string> headings)
    {
        var isBlank = row.Cells.All(cell => cell.Length == 0);
        return !isBlank
            && !row.Cells[0].StartsWith("# ", StringComparison.Ordinal)
            && !Lowered(row).SequenceEqual(headings);
    }

    private List<Entry> Read()
    {
        var readings = SheetCells.MayHold(file) ? SheetCells.Readings(file, out _) : [];
        foreach (var rows in readings)
        {
            if (rows.Take(RowsSearchedForHeadings).FirstOrDefault(IsHeading) is { } heading)
            {
                return EntriesOf(rows.Where(row => row.Line > heading.Line), Lowered(heading));
            }
        }
        throw new InputException("a split needs a CSV or xlsx file with the columns recording and part");
    }

    private List<Entry> EntriesOf(IEnumerable<SheetCells.Row> rows, List<string> headings)
    {
        var entries = rows.Where(row => HoldsData(row, headings)).Select(row => EntryOf(new(row, headings))).ToList();
        if (!headings.Contains("start"))
        {
            Feedback.WarnOnce(
                $"{file.FileName} has no start column, "
                    + "so each row counts as a whole recording when looking for overlap."
            );
        }
        return entries.Count > 0 ? entries : throw new InputException("it has headings and no rows");
    }

    private Entry EntryOf(Cells cells)
    {
        var window = WindowOf(cells);
        var tested = cells["part"].ToLowerInvariant() switch
        {
            "test" => true,
            "train" or "validation" => false,
            _ => throw cells.Bad("part", "must be train, validation or test"),
        };
        var split = $"{file.FileName} {cells.Joined(ColumnsNamingASplit)}".Trim();
        return new(split, cells.Joined(ColumnsNamingAFold).Trim(), tested, window);
    }

    private Window WindowOf(Cells cells)
    {
        var name = cells["recording"];
        var named = byId.Contains(name) ? byId[name] : byName[name];
        if (named.ToList() is not [var recording])
        {
            throw cells.Bad("recording", "does not name exactly one recording of the cohort");
        }
        var start = cells.Samples("start") ?? 0;
        var length = cells.Samples("length") ?? recording.Length - start;
        if (length < 1 || (long)start + length > recording.Length)
        {
            throw cells.Bad("recording", "is shorter than this window");
        }
        return new(recording, start, length);
    }

    private sealed record Entry(string Split, string Fold, bool Tested, Window Window);

    /// <summary>One row's cells by their headings. A missing one is empty.</summary>
    private sealed class Cells(SheetCells.Row row, List<string> headings)
    {
        public string this[string heading] =>
            row.Cells.ElementAtOrDefault(headings.IndexOf(heading))?.TrimStart('\'') ?? "";

        public string Joined(string[] names) => string.Join(' ', names.Select(name => this[name]));

        public InputException Bad(string heading, string cause) =>
            new($"line {row.Line}: {heading} {Quote(this[heading])} {cause}");

        public int? Samples(string heading)
        {
            var text = this[heading];
            if (text.Length == 0)
            {
                return null;
            }
            // pandas writes whole numbers as 200.0; 2.000 could be thousands, so it is refused.
            var digits = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
            return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                ? count
                : throw Bad(heading, "is not a number of samples");
        }
    }
}
