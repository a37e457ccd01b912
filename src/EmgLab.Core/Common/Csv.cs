using System.Globalization;
using CsvHelper;

namespace EmgLab;

/// <summary>The CSV that we write: commas, decimal points, LF, and no cell that a spreadsheet would run as a formula.</summary>
internal static class Csv
{
    public static string Line(IEnumerable<string> cells) => string.Join(',', cells.Select(Field)) + "\n";

    /// <summary>The rows of a file made of <see cref="Line"/>s, with the guarding apostrophes taken off again.</summary>
    public static IEnumerable<string[]> Read(Stream stream)
    {
        using var parser = new CsvParser(new StreamReader(stream), CultureInfo.InvariantCulture);
        while (parser.Read())
            yield return Array.ConvertAll(parser.Record!, cell => cell.StartsWith('\'') ? cell[1..] : cell);
    }

    private static string Field(string text)
    {
        if (text.Length > 0 && "=+-@\t\r'".Contains(text[0]) && !TryNumber(text, out _))
            text = "'" + text;
        return text.AsSpan().ContainsAny(",;\"\n\r")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
