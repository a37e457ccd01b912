using System.Text;
using System.Text.Unicode;

namespace EmgLab;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoding
{
    /// <summary>How many bytes <see cref="WideEncoding"/> needs to see.</summary>
    public const int SignatureBytes = 4;

    // Control-Z ends the files of old DOS programs.
    private const char EndOfFile = '\u001A';

    /// <summary>Windows-1252, in which text that is not Unicode is read.</summary>
    public static Encoding Legacy => field ??= CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Call before a library that looks up code pages by number, as the xlsx reader does.</summary>
    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>UTF-16 or UTF-32, known by a byte-order mark or by its zero bytes; null for any other text.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>A whole file as text. <paramref name="legacy"/> says that it was read as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, out bool legacy)
    {
        var wide = WideEncoding(bytes);
        legacy = wide is null && !Utf8.IsValid(bytes);
        var text = wide is null ? DecodeNarrow(bytes) : wide.GetString(bytes);
        return text.TrimStart('\uFEFF').TrimEnd(EndOfFile, '\0');
    }

    /// <summary>Reads UTF-8, and what is not valid as such as Windows-1252.</summary>
    public static string DecodeNarrow(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Legacy.GetString(bytes);

    /// <summary>The lines of a small file, whatever ends them.</summary>
    public static string[] Lines(ReadOnlySpan<byte> bytes) =>
        Decode(bytes, out _).Split(["\r\r\n", "\r\n", "\n", "\r"], StringSplitOptions.None);
}
