namespace EmgLab;

/// <summary>
/// Numbers printed in a fixed width that they fill, so that no space is left between them: <c>-7741.4-11768.8</c>.
/// </summary>
internal static class TouchingNumbers
{
    // A number that fills its field is long, while the parts of a date or a range are short.
    private const int ShortestFullField = 5;

    /// <summary>
    /// Writes where each number in <paramref name="run"/> ends, and returns how many there are: 0 unless they
    /// clearly are numbers that touch.
    /// </summary>
    public static int Separate(ReadOnlySpan<byte> run, Span<int> ends)
    {
        var lastMark = run.LastIndexOfAny(".,"u8);
        var decimals = lastMark < 0 ? 0 : DigitsAt(run, lastMark + 1);
        var count = 0;
        var at = 0;
        while (at < run.Length)
        {
            var end = EndOfNumber(run, at, decimals);
            var isShort = at > 0 && end - at < ShortestFullField;
            if (end < 0 || isShort || count == ends.Length)
            {
                return 0;
            }
            ends[count] = end;
            count++;
            at = end;
        }
        return count > 1 ? count : 0;
    }

    /// <summary>The width in which a row's numbers are right-aligned, or null when they are not.</summary>
    public static int? FieldWidth(ReadOnlySpan<char> row)
    {
        const int FewestFields = 16;
        var ends = new List<int>();
        for (var i = 1; i < row.Length; i++)
        {
            if (row[i] == ' ' && row[i - 1] != ' ')
            {
                ends.Add(i);
            }
        }
        if (ends.Count < FewestFields || !row.Contains("  ", StringComparison.Ordinal))
        {
            return null;
        }
        var width = int.MaxValue;
        for (var i = 1; i < ends.Count; i++)
        {
            width = Math.Min(width, ends[i] - ends[i - 1]);
        }
        return ends.TrueForAll(end => end % width == 0) ? width : null;
    }

    // Negative when no number starts here.
    private static int EndOfNumber(ReadOnlySpan<byte> run, int at, int decimals)
    {
        var end = run[at] is (byte)'-' or (byte)'+' ? at + 1 : at;
        var whole = DigitsAt(run, end);
        end += whole;
        if (whole == 0 || decimals == 0)
        {
            return whole == 0 || run[end..] is [(byte)'.' or (byte)',', ..] ? -1 : end;
        }
        if (run[end..] is not [(byte)'.' or (byte)',', ..])
        {
            return -1;
        }

        // Without a sign to part them, a number ends when it has as many decimals as the last one.
        var fraction = DigitsAt(run, end + 1);
        var runsIntoNext = run[(end + 1 + fraction)..] is [(byte)'.' or (byte)',', ..];
        if (runsIntoNext)
        {
            return fraction > decimals ? end + 1 + decimals : -1;
        }
        end += 1 + fraction;
        if (run[end..] is [(byte)'e' or (byte)'E', (byte)'-' or (byte)'+', ..])
        {
            end += 2 + DigitsAt(run, end + 2);
        }
        return end;
    }

    private static int DigitsAt(ReadOnlySpan<byte> text, int at)
    {
        var length = text[at..].IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        return length < 0 ? text.Length - at : length;
    }
}
