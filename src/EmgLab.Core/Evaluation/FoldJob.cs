using System.Diagnostics;
using System.Text.Json;

namespace EmgLab;

/// <summary>A finished fold as it is stored.</summary>
internal sealed record FoldOutcome(int FormatVersion, FoldSummary Summary, IReadOnlyList<Reading> Readings);

/// <summary>Trains and tests one fold, once: its folder is named by a digest of data, settings, seed and device.</summary>
internal sealed class FoldJob(
    Experiment experiment,
    Fold fold,
    RunOptions options,
    Lazy<string> fingerprint,
    string title,
    bool keepsModel
)
{
    public const int FormatVersion = 1;

    /// <summary>Raise this when a change to our code alters what the same settings compute.</summary>
    public const string Revision = "1";

    private const string OutcomeFile = "fold.json",
        ModelFile = "model.bin",
        ProgressFolder = "training";
    private byte[]? keptModel;

    public Experiment Experiment => experiment;
    public Fold Fold => fold;
    public string Title => title;

    public string Key =>
        field ??= Digest.OfParts(
            Revision,
            fingerprint.Value,
            Invariant($"{Seed} {keepsModel}"),
            fold.Train.Digest(),
            fold.Validation.Digest(),
            fold.Test.Digest()
        )[..24];

    public bool IsFinished => Finished() is not null;

    private int Seed => Seeds.Derive(options.Seed, $"fold {fold.Repeat}", fold.Index);
    private string? Folder => options.Checkpoints is null ? null : Path.Combine(options.Checkpoints, Key);

    public FoldOutcome Run() => RunHolding(FolderLock.Take)!;

    /// <summary>Null when another run is training this fold.</summary>
    public FoldOutcome? RunIfFree() => RunHolding(FolderLock.TakeIfFree);

    public TrainedModel LoadModel()
    {
        using Stream state = Folder is null
            ? new MemoryStream(keptModel!)
            : File.OpenRead(Path.Combine(Folder, ModelFile));
        return experiment.Model.Load(state, fold.Train.Classes, options.Device);
    }

    private FoldOutcome? RunHolding(Func<string, IDisposable?> takeLock)
    {
        Feedback.StopIfAsked();
        if (Folder is null)
            return Train();
        if (Finished() is { } earlier)
            return earlier;
        using var exclusive = takeLock(Folder);
        if (exclusive is null)
            return null;
        if (Finished() is { } meanwhile)
            return meanwhile;
        AtomicFile.RemovePartials(Folder);
        var outcome = Train();
        AtomicFile.Write(Path.Combine(Folder, OutcomeFile), Json.Write(outcome));
        if (Directory.Exists(Path.Combine(Folder, ProgressFolder)))
            Directory.Delete(Path.Combine(Folder, ProgressFolder), recursive: true);
        return outcome;
    }

    private FoldOutcome? Finished()
    {
        if (Folder is null || Path.Combine(Folder, OutcomeFile) is var path && !File.Exists(path))
            return null;
        try
        {
            var stored = Json.ReadVersioned<FoldOutcome>(File.ReadAllBytes(path), FormatVersion, path);
            return keepsModel && !File.Exists(Path.Combine(Folder, ModelFile))
                ? null
                : stored with
                {
                    Summary = stored.Summary with { Repeat = fold.Repeat, Fold = fold.Index },
                };
        }
        catch (InputException error) when (error.InnerException is JsonException)
        {
            Feedback.Current.Warn($"{error.Message}; the fold is run again.");
            return null;
        }
    }

    private FoldOutcome Train()
    {
        Feedback.Current.Progress(title);
        var clock = Stopwatch.StartNew();
        using var trained = experiment.Model.Fit(
            new(fold.Train, fold.Validation, Seed, options.Device)
            {
                Checkpoints = Folder is null ? null : Path.Combine(Folder, ProgressFolder),
                Title = title,
                Peek = experiment.Model.PeeksAtTest ? fold.Test : null,
            }
        );
        var fitSeconds = clock.Elapsed.TotalSeconds;
        var readings = trained.Read(fold.Test).Select(Rounded).ToList();
        var summary = new FoldSummary(
            fold.Repeat,
            fold.Index,
            fitSeconds,
            clock.Elapsed.TotalSeconds - fitSeconds,
            trained.History
        );
        if (keepsModel && Folder is not null)
            AtomicFile.Write(Path.Combine(Folder, ModelFile), trained.Save);
        else if (keepsModel)
            keptModel = trained.ToBytes();
        return new(FormatVersion, summary, readings);
    }

    // Rounding here, not on writing, makes metrics from a stored table equal those of the run.
    private Reading Rounded(Reading reading)
    {
        var rows = reading.Probabilities;
        if (
            rows.Length != fold.Test.Count
            || rows.Any(row => row.Length != fold.Train.Classes.Count || !row.All(double.IsFinite))
        )
            throw new InvalidOperationException(
                $"{title}: the model did not give a finite probability for every window and class."
            );
        return reading with
        {
            Probabilities = Array.ConvertAll(rows, row => Array.ConvertAll(row, p => Math.Round(p, 7))),
        };
    }
}
