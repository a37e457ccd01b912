using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>Downloads EMGLAB N2001 record by record. Running it again fetches only what is missing or damaged.</summary>
internal sealed partial class N2001Fetcher(Uri source, IReadOnlyList<KnownFile> manifest, Downloader downloader)
{
    public const string Home = "https://www.emglab.net/emglab/Signals/N2001/files/N2001/";
    private const int FailuresInARow = 3;

    public sealed record Outcome(int Fetched, IReadOnlyList<string> Empty, IReadOnlyList<string> Failed);

    /// <param name="everything">Every record that the site lists, not only the manifest's biceps subset.</param>
    public Outcome Fetch(string folder, bool everything)
    {
        using var exclusive = FolderLock.Take(folder);
        var known = manifest.ToDictionary(entry => entry.Name);
        var records = everything ? Listed(folder) : [.. known.Keys];
        var (fetched, empty, failed, streak) = (0, new List<string>(), new List<string>(), 0);
        foreach (var (index, record) in records.Index())
        {
            Feedback.Current.Progress($"record {index + 1} of {records.Count}: {record}");
            try
            {
                if (Record(folder, record, known.GetValueOrDefault(record)?.Sha256))
                    fetched++;
                else
                    empty.Add(record);
                streak = 0;
            }
            catch (InputException error)
            {
                failed.Add(error.Message);
                if (++streak == FailuresInARow)
                    throw new InputException(
                        $"{error.Message} Stopped after {FailuresInARow} failures in a row; what is in {folder} is kept, so run again to go on.",
                        error
                    );
            }
        }
        return new(fetched, empty, failed);
    }

    // The database lists nine records that hold nothing; a record of the manifest must be there.
    private bool Record(string folder, string record, string? hash)
    {
        string[] files = [$"{record}.bin", $"{record}.hea"];
        if (
            files.All(file =>
                downloader.Fetch(
                    new(source, $"{record}/{file}"),
                    Path.Combine(folder, file),
                    file == files[0] ? hash : null
                )
                && new FileInfo(Path.Combine(folder, file)).Length > (file == files[0] ? 20 : 0)
            )
        )
        {
            try
            {
                RecordingReader.Read(SourceFile.OnDisk(Path.Combine(folder, files[1])), new(), _ => { });
                return true;
            }
            catch (InputException)
            {
                // Perhaps an error page in place of the header: the next run must fetch it anew.
                foreach (var file in hash is null ? files : files[1..])
                    File.Delete(Path.Combine(folder, file));
                throw;
            }
        }
        if (hash is not null)
            throw new InputException($"{new Uri(source, record)} is missing or empty on the server.");
        foreach (var file in files)
            File.Delete(Path.Combine(folder, file));
        return false;
    }

    private List<string> Listed(string folder)
    {
        var page = Path.Combine(folder, ".listing");
        File.Delete(page);
        File.Delete(page + ".download");
        var records = downloader.Fetch(source, page, null)
            ? RecordName().Matches(File.ReadAllText(page)).Select(match => match.Value).Distinct().ToList()
            : [];
        File.Delete(page);
        return records.Count > 0 ? records : throw new InputException($"{source} lists no N2001 records.");
    }

    [GeneratedRegex("N2001[ACM][0-9]{2}[A-Z]{2}[0-9]{2,3}")]
    private static partial Regex RecordName();
}
