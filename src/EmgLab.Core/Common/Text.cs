using System.Globalization;

namespace EmgLab;

/// <summary>Text that reads the same in every locale.</summary>
internal static class Text
{
    public static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    public static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    public static string Lower(this Enum value) => value.ToString().ToLowerInvariant();

    public static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 90 => Invariant($"{seconds:F0} s"),
            < 5400 => Invariant($"{seconds / 60:F0} min"),
            < 172_800 => Invariant($"{seconds / 3600:F1} h"),
            _ => Invariant($"{seconds / 86_400:F0} days"),
        };

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IEnumerable<string> items, int shown = 5)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(shown))
            + (all.Count > shown ? Invariant($" and {all.Count - shown} more") : "");
    }

    /// <summary>A piece of a user's file, short and printable enough for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(40, text.Length)].ToArray().Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "..." : "")}'";

    /// <summary>A name that is safe as a file name.</summary>
    public static string Slug(string text) =>
        string.Join(
            '-',
            string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
}
