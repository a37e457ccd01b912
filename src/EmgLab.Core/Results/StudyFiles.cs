using System.IO.Compression;
using System.Text;

namespace EmgLab;

/// <summary>A study on disk. <c>result.json</c> is renamed last and holds the other files' digests, so a mix of two runs never reads as one.</summary>
internal static class StudyFiles
{
    public const int FormatVersion = 1;
    public const string ResultFile = "result.json";
    private const string PredictionsFile = "predictions.csv",
        SplitsFile = "splits.csv",
        ExhibitsFile = "exhibits.json";

    private sealed record Stored(
        int FormatVersion,
        string Name,
        string Title,
        Scale Scale,
        string Device,
        int Seed,
        bool Simulated,
        DataSummary Data,
        string Commit,
        string Machine,
        IReadOnlyList<Setting> Settings,
        IReadOnlyList<Deviation> Deviations,
        IReadOnlyList<Claim> Published,
        IReadOnlyList<Metric> Metrics,
        IReadOnlyList<Timing> Timings,
        IReadOnlyDictionary<string, string> Files
    );

    private sealed record Setting(
        string Experiment,
        string Model,
        Level Split,
        IReadOnlyList<Diagnosis> Classes,
        Level FinestLevel,
        string Description
    );

    private sealed record Metric(string Experiment, string Model, Level Split, Level Level, Scores Scores);

    private sealed record Timing(
        string Experiment,
        string Model,
        Level Split,
        double FitSeconds,
        double PredictSeconds
    );

    /// <summary>What the figures need beyond the predictions; <c>Folds</c> follows the order of the settings.</summary>
    private sealed record Drawings(
        IReadOnlyList<Table> Tables,
        IReadOnlyList<Exhibit> Exhibits,
        IReadOnlyList<IReadOnlyList<FoldSummary>> Folds
    );

    public static void Write(Study study, string folder, bool gzip)
    {
        var results = study.Results;
        var contents = new Dictionary<string, byte[]>
        {
            [PredictionsFile] = PredictionFiles.Predictions(results),
            [SplitsFile] = PredictionFiles.Splits(results),
            [ExhibitsFile] = Encoding.UTF8.GetBytes(
                Json.Write(new Drawings(study.Tables, study.Exhibits, [.. results.Select(r => r.Folds)]))
            ),
        };
        var summary = Json.Write(
            new Stored(
                FormatVersion,
                study.Name,
                study.Title,
                study.Scale,
                study.Device,
                study.Seed,
                study.Simulated,
                study.Data,
                study.Commit,
                study.Machine,
                [.. results.Select(r => new Setting(r.Experiment, r.Model, r.Split, r.Classes, r.Finest, r.Settings))],
                study.Deviations,
                study.Published,
                [
                    .. results.SelectMany(r =>
                        r.Levels.Select(level => new Metric(r.Experiment, r.Model, r.Split, level, r.Score(level)))
                    ),
                ],
                [
                    .. results.Select(r => new Timing(
                        r.Experiment,
                        r.Model,
                        r.Split,
                        r.Folds.Sum(f => f.FitSeconds),
                        r.Folds.Sum(f => f.PredictSeconds)
                    )),
                ],
                contents.ToDictionary(file => file.Key, file => Digest.Of(file.Value))
            ),
            indented: true
        );

        using var exclusive = FolderLock.Take(folder);
        AtomicFile.RemovePartials(folder);
        var staged = new List<AtomicFile>();
        try
        {
            // All are on disk before the first rename, so a full disk leaves the previous run whole.
            foreach (var (name, bytes) in contents)
                staged.Add(new(Path.Combine(folder, gzip ? name + ".gz" : name), stream => Pack(bytes, stream, gzip)));
            staged.Add(
                new(Path.Combine(folder, ResultFile), stream => stream.Write(Encoding.UTF8.GetBytes(summary + "\n")))
            );
            File.Delete(Path.Combine(folder, ResultFile));
            foreach (var name in contents.Keys)
                File.Delete(Path.Combine(folder, gzip ? name : name + ".gz"));
            staged.ForEach(file => file.Commit());
        }
        finally
        {
            staged.ForEach(file => file.Dispose());
        }
    }

    public static Study Read(string folder)
    {
        var path = Path.Combine(folder, ResultFile);
        if (!File.Exists(path))
            throw new InputException($"{folder} holds no finished run: {ResultFile} is missing.");
        var stored = Json.ReadVersioned<Stored>(File.ReadAllBytes(path), FormatVersion, path);
        Stream Open(string name) =>
            new MemoryStream(Unpack(Path.Combine(folder, name), stored.Files.GetValueOrDefault(name)));
        var (predictions, splits, drawings) = (
            PredictionFiles.ReadPredictions(Open(PredictionsFile)),
            PredictionFiles.ReadSplits(Open(SplitsFile)),
            Json.Read<Drawings>(Open(ExhibitsFile))
        );
        var results = stored.Settings.Zip(drawings.Folds, (s, folds) => new ExperimentResult(
                s.Experiment,
                s.Model,
                s.Split,
                s.Classes,
                predictions(s.Experiment, s.Model, s.Split, s.Classes),
                splits(s.Experiment, s.Model, s.Split),
                folds
            )
            {
                Finest = s.FinestLevel,
                Settings = s.Description,
                Simulated = stored.Simulated,
                Stamp = Study.StampFor(stored.Simulated, stored.Scale),
            });
        return new(stored.Name, stored.Title, stored.Scale, stored.Seed, stored.Data, [.. results])
        {
            Device = stored.Device,
            Commit = stored.Commit,
            Machine = stored.Machine,
            Simulated = stored.Simulated,
            Deviations = stored.Deviations,
            Published = stored.Published,
            Tables = drawings.Tables,
            Exhibits = drawings.Exhibits,
        };
    }

    private static void Pack(byte[] bytes, Stream stream, bool gzip)
    {
        using var packer = gzip ? new GZipStream(stream, CompressionLevel.SmallestSize, leaveOpen: true) : null;
        (packer ?? stream).Write(bytes);
    }

    private static byte[] Unpack(string path, string? digest)
    {
        var found = new[] { path, path + ".gz" }.FirstOrDefault(File.Exists)
            ?? throw new InputException($"{path} is missing.");
        return SourceFile
            .OnDisk(found)
            .Guard(() =>
            {
                using Stream stream =
                    found == path
                        ? File.OpenRead(found)
                        : new GZipStream(File.OpenRead(found), CompressionMode.Decompress);
                var bytes = Limits.ReadAtMost(stream, Limits.FileBytes);
                return Digest.Of(bytes) == digest
                    ? bytes
                    : throw new InputException(
                        $"it is not the file that {ResultFile} describes; run again to write both anew."
                    );
            });
    }
}
