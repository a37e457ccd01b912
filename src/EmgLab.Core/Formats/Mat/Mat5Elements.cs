namespace EmgLab;

/// <summary>Steps through the tagged data elements that a MATLAB v5 file, and each array in it, consists of.</summary>
internal sealed class Mat5Elements(ReadOnlyMemory<byte> bytes, bool bigEndian)
{
    public const int Matrix = 14;
    public const int Compressed = 15;
    public const int TagBytes = 8;

    private const int WordBytes = 4;

    private ReadOnlyMemory<byte> rest = bytes;

    public readonly record struct Element(int Type, ReadOnlyMemory<byte> Data);

    public bool HasMore => rest.Length >= TagBytes;

    public Element Next()
    {
        var type = WordIn(rest.Span);
        long start = WordBytes;
        var size = type >> 16;
        // Up to four bytes of data share one block with their tag, and their size shares a word with the type.
        if (size == 0)
        {
            start = TagBytes;
            size = WordIn(rest.Span[WordBytes..]);
        }
        type &= ushort.MaxValue;

        var end = start + size;
        if (end > rest.Length)
        {
            throw new InputException("the file is truncated: a variable runs past its end");
        }
        var data = rest[(int)start..(int)end];
        var paddedEnd = type == Compressed ? end : (end + TagBytes - 1) / TagBytes * TagBytes;
        rest = rest[(int)Math.Min(rest.Length, paddedEnd)..];
        return new((int)type, data);
    }

    /// <summary>The first word of the next element.</summary>
    public long NextWord() => WordIn(Next().Data.Span);

    /// <summary>The next element as an array's dimensions.</summary>
    public long[] NextShape()
    {
        const int MostDimensions = 32;
        var data = Next().Data;
        var count = Math.Clamp(data.Length / WordBytes, 1, MostDimensions);
        return [.. Enumerable.Range(0, count).Select(i => WordIn(data.Span[(i * WordBytes)..]))];
    }

    /// <summary>How an element stores its numbers, which may be narrower than the array's class.</summary>
    public NumberType NumberTypeOf(Element element, string name)
    {
        NumberType type = element.Type switch
        {
            1 => new('i', 1),
            2 or 16 => new('u', 1),
            3 => new('i', 2),
            4 or 17 => new('u', 2),
            5 => new('i', 4),
            6 or 18 => new('u', 4),
            7 => new('f', 4),
            9 => new('f', 8),
            12 => new('i', 8),
            13 => new('u', 8),
            _ => throw new InputException($"variable {Quote(name)} has the unknown data type {element.Type}"),
        };
        return type with { BigEndian = bigEndian };
    }

    public long WordIn(ReadOnlySpan<byte> word) => (long)new NumberType('u', WordBytes, bigEndian).Read(word);
}
