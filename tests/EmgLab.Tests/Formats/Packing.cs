using System.IO.Compression;

namespace EmgLab.Tests;

/// <summary>Containers around a test's bytes.</summary>
internal static class Packing
{
    public static byte[] Zip(params (string Name, byte[] Bytes)[] members)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in members)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }
        return packed.ToArray();
    }

    public static byte[] Gzip(byte[] bytes) =>
        Through(bytes, packed => new GZipStream(packed, CompressionLevel.Optimal));

    public static byte[] Zlib(byte[] bytes) =>
        Through(bytes, packed => new ZLibStream(packed, CompressionLevel.Optimal));

    private static byte[] Through(byte[] bytes, Func<Stream, Stream> packer)
    {
        using var packed = new MemoryStream();
        using (var stream = packer(packed))
        {
            stream.Write(bytes);
        }
        return packed.ToArray();
    }
}
