namespace EmgLab;

/// <summary>Decoded microvolts, all finite, and the sorted positions that the source marked invalid.</summary>
internal sealed record Samples(float[] Values, int[] Invalid)
{
    /// <summary>What decoding noticed, such as a wrong checksum.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether the values were made for this caller alone, and may be reused after it.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Replaces non-finite values by a line between their valid neighbours, so that no filter spreads them.</summary>
    public static Samples Bridged(float[] values)
    {
        var invalid = new List<int>();
        for (var start = 0; start < values.Length; start++)
        {
            if (float.IsFinite(values[start]))
                continue;
            var end = start;
            while (end < values.Length && !float.IsFinite(values[end]))
                invalid.Add(end++);
            double before =
                start > 0 ? values[start - 1]
                : end < values.Length ? values[end]
                : 0;
            var after = end < values.Length ? values[end] : before;
            for (var i = start; i < end; i++)
                values[i] = (float)(before + (after - before) * (i - start + 1) / (end - start + 1));
            start = end;
        }
        return new(values, [.. invalid]);
    }
}
