using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using ExcelDataReader;

namespace EmgLab;

/// <summary>The ways a CSV or xlsx file can be read as rows of text: one for each delimiter or worksheet.</summary>
internal static class SheetCells
{
    public sealed record Row(int Line, string[] Cells, bool BadQuotes = false);

    public static bool MayHold(SourceFile file) =>
        file.Extension is ".csv" or ".tsv" or ".txt" or ".xlsx" && file.Length <= Limits.SheetBytes;

    public static IEnumerable<IEnumerable<Row>> Readings(SourceFile file, out bool legacy)
    {
        legacy = false;
        if (file.Extension == ".xlsx")
            return Worksheets(file);
        var text = TextDecoding.Decode(file.ReadAll(), out legacy);
        return ",;\t|".Select(delimiter => Delimited(text, delimiter));
    }

    private static IEnumerable<Row> Delimited(string text, char delimiter)
    {
        var badQuotes = false;
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                TrimOptions = TrimOptions.Trim,
                BadDataFound = bad => badQuotes = bad.Field.TrimStart().StartsWith('"'),
            }
        );
        for (; parser.Read(); badQuotes = false)
        {
            var cells = Array.ConvertAll(parser.Record!, Tidy);
            yield return new(
                parser.RawRow,
                cells,
                badQuotes
                    || parser.RawRecord.Count(c => c == '"') % 2 == 1
                        && parser.RawRecord.TrimEnd().AsSpan().ContainsAny('\n', '\r')
            );
        }
    }

    private static List<List<Row>> Worksheets(SourceFile file)
    {
        // Listing the entries applies the limit on expansion before the library unpacks anything.
        _ = file.Entries();
        TextDecoding.RegisterCodePages();
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(
                new MemoryStream(file.ReadAll()),
                new() { FallbackEncoding = TextDecoding.Legacy }
            );
            var sheets = new List<List<Row>>();
            do
            {
                var rows = new List<Row>();
                for (var line = 1; reader.Read(); line++)
                {
                    var cells = Enumerable
                        .Range(0, Math.Min(reader.FieldCount, 256))
                        .Select(i => Tidy(Convert.ToString(reader.GetValue(i), CultureInfo.InvariantCulture) ?? ""))
                        .ToArray();
                    if (cells.Any(cell => cell.Length > 0))
                        rows.Add(new(line, cells));
                }
                sheets.Add(rows);
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException($"it is not a readable xlsx workbook ({error.Message})", error);
        }
    }

    private static string Tidy(string cell)
    {
        var text = cell.Replace('\u00A0', ' ').Replace('\uFFFE', '\uFFFD').Trim().Trim('\u200B', '\uFEFF', '\0');
        return text.Normalize();
    }
}
