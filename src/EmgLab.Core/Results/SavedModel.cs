using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace EmgLab;

/// <summary>What a saved model learnt from. <c>Signals</c> are digests, so that a renamed training recording is still recognised.</summary>
public sealed record Provenance(
    IReadOnlyList<string> Subjects,
    IReadOnlyList<string> Signals,
    int Windows,
    bool Simulated,
    Scale Scale,
    int Seed,
    string Commit
);

/// <summary>A trained model with its preprocessing, classes and provenance, stored as one zip file of JSON and numbers.</summary>
public sealed class SavedModel : IDisposable
{
    internal const int FormatVersion = 1;
    private const string HeaderEntry = "model.json",
        StateEntry = "state.bin";

    private readonly Header header;
    private readonly TrainedModel trained;

    private SavedModel(Header header, TrainedModel trained) => (this.header, this.trained) = (header, trained);

    private sealed record Header(
        int FormatVersion,
        string Model,
        string Settings,
        Preprocessing Preprocessing,
        IReadOnlyList<Diagnosis> Classes,
        Provenance TrainedOn
    );

    public string ModelName => header.Model;
    public IReadOnlyList<Diagnosis> Classes => header.Classes;
    public Provenance TrainedOn => header.TrainedOn;

    /// <summary>Trains on all the windows, less the subjects that the model asks to validate on.</summary>
    public static SavedModel Train(WindowSet windows, Model model, RunOptions? options = null, Scale scale = Scale.Full)
    {
        options ??= new();
        Experiment.RequireTwoClasses(windows);
        foreach (var conflict in Conflicts.In(windows.Recordings))
            Feedback.WarnOnce(conflict.Message);
        var unit = windows.Recordings.All(r => r.Subject is not null) ? Level.Subject : Level.Recording;
        var fold = Split.WithValidation(
            new(0, 0, windows, windows.With([]), windows.With([])),
            unit,
            model.ValidationShare,
            options.Seed
        );
        var folder = options.Checkpoints is null
            ? null
            : Path.Combine(
                options.Checkpoints,
                Digest.OfParts(
                    FoldJob.Revision,
                    model.Fingerprint(windows, options.Device),
                    Invariant($"{options.Seed}"),
                    windows.Digest()
                )[..24]
            );
        using var exclusive = folder is null ? null : FolderLock.Take(folder);
        var trained = model.Fit(
            new(fold.Train, fold.Validation, options.Seed, options.Device) { Checkpoints = folder, Title = model.Name }
        );
        Feedback.Current.Finished();
        var provenance = new Provenance(
            [.. windows.Recordings.Select(r => r.Subject).OfType<string>().Distinct()],
            windows.Recordings.MapParallel(r => r.Signal.Source.Digest[..16]),
            windows.Count,
            windows.Recordings.Any(r => r.Simulated),
            scale,
            options.Seed,
            Installation.Commit
        );
        return new(
            new(FormatVersion, model.Name, model.Settings, windows.Preprocessing, windows.Classes, provenance),
            trained
        );
    }

    /// <summary>Loads the numbers in a file into <paramref name="model"/>'s architecture. The file names no code to run.</summary>
    public static SavedModel Load(string path, Model model, Device device = Device.Auto) =>
        Load(path, (_, _) => model, device);

    public void Save(string path) => AtomicFile.Write(path, stream =>
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            void Add(string name, CompressionLevel level, Action<Stream> write)
            {
                var entry = archive.CreateEntry(name, level);
                entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var target = entry.Open();
                write(target);
            }
            Add(HeaderEntry, CompressionLevel.Optimal, target =>
                target.Write(Encoding.UTF8.GetBytes(Json.Write(header, indented: true)))
            );
            Add(StateEntry, CompressionLevel.NoCompression, trained.Save);
        });

    /// <summary>A verdict for each recording: the mean over its windows, after the model's own preprocessing.</summary>
    public IReadOnlyList<Verdict> Predict(Cohort cohort)
    {
        var windows = header.Preprocessing.Apply(cohort);
        var scores = windows
            .Zip(trained.Predict(windows))
            .ToLookup(pair => pair.First.Recording.Id, pair => pair.Second);
        return
        [
            .. windows.Recordings.Select(r => Decide(r.Name, r.Subject, scores[r.Id], [.. Cautions(r), .. r.Warnings])),
        ];
    }

    /// <summary>A verdict for each known subject: the mean over its recordings.</summary>
    public IReadOnlyList<Verdict> BySubject(IEnumerable<Verdict> recordings) =>
        [
            .. recordings
                .Where(v => v.Subject is not null)
                .GroupBy(v => v.Subject)
                .Select(own =>
                    Decide(
                        null,
                        own.Key,
                        own.Select(v => Classes.Select(label => v.Probabilities[label.Name]).ToArray()),
                        []
                    )
                ),
        ];

    public void Dispose() => trained.Dispose();

    internal static SavedModel Load(string path, Func<string, Scale, Model> find, Device device)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such model file.");
        var file = SourceFile.OnDisk(path);
        return file.Guard(() =>
        {
            try
            {
                var entries = file.Entries();
                byte[] Entry(string name) =>
                    (
                        entries.FirstOrDefault(entry => entry.FileName == name)
                        ?? throw new InvalidDataException($"it has no {name}")
                    ).ReadAll();
                var header = Json.ReadVersioned<Header>(Entry(HeaderEntry), FormatVersion, file.Path);
                var model = find(header.Model, header.TrainedOn.Scale);
                if (model.Name != header.Model)
                    throw new InputException($"it holds a model named {header.Model}, not {model.Name}");
                return new SavedModel(header, model.Load(new MemoryStream(Entry(StateEntry)), header.Classes, device));
            }
            catch (Exception error) when (error is InvalidDataException or JsonException or EndOfStreamException)
            {
                throw new InputException($"damaged or not an EmgLab model file ({error.Message})", error);
            }
        });
    }

    private IEnumerable<string> Cautions(Recording recording)
    {
        if (TrainedOn.Subjects.Contains(recording.Subject, StringComparer.OrdinalIgnoreCase))
            yield return $"subject {recording.Subject} was among the training subjects, so this is no test on a new patient";
        else if (TrainedOn.Signals.Contains(recording.Signal.Source.Digest[..16]))
            yield return "this signal was among the training recordings, so this is no test on a new patient";
        if (recording.Signal.Source.RateHz < header.Preprocessing.RateHz)
            yield return Invariant(
                $"recorded at {recording.Signal.Source.RateHz} Hz, below the model's {header.Preprocessing.RateHz} Hz: frequencies that it learnt from are missing"
            );
        if (TrainedOn.Simulated)
            yield return "the model was trained on simulated data";
        if (TrainedOn.Scale == Scale.Quick)
            yield return "the model was trained at quick scale, which proves nothing";
    }

    private Verdict Decide(string? name, string? subject, IEnumerable<double[]> scores, IReadOnlyList<string> warnings)
    {
        var mean = scores.MeanVector();
        return new(
            name,
            subject,
            Classes[mean.ArgMax()],
            Classes.Zip(mean).ToDictionary(pair => pair.First.Name, pair => pair.Second),
            warnings
        );
    }
}
