namespace EmgLab.Networks;

/// <summary>What PyTorch calls a storage: a flat run of numbers in a file, which several tensors may share.</summary>
/// <param name="Length">In numbers, not bytes.</param>
internal sealed record StoredNumbers(string Key, ScalarType Type, long Length)
{
    public long Bytes => checked(Length * Type.ElementSize());
}

/// <summary>Where a tensor's values lie in a storage. The offset and the strides count numbers, not bytes.</summary>
internal sealed record StoredTensor(StoredNumbers Storage, long Offset, long[] Shape, long[] Strides)
{
    /// <summary>The tensor, as a view of its storage's <paramref name="numbers"/>.</summary>
    public Tensor ViewOf(Tensor numbers)
    {
        if (Shape.Length != Strides.Length || !FitsStorage())
        {
            throw new InvalidDataException("a tensor reaches outside its storage");
        }
        return numbers.as_strided(Shape, Strides, Offset);
    }

    private bool FitsStorage()
    {
        if (Shape.Contains(0))
        {
            return true;
        }
        var last = Offset;
        foreach (var (length, stride) in Shape.Zip(Strides))
        {
            last = checked(last + (length - 1) * stride);
        }
        return last < Storage.Length;
    }
}
