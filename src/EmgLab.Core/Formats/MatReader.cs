using System.IO.Compression;

namespace EmgLab;

/// <summary>MATLAB v5 to v7. Numeric arrays, also inside a struct, are channels; variables such as <c>fs</c> and <c>unit</c> describe them.</summary>
internal sealed class MatReader(bool bigEndian)
{
    private const int Matrix = 14,
        Compressed = 15,
        Struct = 2,
        Characters = 4,
        FirstNumeric = 6,
        LastNumeric = 15,
        Complex = 0x800,
        Logical = 0x200;
    private const int DeepestStruct = 8;

    // Shorter arrays are settings, such as a filter's two edges.
    private const int ShortestSignal = 8;

    private static readonly string[] RateNames =
    [
        "fs",
        "rate",
        "srate",
        "sr",
        "sfreq",
        "samplingrate",
        "samplerate",
        "samplingfrequency",
        "samplingratehz",
    ];

    private readonly List<(string Name, List<double[]> Columns)> arrays = [];
    private readonly SortedSet<string> unsupported = [];
    private double? rate;
    private string? unit;
    private long expandable;

    public static FileContents Read(SourceFile file, ReadOptions options) => new("MAT", Channels(file));

    private static IReadOnlyList<Channel> Channels(SourceFile file)
    {
        var bytes = file.ReadAll();
        if (bytes.AsSpan().StartsWith("MATLAB 7.3"u8))
            throw new InputException("MATLAB v7.3 (HDF5) is not supported; save it with save(..., '-v7')");
        if (bytes.Length < 128 || (bytes[126], bytes[127]) is not ((73, 77) or (77, 73)))
            throw new InputException(
                "it is not a MATLAB v5 to v7 file (v4 is not supported); save it with save(..., '-v7')"
            );
        var reader = new MatReader(bytes[126] == 'M')
        {
            expandable = Math.Min(Limits.FileBytes, Limits.MostExpanded(bytes.Length)),
        };
        for (ReadOnlyMemory<byte> rest = bytes.AsMemory(128); rest.Length >= 8; )
            reader.Variable(reader.Next(ref rest));
        return reader.Channels();
    }

    private List<Channel> Channels()
    {
        if (
            arrays.FindIndex(a => a.Name.ToLowerInvariant() is "t" or "time" or "times" && a.Columns.Count == 1)
            is >= 0
                and var time
        )
        {
            rate ??= TimeColumn.Rate(arrays[time].Columns[0], null, row => $"{arrays[time].Name}({row + 1})");
            arrays.RemoveAt(time);
        }
        if (arrays.Count == 0)
            throw new InputException(
                "it holds no real numeric vector or matrix"
                    + (unsupported.Count > 0 ? $"; not supported: {Some(unsupported)}" : "")
            );
        return [.. arrays.SelectMany(array => TimeColumn.Channels(array.Columns, array.Name, rate, unit))];
    }

    private void Variable((int Type, ReadOnlyMemory<byte> Data) element)
    {
        if (element.Type == Compressed)
        {
            using var packed = new ZLibStream(new MemoryStream(element.Data.ToArray()), CompressionMode.Decompress);
            ReadOnlyMemory<byte> unpacked = Limits.ReadAtMost(packed, expandable);
            expandable -= unpacked.Length;
            element = Next(ref unpacked);
        }
        if (element.Type == Matrix)
            Array(element.Data, null, 0);
    }

    private void Array(ReadOnlyMemory<byte> rest, string? field, int depth)
    {
        if (rest.IsEmpty)
            return;
        var flags = Word(Next(ref rest).Data.Span);
        var kind = flags & 0xFF;
        if (
            kind is not (Struct or Characters or (>= FirstNumeric and <= LastNumeric))
            || (flags & (Complex | Logical)) != 0
        )
        {
            unsupported.Add("cell, sparse, complex, logical and object arrays");
            return;
        }
        var dimensions = Next(ref rest).Data.Span;
        var sizes = new NumberType('u', 4, bigEndian)
            .Read(dimensions, Math.Clamp(dimensions.Length / 4, 1, 32))
            .Where(size => size != 1)
            .ToList();
        var stored = TextDecoding.Legacy.GetString(Next(ref rest).Data.Span);
        var name = field ?? stored;
        if (sizes.Contains(0) || name.Length == 0)
            return;
        if (sizes.Count > (kind == Struct ? 0 : 2) || depth > DeepestStruct)
            unsupported.Add("struct arrays and arrays of three or more dimensions");
        else if (kind == Struct)
            Fields(rest, depth);
        else
            Values(name, kind, sizes, Next(ref rest));
    }

    private void Fields(ReadOnlyMemory<byte> rest, int depth)
    {
        var width = Word(Next(ref rest).Data.Span);
        var names = Next(ref rest).Data;
        for (long at = 0; width > 0 && at + width <= names.Length; at += width)
            Array(
                Next(ref rest).Data,
                TextDecoding.Legacy.GetString(names.Span.Slice((int)at, (int)width)).Split('\0')[0],
                depth + 1
            );
    }

    private void Values(string name, long kind, List<double> sizes, (int Type, ReadOnlyMemory<byte> Data) element)
    {
        var key = name.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();
        var data = element.Data.Span;
        var type = element.Type switch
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
            13 => new NumberType('u', 8),
            _ => throw new InputException($"variable {Quote(name)} has the unknown data type {element.Type}"),
        } with
        {
            BigEndian = bigEndian,
        };

        if (kind == Characters)
        {
            if (key is "unit" or "units" && data.Length < 256)
                unit =
                    type.Size == 1
                        ? TextDecoding.Decode(data, out _)
                        : string.Concat(type.Read(data, data.Length / type.Size).Select(code => (char)code));
        }
        else if (sizes.Count == 0)
        {
            if (!RateNames.Contains(key))
                return;
            var found = type.Read(data);
            rate =
                rate is null || rate == found
                    ? found
                    : throw new InputException(Invariant($"it gives two sampling rates, {rate} and {found}"));
        }
        else if (sizes.Max() >= ShortestSignal)
        {
            arrays.Add(
                (name, type.ReadColumns(data, (long)sizes[0], sizes.Count > 1 ? (long)sizes[1] : 1, columnMajor: true))
            );
            Limits.CheckChannels(arrays.Sum(array => array.Columns.Count));
        }
    }

    private (int Type, ReadOnlyMemory<byte> Data) Next(ref ReadOnlyMemory<byte> rest)
    {
        var tag = Word(rest.Span);
        // Up to four bytes of data share one eight-byte block with their tag.
        var (type, start, size) = tag >> 16 != 0 ? (tag & 0xFFFF, 4, tag >> 16) : (tag, 8, Word(rest.Span[4..]));
        if (start + size > rest.Length)
            throw new InputException("the file is truncated: a variable runs past its end");
        var data = rest.Slice(start, (int)size);
        rest = rest[(int)Math.Min(rest.Length, type == Compressed ? start + size : (start + size + 7) / 8 * 8)..];
        return ((int)type, data);
    }

    private long Word(ReadOnlySpan<byte> bytes) => (long)new NumberType('u', 4, bigEndian).Read(bytes);
}
