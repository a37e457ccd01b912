using System.Net;

namespace EmgLab;

/// <summary>Downloads with progress, retry and resume. A file gets its real name only once it is whole and matches its hash.</summary>
internal sealed class Downloader : IDisposable
{
    private const int Attempts = 4;

    private readonly HttpClient client = new() { Timeout = Timeout.InfiniteTimeSpan };

    /// <summary>How long a server may stay silent.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    public TimeSpan FirstPause { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>Returns false when the server has no such file. <paramref name="hash"/> is the start of the SHA-256, or null when unknown.</summary>
    public bool Fetch(Uri address, string path, string? hash)
    {
        bool Matches(string file) => hash is null || Digest.OfFile(file).StartsWith(hash, StringComparison.Ordinal);
        if (File.Exists(path) && Matches(path))
            return true;
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var partial = path + ".download";
        for (var attempt = 1; ; attempt++)
        {
            string failure;
            try
            {
                if (!Continue(address, partial).GetAwaiter().GetResult())
                    return false;
                if (Matches(partial))
                {
                    File.Move(partial, path, overwrite: true);
                    return true;
                }
                File.Delete(partial);
                failure = "it does not match its SHA-256 hash";
            }
            catch (Exception error)
                when (error
                        is HttpRequestException
                            or HttpIOException
                            or OperationCanceledException
                            or IOException { InnerException: System.Net.Sockets.SocketException }
                )
            {
                Feedback.StopIfAsked();
                failure =
                    error is OperationCanceledException ? "the server stopped answering" : error.Message.TrimEnd('.');
            }
            if (attempt == Attempts)
                throw new InputException($"{address} could not be downloaded in {Attempts} attempts: {failure}.");
            Feedback.Current.Cancellation.WaitHandle.WaitOne(FirstPause * (1 << (attempt - 1)));
        }
    }

    public void Dispose() => client.Dispose();

    private async Task<bool> Continue(Uri address, string partial)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(Feedback.Current.Cancellation);
        silence.CancelAfter(Patience);
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        var have = File.Exists(partial) ? new FileInfo(partial).Length : 0;
        if (have > 0)
            request.Headers.Range = new(have, null);
        using var response = await client
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token)
            .ConfigureAwait(false);
        if (response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Gone)
            return false;
        var resumes = response.StatusCode == HttpStatusCode.PartialContent;
        if (
            response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable
            || resumes && response.Content.Headers.ContentRange?.From != have
        )
        {
            File.Delete(partial);
            throw new HttpRequestException("the server could not go on from where the download stopped");
        }
        response.EnsureSuccessStatusCode();

        using var source = await response.Content.ReadAsStreamAsync(silence.Token).ConfigureAwait(false);
        using var target = new FileStream(partial, resumes ? FileMode.Append : FileMode.Create);
        var buffer = new byte[1 << 16];
        for (int read; (read = await source.ReadAsync(buffer, silence.Token).ConfigureAwait(false)) > 0; )
        {
            silence.CancelAfter(Patience);
            if (target.Position + read > Limits.FileBytes)
                throw new InputException($"{address} is over the limit of {Limits.FileBytes} bytes.");
            target.Write(buffer, 0, read);
            if (target.Position > 4 << 20)
                Feedback.Current.Progress($"{address.Segments[^1]}: {target.Position >> 20} MB");
        }
        target.Flush(flushToDisk: true);
        return true;
    }
}
