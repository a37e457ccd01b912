namespace EmgLab;

/// <summary>What a column of a table holds.</summary>
internal enum ColumnRole
{
    Signal,
    Empty,
    Text,
    Time,
    Counter,
    Marker,
    Label,
    Constant,

    /// <summary>Has a unit that is no voltage.</summary>
    NoVoltage,

    /// <summary>Named for another quantity, such as force.</summary>
    NotEmg,

    /// <summary>Could be anything, beside columns that say they are signals.</summary>
    Undeclared,
}
