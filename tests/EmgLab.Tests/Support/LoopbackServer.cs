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

    private void Answer(NetworkStream stream)
    {
        var reader = new StreamReader(stream);
        var (path, from) = (reader.ReadLine()!.Split(' ')[1][1..], 0);
        for (string? line; (line = reader.ReadLine())?.Length > 0; )
            if (line.StartsWith("Range:", StringComparison.Ordinal))
                from = (int)Number(line.Split('=', '-')[1]);
        Requests.Enqueue((path, from));
        var status =
            FailOnce.Remove(path) ? 503
            : !Files.ContainsKey(path) ? 404
            : from > 0 ? 206
            : 200;
        var body = status > 400 ? [] : Files[path][from..];
        stream.Write(
            Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {body.Length}\r\n"
                    + (
                        status == 206
                            ? $"Content-Range: bytes {from}-{from + body.Length - 1}/{from + body.Length}\r\n\r\n"
                            : "\r\n"
                    )
            )
        );
        stream.Write(BreakOnce.Remove(path) ? body[..(body.Length / 2)] : body);
    }
}
