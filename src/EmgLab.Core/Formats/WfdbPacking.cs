using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EmgLab;

/// <summary>How one WFDB format packs <c>Samples</c> values into <c>Bytes</c> bytes, and the value that marks one invalid.</summary>
internal sealed record WfdbPacking(int Format, int Samples, int Bytes, int? Invalid)
{
    public static WfdbPacking Of(int format) =>
        format switch
        {
            8 => new(format, 1, 1, null),
            80 => new(format, 1, 1, -128),
            16 or 61 or 160 => new(format, 1, 2, short.MinValue),
            24 => new(format, 1, 3, -(1 << 23)),
            32 => new(format, 1, 4, int.MinValue),
            212 => new(format, 2, 3, -2048),
            310 or 311 => new(format, 3, 4, -512),
            508 or 516 or 524 => throw new InputException(
                $"WFDB format {format} (FLAC) is not supported; convert it to format 16 or 32"
            ),
            _ => throw new InputException($"WFDB format {format} is not supported"),
        };

    /// <summary>Counts a last, partly filled group too.</summary>
    public long SamplesIn(long bytes) =>
        bytes / Bytes * Samples
        + (Format, bytes % Bytes) switch
        {
            (212 or 311, 2) or (310, 2 or 3) => 1,
            (311, 3) => 2,
            _ => 0,
        };

    public long BytesFor(long samples) => (samples + Samples - 1) / Samples * Bytes;

    /// <summary>Unpacks whole groups. Format 8 yields differences, which the caller sums for each signal.</summary>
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
            values[i] = (Format, i % Samples) switch
            {
                (8, _) => (sbyte)group[0],
                (80, _) => group[0] - 128,
                (16, _) => ReadInt16LittleEndian(group),
                (61, _) => ReadInt16BigEndian(group),
                (160, _) => ReadUInt16LittleEndian(group) - 32768,
                (24, _) => Signed(group[0] | group[1] << 8 | group[2] << 16, 24),
                (32, _) => ReadInt32LittleEndian(group),
                (212, 0) => Signed(group[0] | group[1] << 8, 12),
                (212, _) => Signed(group[2] | group[1] >> 4 << 8, 12),
                (310, 2) => Signed(group[1] >> 3 | group[3] >> 3 << 5, 10),
                (310, var place) => Signed(ReadUInt16LittleEndian(group[(2 * place)..]) >> 1, 10),
                (_, var place) => Signed(ReadInt32LittleEndian(group) >> 10 * place, 10),
            };
        }
    }

    private static int Signed(int value, int bits) => value << (32 - bits) >> (32 - bits);
}
