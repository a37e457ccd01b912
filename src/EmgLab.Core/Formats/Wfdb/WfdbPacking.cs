using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EmgLab;

/// <summary>
/// How one WFDB format packs a group of <c>Samples</c> values into <c>Bytes</c> bytes, and the value that marks one
/// invalid.
/// </summary>
internal sealed record WfdbPacking(int Format, int Samples, int Bytes, int? Invalid)
{
    /// <summary>Whether each value is the step from the sample before, which the caller must sum.</summary>
    public bool StoresDifferences => Format == 8;

    public static WfdbPacking Of(int format) =>
        format switch
        {
            8 => new(format, Samples: 1, Bytes: 1, Invalid: null),
            80 => new(format, Samples: 1, Bytes: 1, Invalid: sbyte.MinValue),
            16 or 61 or 160 => new(format, Samples: 1, Bytes: 2, Invalid: short.MinValue),
            24 => new(format, Samples: 1, Bytes: 3, Invalid: -(1 << 23)),
            32 => new(format, Samples: 1, Bytes: 4, Invalid: int.MinValue),
            212 => new(format, Samples: 2, Bytes: 3, Invalid: -(1 << 11)),
            310 or 311 => new(format, Samples: 3, Bytes: 4, Invalid: -(1 << 9)),
            508 or 516 or 524 => throw new InputException(
                $"WFDB format {format} (FLAC) is not supported; convert it to format 16 or 32"
            ),
            _ => throw new InputException($"WFDB format {format} is not supported"),
        };

    /// <summary>Counts a last, partly filled group too.</summary>
    public long SamplesIn(long bytes)
    {
        var inLastGroup = (Format, bytes % Bytes) switch
        {
            (212 or 311, 2) or (310, 2 or 3) => 1,
            (311, 3) => 2,
            _ => 0,
        };
        return bytes / Bytes * Samples + inLastGroup;
    }

    public long BytesFor(long samples) => (samples + Samples - 1) / Samples * Bytes;

    /// <summary>Unpacks whole groups.</summary>
    public void Unpack(ReadOnlySpan<byte> bytes, Span<int> values)
    {
        if (Format == 16 && BitConverter.IsLittleEndian)
        {
            TensorPrimitives.ConvertChecked(MemoryMarshal.Cast<byte, short>(bytes), values);
            return;
        }
        for (var i = 0; i < values.Length; i++)
        {
            var group = bytes[(i / Samples * Bytes)..];
            values[i] = ValueIn(group, place: i % Samples);
        }
    }

    private int ValueIn(ReadOnlySpan<byte> group, int place) =>
        (Format, place) switch
        {
            (8, _) => (sbyte)group[0],
            (80, _) => group[0] + sbyte.MinValue,
            (16, _) => ReadInt16LittleEndian(group),
            (61, _) => ReadInt16BigEndian(group),
            (160, _) => ReadUInt16LittleEndian(group) + short.MinValue,
            (24, _) => Signed(group[0] | (group[1] << 8) | (group[2] << 16), bits: 24),
            (32, _) => ReadInt32LittleEndian(group),
            (212, 0) => Signed(group[0] | (group[1] << 8), bits: 12),
            (212, _) => Signed(group[2] | (group[1] >> 4 << 8), bits: 12),
            (310, 2) => Signed((group[1] >> 3) | (group[3] >> 3 << 5), bits: 10),
            (310, _) => Signed(ReadUInt16LittleEndian(group[(2 * place)..]) >> 1, bits: 10),
            _ => Signed(ReadInt32LittleEndian(group) >> (10 * place), bits: 10),
        };

    /// <summary>The lowest bits of a value, read as two's complement.</summary>
    private static int Signed(int value, int bits) => (value << (32 - bits)) >> (32 - bits);
}
