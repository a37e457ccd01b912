using System.Globalization;

namespace EmgLab.Papers;

/// <summary>
/// A researcher's split as a table: <c>recording</c> and <c>part</c>, optionally <c>fold</c>, and <c>start</c> and <c>length</c> in the file's samples.
/// Our own <c>splits.csv</c> is such a table.
/// </summary>
internal static class OwnSplit
{
    private static readonly string[] Names = ["experiment", "model", "split"],
        FoldKeys = ["repeat", "fold"];

    private sealed record Row(string Split, string Fold, bool Tested, Window Window);

    public static List<(string Split, IEnumerable<LeakReport> Folds)> Leaks(string path, Cohort cohort)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file.");
        var file = SourceFile.OnDisk(path);
        return file.Guard(() =>
            Read(file, cohort)
                .GroupBy(row => row.Split)
                .Select(split =>
                    (
                        split.Key,
                        (IEnumerable<LeakReport>)
                            [
                                .. split
                                    .GroupBy(row => row.Fold)
                                    .Select(fold =>
                                    {
                                        var sides = fold.ToLookup(row => row.Tested, row => row.Window);
                                        return sides.Count == 2
                                            ? LeakReport.Of([.. sides[false]], [.. sides[true]])
                                            : throw new InputException(
                                                $"every fold needs both train and test rows, and {Quote(fold.Key)} has one kind"
                                            );
                                    }),
                            ]
                    )
                )
                .ToList()
        );
    }

    private static List<Row> Read(SourceFile file, Cohort cohort)
    {
        var (byId, byName) = (
            cohort.ToLookup(r => r.Id, StringComparer.OrdinalIgnoreCase),
            cohort.ToLookup(r => r.Name, StringComparer.OrdinalIgnoreCase)
        );
        foreach (var rows in SheetCells.MayHold(file) ? SheetCells.Readings(file, out _) : [])
        {
            static List<string> Lowered(SheetCells.Row row) => [.. row.Cells.Select(cell => cell.ToLowerInvariant())];
            if (
                rows.Take(50).FirstOrDefault(row => Lowered(row).Contains("recording") && Lowered(row).Contains("part"))
                is not { } heading
            )
                continue;
            var columns = Lowered(heading);
            var found = rows.Where(row =>
                    row.Line > heading.Line
                    && row.Cells.Any(cell => cell.Length > 0)
                    && !Lowered(row).SequenceEqual(columns)
                    && !row.Cells[0].StartsWith("# ", StringComparison.Ordinal)
                )
                .Select(row =>
                {
                    string Cell(string column) =>
                        row.Cells.ElementAtOrDefault(columns.IndexOf(column))?.TrimStart('\'') ?? "";
                    InputException Bad(string column, string cause) =>
                        new($"line {row.Line}: {column} {Quote(Cell(column))} {cause}");
                    // pandas writes whole numbers as 200.0; 2.000 could be thousands, so it is refused.
                    int Whole(string column, int absent) =>
                        Cell(column) is not { Length: > 0 } text ? absent
                        : int.TryParse(
                            text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text,
                            NumberStyles.None,
                            CultureInfo.InvariantCulture,
                            out var value
                        )
                            ? value
                        : throw Bad(column, "is not a number of samples");
                    var name = Cell("recording");
                    var recording = (byId.Contains(name) ? byId[name] : byName[name]).ToList() is [var only]
                        ? only
                        : throw Bad("recording", "does not name exactly one recording of the cohort");
                    var (start, length) = (Whole("start", 0), Whole("length", recording.Length - Whole("start", 0)));
                    if (length < 1 || (long)start + length > recording.Length)
                        throw Bad("recording", "is shorter than this window");
                    var tested = Cell("part").ToLowerInvariant() switch
                    {
                        "test" => true,
                        "train" or "validation" => false,
                        _ => throw Bad("part", "must be train, validation or test"),
                    };
                    return new Row(
                        $"{file.FileName} {string.Join(' ', Names.Select(Cell))}".Trim(),
                        string.Join(' ', FoldKeys.Select(Cell)).Trim(),
                        tested,
                        new(recording, start, length)
                    );
                })
                .ToList();
            if (!columns.Contains("start"))
                Feedback.WarnOnce(
                    $"{file.FileName} has no start column, so each row counts as a whole recording when looking for overlap."
                );
            return found.Count > 0 ? found : throw new InputException("it has headings and no rows");
        }
        throw new InputException("a split needs a CSV or xlsx file with the columns recording and part");
    }
}
