using System.IO.Compression;

namespace EmgLab;

/// <summary>A member of a zip archive. <paramref name="members"/> holds all of them by path.</summary>
internal sealed class ArchivedFile(string path, ZipArchiveEntry entry, Dictionary<string, SourceFile> members)
    : SourceFile(path)
{
    public override long Length => entry.Length;

    public override long PackedLength => Math.Min(entry.CompressedLength, entry.Length);

    public override SourceFile? Sibling(string fileName) => members.GetValueOrDefault(Folder + fileName);

    protected override Stream Open()
    {
        if (entry.IsEncrypted)
        {
            throw new InputException($"{FileName} is encrypted; unpack the archive first");
        }
        var complaint = $"{FileName} is damaged inside its archive (wrong length or CRC)";
        // All members share the archive's one stream.
        lock (entry.Archive)
        {
            return new CheckedStream(entry.Open(), entry.Length, entry.Crc32, complaint, entry.Archive);
        }
    }
}
