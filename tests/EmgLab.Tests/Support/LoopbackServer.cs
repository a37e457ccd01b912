using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EmgLab.Tests;

/// <summary>Serves bytes on 127.0.0.1, with ranges, and breaks off or fails where a test says so.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public LoopbackServer()
    {
        listener.Start();
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public Uri Address => new($"http://{listener.LocalEndpoint}/");

    public Dictionary<string, byte[]> Files { get; } = [];

    public HashSet<string> BreakOnce { get; } = [];

    public HashSet<string> FailOnce { get; } = [];

    public ConcurrentQueue<(string Path, int From)> Requests { get; } = new();

    public void Dispose() => listener.Dispose();

    private void Serve()
    {
        try
        {
            while (true)
            {
                using var client = listener.AcceptTcpClient();
                Answer(client.GetStream());
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException or IOException)
        {
            // The test has ended.
        }
    }

    private static (string Path, int From) ReadRequest(NetworkStream stream)
    {
        var reader = new StreamReader(stream);
        // "GET /path HTTP/1.1", then headers such as "Range: bytes=100-", then an empty line.
        var path = reader.ReadLine()!.Split(' ')[1][1..];
        var from = 0;
        while (reader.ReadLine() is { Length: > 0 } header)
        {
            if (header.StartsWith("Range:", StringComparison.Ordinal))
            {
                from = (int)Number(header.Split('=', '-')[1]);
            }
        }
        return (path, from);
    }

    private HttpStatusCode StatusFor(string path, int from)
    {
        var fails = FailOnce.Remove(path);
        if (fails)
        {
            return HttpStatusCode.ServiceUnavailable;
        }
        if (!Files.ContainsKey(path))
        {
            return HttpStatusCode.NotFound;
        }
        return from > 0 ? HttpStatusCode.PartialContent : HttpStatusCode.OK;
    }

    private void Answer(NetworkStream stream)
    {
        var (path, from) = ReadRequest(stream);
        Requests.Enqueue((path, from));
        var status = StatusFor(path, from);
        var body = status >= HttpStatusCode.BadRequest ? [] : Files[path][from..];
        var head = $"HTTP/1.1 {(int)status} X\r\nConnection: close\r\nContent-Length: {body.Length}\r\n";
        if (status == HttpStatusCode.PartialContent)
        {
            head += $"Content-Range: bytes {from}-{from + body.Length - 1}/{from + body.Length}\r\n";
        }
        stream.Write(Encoding.ASCII.GetBytes(head + "\r\n"));
        var breaksOff = BreakOnce.Remove(path);
        stream.Write(breaksOff ? body[..(body.Length / 2)] : body);
    }
}
