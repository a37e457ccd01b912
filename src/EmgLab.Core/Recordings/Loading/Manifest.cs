using System.Globalization;

namespace EmgLab;

/// <summary>A known file of a public data set. <c>Defects</c> lists kinds, such as <c>clipped</c>, between semicolons.</summary>
internal sealed record KnownFile(string File, long Bytes, string Sha256, string Defects)
{
    public string Name => Path.GetFileNameWithoutExtension(File);
}

/// <summary>What a folder holds of a data set's known files.</summary>
internal sealed record Verification(
    string DataSet,
    int Sound,
    IReadOnlyList<string> Missing,
    IReadOnlyList<string> Damaged,
    int Unknown
);

/// <summary>The lists in <c>data-manifest/</c>.</summary>
internal static class Manifest
{
    public static IReadOnlyList<string> DataSets { get; } = ["n2001", "mendeley"];

    public static IReadOnlyList<KnownFile> Of(string dataSet)
    {
        using var stream = typeof(Manifest).Assembly.GetManifestResourceStream($"{dataSet}.csv")!;
        return
        [
            .. Csv.Read(stream)
                .Skip(1)
                .Select(row => new KnownFile(row[0], long.Parse(row[3], CultureInfo.InvariantCulture), row[4], row[5])),
        ];
    }

    /// <summary>Checks a folder or archive, in any layout, against the data set that it has most files of.</summary>
    public static Verification Verify(string path, Func<string, IReadOnlyList<KnownFile>>? manifest = null)
    {
        if (!Path.Exists(path))
            throw new InputException($"{path}: no such file or folder.");
        var damaged = new List<string>();
        var files = CohortLoader
            .Files(path, damaged.Add)
            .ToLookup(file => file.FileName, StringComparer.OrdinalIgnoreCase);
        var (dataSet, known) = DataSets
            .Select(name => (name, Files: (manifest ?? Of)(name)))
            .MaxBy(set => set.Files.Count(entry => files.Contains(entry.File)));
        var present = known.Where(entry => files.Contains(entry.File)).ToList();
        if (present.Count == 0)
            throw new InputException(
                $"{path} holds no file of a known data set ({string.Join(", ", DataSets)}). {string.Join(' ', damaged)}".TrimEnd()
            );

        var faults = present.MapParallel(entry =>
            files[entry.File].Select(file => Fault(file, entry)).OfType<string>().ToList()
        );
        var signals = files.Count(same =>
            Path.GetExtension(same.Key).Equals(Path.GetExtension(known[0].File), StringComparison.OrdinalIgnoreCase)
        );
        return new(
            dataSet,
            faults.Count(own => own.Count == 0),
            [.. known.Except(present).Select(entry => entry.File)],
            [.. damaged, .. faults.SelectMany(own => own)],
            signals - present.Count
        );
    }

    private static string? Fault(SourceFile file, KnownFile known)
    {
        try
        {
            if (file.Length != known.Bytes)
                return $"{file.Path}: it has {file.Length} bytes, not {known.Bytes}";
            if (Digest.Of(file.Guard(() => file.ReadAll())) != known.Sha256)
                return $"{file.Path}: its SHA-256 hash differs from the manifest's";
            // Headers differ in their line ends between copies, so they are read and not hashed.
            if (RecordingReader.IsWfdbData(file))
                RecordingReader.Read(file, new(), _ => { });
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }
}
