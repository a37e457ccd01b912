using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>
/// Parses a number of up to eight digits, such as <c>-407.0312</c>, as one 64-bit word. A loop over its characters
/// would take a wrong branch at nearly every number, since their lengths vary at random.
/// </summary>
internal static class ShortDecimal
{
    private const int WordBytes = sizeof(ulong);
    private const ulong EachByte = 0x0101010101010101;
    private const ulong HighBits = 0x80 * EachByte;

    /// <summary>False for any other text, and for a number that ends within the first eight bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryAdd(ReadOnlySpan<byte> text, int start, int end, byte mark, NumberList values)
    {
        if (end <= WordBytes)
        {
            return false;
        }
        var sign = text[start] == '-' ? 1 : 0;
        var length = end - start - sign;

        // The number's last character is the word's highest byte.
        var lastNine = text.Slice(end - WordBytes - 1, WordBytes + 1);
        var word = BinaryPrimitives.ReadUInt64LittleEndian(lastNine[1..]);
        var decimals = BytesAfterLast(mark, word);
        if (decimals < length && decimals < WordBytes)
        {
            // The digits before the mark move up by one byte, over it.
            var upToMark = ulong.MaxValue >> (8 * decimals);
            word = (word & ~upToMark) | (BinaryPrimitives.ReadUInt64LittleEndian(lastNine) & upToMark);
            length--;
        }
        else
        {
            decimals = 0;
        }
        if (length is < 1 or > WordBytes)
        {
            return false;
        }

        var ownBytes = ulong.MaxValue << (8 * (WordBytes - length));
        var digits = (word ^ ('0' * EachByte)) & ownBytes;
        var bytesAboveNine = ((digits + (0x7F - 9) * EachByte) | digits) & HighBits;
        if (bytesAboveNine != 0)
        {
            return false;
        }
        values.Add(sign, Combine(digits), decimals);
        return true;
    }

    // Eight when the word has no such byte.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BytesAfterLast(byte wanted, ulong word)
    {
        var differences = word ^ (wanted * EachByte);
        var differing = ((differences & ~HighBits) + ~HighBits) | differences;
        return BitOperations.LeadingZeroCount(~differing & HighBits) >> 3;
    }

    // Eight digits become four numbers below 100, then two below 10,000, then one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Combine(ulong digits)
    {
        var pairs = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
        var fours = (pairs * 100 + (pairs >> 16)) & 0x0000FFFF0000FFFF;
        return (uint)(fours * 10_000 + (fours >> 32));
    }
}
