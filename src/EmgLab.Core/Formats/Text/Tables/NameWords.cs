using System.Text;

namespace EmgLab;

/// <summary>Takes the names in a header apart, whatever their letter case and punctuation.</summary>
internal static class NameWords
{
    /// <summary>The runs of letters in lower case; <c>sampleRate_Hz</c> has three.</summary>
    public static string[] Of(string name)
    {
        var spaced = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            // Two lower-case letters must come first, or mV and kHz would be split.
            if (i >= 2 && char.IsUpper(name[i]) && char.IsLower(name[i - 1]) && char.IsLetter(name[i - 2]))
            {
                spaced.Append(' ');
            }
            spaced.Append(char.IsLetter(name[i]) ? char.ToLowerInvariant(name[i]) : ' ');
        }
        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>A vocabulary, written with spaces between its words.</summary>
    public static HashSet<string> Set(params string[] lines) => [.. string.Join(' ', lines).Split(' ')];

    /// <summary>Whether any word starts with one of the stems.</summary>
    public static bool AnyStartsWith(string[] words, HashSet<string> stems) =>
        words.Any(word => stems.Any(stem => word.StartsWith(stem, StringComparison.Ordinal)));

    /// <summary>The text with full-width characters and no-break spaces made plain.</summary>
    public static string Plain(string text)
    {
        const int FullWidthOffset = '！' - '!';
        var plain = text.ToCharArray();
        for (var i = 0; i < plain.Length; i++)
        {
            plain[i] = plain[i] switch
            {
                >= '！' and <= '～' => (char)(plain[i] - FullWidthOffset),
                '\u00A0' or '\u202F' or '\u3000' => ' ',
                var other => other,
            };
        }
        return new(plain);
    }
}
