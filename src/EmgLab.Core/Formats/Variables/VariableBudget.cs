namespace EmgLab;

/// <summary>Holds the variables of one file to the limits on their number and unpacked size.</summary>
internal sealed class VariableBudget(SourceFile file)
{
    private readonly long mostBytes = Math.Min(Limits.FileBytes, Limits.MostExpanded(file.PackedLength));
    private long bytes;
    private int variables;

    public long BytesLeft => mostBytes - bytes;

    /// <summary>Counts one more variable.</summary>
    public void Admit()
    {
        variables++;
        if (variables > Limits.Variables)
        {
            throw new InputException($"its variables, cells and fields are over the limit of {Limits.Variables}");
        }
    }

    /// <summary>Counts unpacked bytes.</summary>
    public void Spend(double count)
    {
        if (count > BytesLeft)
        {
            throw new InputException($"it expands past {mostBytes} bytes; {Limits.ExpansionRule}");
        }
        bytes += (long)count;
    }
}
