using System.IO.Compression;

namespace EmgLab;

/// <summary>A file on disk or inside a zip archive. Archives are read in place and never unpacked.</summary>
internal abstract class SourceFile(string path)
{
    /// <summary>The full path, through any archive, with forward slashes.</summary>
    public string Path { get; } = path.Replace('\\', '/');

    public string FileName => Path[(Path.LastIndexOf('/') + 1)..];
    public string Name => System.IO.Path.GetFileNameWithoutExtension(FileName);
    public string Extension => System.IO.Path.GetExtension(FileName).ToLowerInvariant();

    public abstract long Length { get; }

    public static SourceFile OnDisk(string path) => new DiskFile(System.IO.Path.GetFullPath(path));

    /// <summary>Every visible file under a folder, in a fixed order.</summary>
    public static IEnumerable<SourceFile> Under(string folder) => Walk(new(folder), []);

    /// <summary>The file of that name in the same folder, in any letter case.</summary>
    public abstract SourceFile? Sibling(string fileName);

    public byte[] ReadAll(long limit = Limits.FileBytes) =>
        Length <= limit
            ? Read()
            : throw new InputException($"{FileName} has {Length} bytes, over the limit of {limit} for such a file");

    /// <summary>Fills <paramref name="bytes"/> from <paramref name="offset"/> on.</summary>
    public virtual void ReadPart(long offset, Span<byte> bytes) =>
        ReadAll().AsSpan((int)offset, bytes.Length).CopyTo(bytes);

    /// <summary>The files in this zip archive.</summary>
    public IReadOnlyList<SourceFile> Entries()
    {
        var archive = new ZipArchive(OpenSeekable());
        var expanded = archive.Entries.Sum(entry => (double)entry.Length);
        if (expanded > Limits.MostExpanded(Length))
            throw new InputException(
                Invariant($"it expands from {Length} to {expanded:F0} bytes; {Limits.ExpansionRule}")
            );
        var members = new Dictionary<string, SourceFile>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in archive.Entries.Where(entry => entry.Name.Length > 0))
        {
            var member = new ArchivedFile($"{Path}/{entry.FullName}", entry, members);
            if (!member.Path[(Path.Length + 1)..].Split('/').Any(IsHidden))
                members.TryAdd(member.Path, member);
        }
        return [.. members.Values.OrderBy(member => member.Path, StringComparer.Ordinal)];
    }

    /// <summary>Runs a reader, turning whatever a bad file causes into an error that names it.</summary>
    public T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is InputException or IOException or InvalidDataException or UnauthorizedAccessException)
        {
            if (error is InputException && error.Message.StartsWith(Path, StringComparison.Ordinal))
                throw;
            throw new InputException($"{Path}: {error.Message}", error);
        }
    }

    protected abstract byte[] Read();

    protected virtual Stream OpenSeekable() => new MemoryStream(ReadAll());

    private static bool IsHidden(string name) =>
        name is not ("." or "..")
        && (name.StartsWith('.') || name.StartsWith("~$", StringComparison.Ordinal) || name == "__MACOSX");

    private static IEnumerable<SourceFile> Walk(DirectoryInfo folder, HashSet<string> seen)
    {
        // A link back up the tree would never end.
        if (folder.ResolveLinkTarget(returnFinalTarget: true) is { } target && !seen.Add(target.FullName))
            return [];
        seen.Add(folder.FullName);
        return folder
            .EnumerateFileSystemInfos("*", new EnumerationOptions())
            .Where(item => !IsHidden(item.Name))
            .OrderBy(item => item.Name, StringComparer.Ordinal)
            .SelectMany(item => item is DirectoryInfo inner ? Walk(inner, seen) : [new DiskFile(item.FullName)]);
    }

    private sealed class DiskFile(string location) : SourceFile(location)
    {
        private readonly string location = location;

        public override long Length =>
            (File.ResolveLinkTarget(location, returnFinalTarget: true) as FileInfo ?? new FileInfo(location)).Length;

        public override SourceFile? Sibling(string fileName)
        {
            var folder = System.IO.Path.GetDirectoryName(location)!;
            var exact = System.IO.Path.Combine(folder, fileName);
            var found = File.Exists(exact)
                ? exact
                : Directory
                    .EnumerateFiles(folder)
                    .FirstOrDefault(other => other.Equals(exact, StringComparison.OrdinalIgnoreCase));
            return found is null ? null : new DiskFile(found);
        }

        public override void ReadPart(long offset, Span<byte> bytes)
        {
            using var stream = new FileStream(
                location,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0
            )
            {
                Position = offset,
            };
            stream.ReadExactly(bytes);
        }

        // By stated length, so that a device or a pipe reads as empty and cannot hang us.
        protected override byte[] Read()
        {
            var bytes = GC.AllocateUninitializedArray<byte>((int)Length);
            if (bytes.Length > 0)
                ReadPart(0, bytes);
            return bytes;
        }

        protected override Stream OpenSeekable() =>
            Length > 0 ? File.OpenRead(location) : throw new InputException("it is empty");
    }

    private sealed class ArchivedFile(string path, ZipArchiveEntry entry, Dictionary<string, SourceFile> members)
        : SourceFile(path)
    {
        public override long Length => entry.Length;

        public override SourceFile? Sibling(string fileName) =>
            members.GetValueOrDefault(Path[..^FileName.Length] + fileName);

        protected override byte[] Read()
        {
            if (entry.IsEncrypted)
                throw new InputException($"{FileName} is encrypted; unpack the archive first");
            lock (entry.Archive)
            {
                using var stream = entry.Open();
                var bytes = Limits.ReadAtMost(stream, entry.Length);
                return bytes.Length == entry.Length && System.IO.Hashing.Crc32.HashToUInt32(bytes) == entry.Crc32
                    ? bytes
                    : throw new InputException($"{FileName} is damaged inside its archive (wrong length or CRC)");
            }
        }
    }
}
