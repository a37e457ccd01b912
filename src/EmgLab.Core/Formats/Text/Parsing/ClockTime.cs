namespace EmgLab;

/// <summary>Times of day, such as <c>09:15:00.250</c>, also between a date and a time zone.</summary>
internal static class ClockTime
{
    public const double SecondsInADay = 86_400;

    /// <summary>The seconds since midnight, or null for other text. <c>15:00.250</c> is minutes and seconds.</summary>
    public static double? Seconds(ReadOnlySpan<byte> cell)
    {
        var colon = cell.IndexOf((byte)':');
        if (colon < 1 || !char.IsAsciiDigit((char)cell[0]))
        {
            return null;
        }
        var hourStart = cell[..colon].LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1;
        var rest = cell[hourStart..];

        double seconds = 0;
        var parts = 0;
        while (parts < 3 && (parts == 0 || rest is [(byte)':', ..]))
        {
            rest = parts == 0 ? rest : rest[1..];
            var digits = LeadingDigits(rest);
            if (digits.Length is not (1 or 2))
            {
                return null;
            }
            seconds = 60 * seconds + Value(digits);
            rest = rest[digits.Length..];
            parts++;
        }
        if (rest is [(byte)'.' or (byte)',' or (byte)':', ..])
        {
            var fraction = LeadingDigits(rest[1..]);
            seconds += Value(fraction) / Math.Pow(10, fraction.Length);
            rest = rest[(1 + fraction.Length)..];
        }
        const int LongestZone = 7;
        return rest.Length <= LongestZone && double.IsFinite(seconds) ? seconds : null;
    }

    /// <summary>Makes times of day rise through midnight.</summary>
    public static void Unwrap(Span<double> times)
    {
        double passed = 0;
        for (var i = 1; i < times.Length; i++)
        {
            if (times[i] + passed < times[i - 1] - SecondsInADay / 2)
            {
                passed += SecondsInADay;
            }
            times[i] += passed;
        }
    }

    private static ReadOnlySpan<byte> LeadingDigits(ReadOnlySpan<byte> text)
    {
        var length = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        return length < 0 ? text : text[..length];
    }

    private static double Value(ReadOnlySpan<byte> digits)
    {
        double value = 0;
        foreach (var digit in digits)
        {
            value = 10 * value + (digit - '0');
        }
        return value;
    }
}
