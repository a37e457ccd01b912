using System.IO.Compression;
using PureHDF.Filters;

namespace EmgLab;

/// <summary>HDF5's compression, held to the size of a chunk. The library's own unpacks however much comes.</summary>
internal sealed class BoundedDeflate : IH5Filter
{
    // Filters before this one may have added a checksum or a short header.
    private const int SlackBytes = 1024;

    private readonly DeflateFilter unbounded = new();

    public ushort FilterId => unbounded.FilterId;
    public string Name => unbounded.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return unbounded.Filter(info);
        }
        using var stream = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        var chunk = new byte[info.ChunkSize + SlackBytes];
        var count = stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        if (count == chunk.Length)
        {
            throw new InputException("a compressed chunk expands past its stated size");
        }
        return chunk.AsMemory(0, count);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        unbounded.GetParameters(chunkDimensions, typeSize, options);
}
