using ExcelDataReader;

namespace EmgLab;

/// <summary>Signals in an xlsx workbook. Each sheet is read as the same table would be as text.</summary>
internal static class WorkbookSignalReader
{
    private sealed record Sheet(string Name, FileContents Contents);

    public static FileContents Read(SourceFile file, ReadOptions options)
    {
        // Listing the entries applies the limit on expansion before the library unpacks anything.
        _ = file.Entries();
        TextDecoding.RegisterCodePages();
        using var stream = file.OpenSeekable();
        using var workbook = Guard(() => ExcelReaderFactory.CreateOpenXmlReader(stream));

        var sheets = new List<Sheet>();
        var refusals = new List<string>();
        do
        {
            try
            {
                sheets.Add(new(workbook.Name, ReadSheet(workbook, options)));
            }
            catch (InputException error)
            {
                refusals.Add($"sheet {Quote(workbook.Name)}: {error.Message}");
            }
        } while (Guard(workbook.NextResult));

        return sheets.Count > 0 ? Join(sheets, refusals) : throw new InputException(Some(refusals));
    }

    /// <summary>The library reports a damaged workbook by many kinds of exception.</summary>
    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException($"it is not a readable xlsx workbook ({error.Message})", error);
        }
    }

    private static FileContents ReadSheet(IExcelDataReader workbook, ReadOptions options)
    {
        using var text = new TextStream(new WorksheetText(workbook));
        var contents = TextSignalReader.Read(text, options);
        // Most workbooks are paperwork, and a few numbers in a column do not make one a recording.
        if (!contents.Channels.Any(IsEvidentlyASignal))
        {
            throw new InputException("nothing says that its few numbers are a signal");
        }
        return contents;
    }

    private static bool IsEvidentlyASignal(Channel channel)
    {
        const int FewestUnnamedSamples = 200;
        var isVoltage = channel.Unit is not null && Units.Microvolts(channel.Unit) is not null;
        return isVoltage || new ColumnHeading(channel.Label).NamesEmg || channel.Length >= FewestUnnamedSamples;
    }

    private static FileContents Join(List<Sheet> sheets, List<string> refusals)
    {
        var channels = new List<Channel>();
        foreach (var sheet in sheets)
        {
            foreach (var (index, channel) in sheet.Contents.Channels.Index())
            {
                var qualified = Invariant($"{sheet.Name}: {channel.Label ?? (object)index}");
                channels.Add(sheets.Count == 1 ? channel : channel with { Label = qualified });
            }
        }
        var dialect = sheets[0].Contents.Dialect;
        return new(dialect == "text" ? "xlsx" : $"{dialect} in xlsx", channels)
        {
            LeftOut = [.. sheets.SelectMany(sheet => sheet.Contents.LeftOut), .. refusals],
        };
    }
}
