namespace EmgLab;

/// <summary>
/// What a Delsys header says of one column. <paramref name="Kind"/> is its heading without the sensor's name, which
/// the user chose and which may say anything.
/// </summary>
internal sealed record DelsysColumn(string Label, ColumnHeading Kind, IReadOnlyList<StatedUnit> StatedUnits)
{
    public StatedRate? Rate { get; init; }

    /// <summary>The count of samples, where the header states it.</summary>
    public double? Points { get; init; }

    public bool IsEmg => Kind.NamesEmg && !Kind.NamesTime;

    public bool MayBeVoltage => StatedUnits.Count == 0 || Units.Microvolts(StatedUnits[0].Name) is not null;

    /// <summary>The unit in a heading's brackets, if it has one.</summary>
    public static List<StatedUnit> UnitsIn(ColumnHeading heading) =>
        heading.OtherUnit is { } other ? [new(other, "its heading")] : [.. heading.Voltages];
}
