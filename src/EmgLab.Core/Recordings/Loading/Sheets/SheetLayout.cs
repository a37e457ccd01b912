namespace EmgLab;

/// <summary>A sheet's heading row, and the column that plays each role.</summary>
internal sealed class SheetLayout
{
    private readonly Dictionary<Role, int> columns = [];
    private readonly HashSet<Role> inferred = [];

    /// <param name="firstRow">The row below, whose file name shows the file column if no heading does.</param>
    public SheetLayout(SheetCells.Row heading, string[] firstRow)
    {
        Heading = heading;
        foreach (var role in Enum.GetValues<Role>())
        {
            Assign(role, Headings.Plain(heading.Cells, role));
        }
        IsPlain = Has(Role.File) && HasAny(Role.Subject, Role.Diagnosis, Role.Rate, Role.Unit);

        Infer(Role.File, Array.FindIndex(firstRow, HasSignalExtension));
        foreach (var role in Enum.GetValues<Role>())
        {
            Infer(role, Headings.Likely(heading.Cells, role));
        }
    }

    public SheetCells.Row Heading { get; }

    /// <summary>Whether the documented headings alone make it a cohort sheet.</summary>
    public bool IsPlain { get; }

    /// <summary>
    /// Whether other words for them do. The tables that a run writes also list recordings, and are none.
    /// </summary>
    public bool IsLikely =>
        Has(Role.File)
        && HasAny(Role.Subject, Role.Diagnosis)
        && !Heading.Cells.Any(cell => cell.ToLowerInvariant() is "part" or "predicted");

    public IEnumerable<Role> Roles => columns.Keys;

    /// <summary>The headings of columns that play no role.</summary>
    public IEnumerable<string> Unused =>
        Heading.Cells.Where((cell, column) => cell.Length > 0 && !columns.ContainsValue(column));

    public bool Has(Role role) => columns.ContainsKey(role);

    /// <summary>Whether the role was read from another word than the documented ones.</summary>
    public bool IsInferred(Role role) => inferred.Contains(role);

    public string HeadingOf(Role role) => CellOf(Heading, role);

    public string CellOf(SheetCells.Row row, Role role) =>
        Has(role) ? row.Cells.ElementAtOrDefault(columns[role]) ?? "" : "";

    /// <summary>A row's cells by their <see cref="Headings.Key"/>, but for the file's.</summary>
    public IEnumerable<(string Key, string Cell)> DetailsOf(SheetCells.Row row) =>
        Heading.Cells.Select(Headings.Key).Zip(row.Cells).Where((_, column) => column != columns[Role.File]);

    private static bool HasSignalExtension(string cell)
    {
        var name = cell.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? cell[..^".gz".Length] : cell;
        return FileFormats.Extensions.Any(extension => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
    }

    private bool HasAny(params Role[] roles) => roles.Any(Has);

    private void Assign(Role role, int column)
    {
        if (column >= 0 && column < Heading.Cells.Length && !columns.ContainsValue(column))
        {
            columns[role] = column;
        }
    }

    private void Infer(Role role, int column)
    {
        if (Has(role))
        {
            return;
        }
        Assign(role, column);
        if (Has(role))
        {
            inferred.Add(role);
        }
    }
}
