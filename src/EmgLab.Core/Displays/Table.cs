using System.Globalization;

namespace EmgLab;

/// <summary>Rows of text under column headings.</summary>
/// <param name="Name">The file name, without extension.</param>
/// <param name="Caption">Whole sentences that say what is shown, and in what unit.</param>
/// <param name="Columns">The headings, from the left.</param>
/// <param name="Rows">A cell for each heading, already formatted.</param>
public sealed record Table(
    string Name,
    string Caption,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<string>> Rows
) : Display(Name, Caption)
{
    /// <summary>Formats cells the same in every locale; fractional numbers get two decimals.</summary>
    public static Table Of(
        string name,
        string caption,
        IReadOnlyList<string> columns,
        IEnumerable<IEnumerable<object?>> rows
    ) => new(name, caption, columns, [.. rows.Select(row => row.Select(Cell).ToArray())]);

    internal static string Percent(double share) => Cell(100 * share);

    private static string Cell(object? value) =>
        value switch
        {
            double number => double.IsFinite(number) ? number.ToString("F2", CultureInfo.InvariantCulture) : "n/a",
            Enum name => name.Lower(),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
