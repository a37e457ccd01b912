namespace EmgLab;

/// <summary>One column as it was parsed, with what is wrong with it should it be needed as numbers.</summary>
internal sealed class TextColumn(Func<int, string> placeOfRow)
{
    /// <summary>A column of numbers that have been parsed already.</summary>
    public TextColumn(Func<int, string> placeOfRow, NumberList values)
        : this(placeOfRow)
    {
        Values = values;
        Rows = values.Count;
        NumberCount = values.Count;
    }

    /// <summary>One value a row, up to the last cell that was filled. A time of day is given in seconds.</summary>
    public NumberList Values { get; } = new();

    /// <summary>The rows of the table, which can be more than the values.</summary>
    public int Rows { get; set; }

    public int NumberCount { get; set; }
    public int ClockCount { get; set; }
    public int TextCount { get; set; }

    /// <summary>The first cell that holds no number, and its row.</summary>
    public (int Row, string Text)? FirstText { get; set; }

    /// <summary>The complaint about the first row that ended before this column.</summary>
    public string? ShortRow { get; set; }

    public bool IsEmpty => NumberCount + ClockCount + TextCount == 0;
    public bool IsClock => ClockCount > NumberCount + TextCount;
    public bool IsText => TextCount > NumberCount + ClockCount;

    /// <summary>Where a row is in the file, as in "line 12".</summary>
    public string PlaceOf(int row) => placeOfRow(row);

    /// <summary>Refuses a column with a cell that is no number.</summary>
    public void RequireNumbers()
    {
        var allClocks = IsClock && TextCount == 0 && NumberCount == 0;
        if (FirstText is { } bad && !allClocks)
        {
            throw new InputException($"{PlaceOf(bad.Row)}: {Quote(bad.Text)} is not a number");
        }
    }

    /// <summary>Refuses a column with a cell that is no number, or that some row does not reach.</summary>
    public void RequireEveryRow()
    {
        RequireNumbers();
        if (ShortRow is not null)
        {
            throw new InputException(ShortRow);
        }
    }
}
