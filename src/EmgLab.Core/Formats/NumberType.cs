namespace EmgLab;

/// <summary>A stored number: kind <c>i</c>, <c>u</c> or <c>f</c> as in NumPy, and its size in bytes.</summary>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian = false)
{
    public bool Supported => (Kind, Size) is ('i' or 'u', 1 or 2 or 3 or 4 or 8) or ('f', 2 or 4 or 8);

    /// <summary>Reads the number at the start of <paramref name="bytes"/>; too few bytes mean a truncated file.</summary>
    public double Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Size)
            throw new InputException("the file is truncated");
        ulong bits = 0;
        for (var i = 0; i < Size; i++)
            bits |= (ulong)bytes[BigEndian ? Size - 1 - i : i] << 8 * i;
        return (Kind, Size) switch
        {
            ('u', _) => bits,
            ('i', _) => (long)bits << (64 - 8 * Size) >> (64 - 8 * Size),
            (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    /// <summary>Reads <paramref name="count"/> numbers, from the one at <paramref name="first"/>, <paramref name="stride"/> numbers apart.</summary>
    public double[] Read(ReadOnlySpan<byte> bytes, long count, long first = 0, long stride = 1)
    {
        if ((first + (double)(count - 1) * stride + 1) * Size > bytes.Length)
            throw new InputException("the file is truncated: it holds fewer samples than its header says");
        var values = new double[Limits.CheckSamples(count)];
        for (var i = 0; i < values.Length; i++)
            values[i] = Read(bytes[(int)((first + i * stride) * Size)..]);
        return values;
    }

    /// <summary>The columns of a matrix, taking its longer side as time.</summary>
    public List<double[]> ReadColumns(ReadOnlySpan<byte> bytes, long rows, long columns, bool columnMajor)
    {
        var (length, channels) = (
            Limits.CheckSamples(Math.Max(rows, columns)),
            Limits.CheckSamples(Math.Min(rows, columns))
        );
        Limits.CheckChannels(channels);
        var contiguous = columnMajor == rows >= columns;
        if ((double)length * channels * Size > bytes.Length)
            throw new InputException("the file is truncated: it holds fewer samples than its header says");
        var result = new List<double[]>();
        for (long c = 0; c < channels; c++)
            result.Add(contiguous ? Read(bytes, length, c * length) : Read(bytes, length, c, channels));
        return result;
    }
}
