using System.Buffers;

namespace EmgLab;

/// <summary>
/// Parses the samples of a Natus sweep. Commas separate them even where decimals have commas too, so that
/// <c>0,79,-0,21</c> is two values; and a line may go on below, after a slash.
/// </summary>
internal sealed class NatusValues(TextStream text, bool decimalCommas)
{
    private static readonly SearchValues<byte> SeparatorSet = SearchValues.Create(Separators);

    private readonly NumberParser numbers = new();
    private readonly NumberList values = new();

    private static ReadOnlySpan<byte> Separators => ",; \t/\""u8;

    /// <summary>Reads from a place in the line in hand to the last line of values.</summary>
    public static NumberList Read(
        TextStream text,
        ReadOnlySpan<byte> line,
        int start,
        double? statedCount,
        bool localeHasCommas
    )
    {
        var reader = new NatusValues(text, HasDecimalCommas(line[start..], statedCount, localeHasCommas));
        reader.ReadLine(line, start);
        while (text.Next(out var next))
        {
            if (!TextLine.IsBlank(next) && !ContinuesValues(next))
            {
                text.Repeat();
                break;
            }
            reader.ReadLine(next, 0);
        }
        return reader.values;
    }

    private static bool ContinuesValues(ReadOnlySpan<byte> line) =>
        line.TrimStart(Separators) is [(>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'+' or (byte)'.', ..]
        && !line.Contains((byte)'=');

    // The count in the key catches a wrong answer.
    private static bool HasDecimalCommas(ReadOnlySpan<byte> values, double? statedCount, bool localeHasCommas)
    {
        var bare = values.Trim(Separators);
        if (bare.Contains((byte)'.') || !bare.Contains((byte)','))
        {
            return localeHasCommas && !bare.Contains((byte)'.');
        }
        if (bare.ContainsAny("; \t"u8))
        {
            return true;
        }
        var isDecimals = false;
        var parts = 0;
        var sawOnlyADecimal = false;
        foreach (var range in bare.Split((byte)','))
        {
            var part = bare[range];
            if (isDecimals && part is [(byte)'-', ..])
            {
                return false;
            }
            sawOnlyADecimal |= part is [(byte)'0', _, ..] or [(byte)'-', (byte)'0'];
            isDecimals = !isDecimals;
            parts++;
        }
        return sawOnlyADecimal || parts == 2 * statedCount || (localeHasCommas && parts != statedCount);
    }

    private void ReadLine(ReadOnlySpan<byte> piece, int start)
    {
        var unread = start;
        while (text.LineContinues)
        {
            // A value near the end of a piece may be incomplete, so it waits for the next.
            const int Margin = 1024;
            text.Shorten(piece, ReadValues(piece, unread, piece.Length - Margin));
            text.Next(out piece);
            unread = 0;
        }
        ReadValues(piece, unread, piece.Length);
    }

    // Reads the values that start before the limit, and returns where it stopped.
    private int ReadValues(ReadOnlySpan<byte> piece, int start, int limit)
    {
        var at = start;
        while (at < limit)
        {
            var end = EndOfPart(piece, at);
            if (end == at)
            {
                at++;
                continue;
            }
            if (decimalCommas && piece[end..] is [(byte)',', >= (byte)'0' and <= (byte)'9', ..])
            {
                end = EndOfPart(piece, end + 1);
            }
            Add(piece[at..end]);
            at = end;
        }
        return at;
    }

    private static int EndOfPart(ReadOnlySpan<byte> piece, int start)
    {
        var length = piece[start..].IndexOfAny(SeparatorSet);
        return length < 0 ? piece.Length : start + length;
    }

    private void Add(ReadOnlySpan<byte> value)
    {
        if (numbers.TryAdd(value, values))
        {
            return;
        }
        if (!NumberParser.IsMissing(value))
        {
            var shown = Quote(TextDecoding.DecodeNarrow(value));
            throw new InputException($"line {text.Line}, value {values.Count + 1}: {shown} is not a number");
        }
        values.AddMissing();
    }
}
