using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>Downloads EMGLAB N2001 record by record. Another run fetches only what is missing or damaged.</summary>
internal sealed partial class N2001Fetcher(Uri source, IReadOnlyList<KnownFile> manifest, Downloader downloader)
{
    public const string Home = "https://www.emglab.net/emglab/Signals/N2001/files/N2001/";
    private const int FailuresInARow = 3;
    private const int SignalPreambleBytes = 20;

    public sealed record Outcome(int Fetched, IReadOnlyList<string> Empty, IReadOnlyList<string> Failed);

    /// <param name="everything">Every record that the site lists, not only the manifest's biceps subset.</param>
    public Outcome Fetch(string folder, bool everything)
    {
        using var exclusive = FolderLock.Take(folder);
        var known = manifest.ToDictionary(entry => entry.Name);
        var records = everything ? Listed(folder) : [.. known.Keys];
        var empty = new List<string>();
        var failed = new List<string>();
        var failuresSinceSuccess = 0;
        foreach (var (index, record) in records.Index())
        {
            Feedback.Current.Progress($"record {index + 1} of {records.Count}: {record}");
            try
            {
                var hasSignal = FetchRecord(folder, record, known.GetValueOrDefault(record)?.Sha256);
                if (!hasSignal)
                {
                    empty.Add(record);
                }
                failuresSinceSuccess = 0;
            }
            catch (InputException error)
            {
                failed.Add(error.Message);
                failuresSinceSuccess++;
                if (failuresSinceSuccess == FailuresInARow)
                {
                    throw new InputException(
                        $"{error.Message} Stopped after {FailuresInARow} failures in a row; "
                            + $"what is in {folder} is kept, so run again to go on.",
                        error
                    );
                }
            }
        }
        return new(Fetched: records.Count - empty.Count - failed.Count, empty, failed);
    }

    // The database lists nine records that hold nothing; a record of the manifest must be there.
    private bool FetchRecord(string folder, string record, string? hash)
    {
        var signal = Path.Combine(folder, $"{record}.bin");
        var header = Path.Combine(folder, $"{record}.hea");
        var hasSignal = Download(record, signal, hash) > SignalPreambleBytes;
        var hasHeader = hasSignal && Download(record, header, hash: null) > 0;
        if (hasHeader)
        {
            CheckReadable(header, signal, signalIsVerified: hash is not null);
            return true;
        }
        if (hash is not null)
        {
            throw new InputException($"{new Uri(source, record)} is missing or empty on the server.");
        }
        File.Delete(signal);
        File.Delete(header);
        return false;
    }

    /// <summary>The length of the file, or 0 when the server has none.</summary>
    private long Download(string record, string path, string? hash)
    {
        var exists = downloader.Fetch(new(source, $"{record}/{Path.GetFileName(path)}"), path, hash);
        return exists ? new FileInfo(path).Length : 0;
    }

    private static void CheckReadable(string header, string signal, bool signalIsVerified)
    {
        try
        {
            RecordingReader.Read(SourceFile.OnDisk(header), new ReadOptions(), _ => { });
        }
        catch (InputException)
        {
            // Perhaps an error page in place of the header: the next run must fetch it anew.
            File.Delete(header);
            if (!signalIsVerified)
            {
                File.Delete(signal);
            }
            throw;
        }
    }

    private List<string> Listed(string folder)
    {
        var page = Path.Combine(folder, ".listing");
        File.Delete(page);
        File.Delete(page + ".download");
        var exists = downloader.Fetch(source, page, null);
        var listing = exists ? File.ReadAllText(page) : "";
        File.Delete(page);

        var records = RecordName().Matches(listing).Select(match => match.Value).Distinct().ToList();
        return records.Count > 0 ? records : throw new InputException($"{source} lists no N2001 records.");
    }

    [GeneratedRegex("N2001[ACM][0-9]{2}[A-Z]{2}[0-9]{2,3}")]
    private static partial Regex RecordName();
}
