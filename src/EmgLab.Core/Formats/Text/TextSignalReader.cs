namespace EmgLab;

/// <summary>Reads a text file as the export of a known device if it is one, and by the general rules if not.</summary>
internal static class TextSignalReader
{
    private const int LinesLookedAt = 400;

    private static readonly ITextDialect[] Dialects =
    [
        new NatusText(),
        new LabChartText(),
        new BiopacText(),
        new DelsysText(),
        new ViconText(),
        new OpenBciText(),
        new OpenSignalsText(),
    ];

    public static FileContents Read(SourceFile file, ReadOptions options)
    {
        using var text = TextStream.Open(file);
        return Read(text, options);
    }

    public static FileContents Read(TextStream text, ReadOptions options)
    {
        var lines = text.Ahead().Take(LinesLookedAt).ToList();
        // Every device writes a header, so a file that opens with numbers needs no further look.
        var hasHeader = lines.Count > 0 && !TableStart.StartsWithNumbers(lines[0]);
        var dialect = hasHeader ? Array.Find(Dialects, candidate => candidate.Recognises(lines)) : null;
        return dialect is null ? GeneralText.Read(text, lines, options) : dialect.Read(text, lines, options);
    }
}
