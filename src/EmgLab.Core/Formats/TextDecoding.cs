using System.Text;

namespace EmgLab;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoding
{
    static TextDecoding() => RegisterCodePages();

    public static Encoding Legacy { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Call before a library that looks up code pages by number, as the xlsx reader does.</summary>
    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Follows a byte-order mark, recognises UTF-16 without one, and reads what is not UTF-8 as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, out bool legacy)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy,
        };
        legacy = encoding.CodePage == 1252;
        // Control-Z ends the files of old DOS programs.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }

    public static string[] Lines(ReadOnlySpan<byte> bytes) =>
        Decode(bytes, out _)
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
}
