using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>A model's answer for one test window. <c>Start</c> counts the file's own samples; probabilities follow the result's classes.</summary>
public sealed record Prediction(
    int Repeat,
    int Fold,
    string Subject,
    string Recording,
    int Start,
    Diagnosis Label,
    Diagnosis Predicted,
    IReadOnlyList<double> Probabilities
);

/// <summary>How many of a recording's windows one part (train, validation or test) of a fold holds.</summary>
internal sealed record Assignment(int Repeat, int Fold, string Part, string Subject, string Recording, int Windows);

public sealed record FoldSummary(
    int Repeat,
    int Fold,
    double FitSeconds,
    double PredictSeconds,
    IReadOnlyList<Epoch> History
);

/// <summary>The prediction table of one model under one split. Every metric and chart is a function of it.</summary>
public sealed record ExperimentResult
{
    private static readonly ConditionalWeakTable<ExperimentResult, ConcurrentDictionary<Level, Scores>> Scored = [];

    internal ExperimentResult(
        string experiment,
        string model,
        Level split,
        IReadOnlyList<Diagnosis> classes,
        IReadOnlyList<Prediction> predictions,
        IReadOnlyList<Assignment> assignments,
        IReadOnlyList<FoldSummary> folds
    ) =>
        (Experiment, Model, Split, Classes, Predictions, Assignments, Folds) = (
            experiment,
            model,
            split,
            classes,
            predictions,
            assignments,
            folds
        );

    public string Experiment { get; }
    public string Model { get; }
    public Level Split { get; }
    public IReadOnlyList<Diagnosis> Classes { get; }
    public IReadOnlyList<Prediction> Predictions { get; private init; }
    public IReadOnlyList<FoldSummary> Folds { get; private init; }
    public bool Simulated { get; internal init; }

    /// <summary>Further results of the same training runs, such as a subject vote.</summary>
    public IReadOnlyList<ExperimentResult> OtherReadings { get; internal init; } = [];

    internal IReadOnlyList<Assignment> Assignments { get; }
    internal string Settings { get; init; } = "";

    /// <summary>Subject for a vote, whose rows all carry their subject's answer.</summary>
    internal Level Finest { get; init; }

    /// <summary>The caveat that every figure of this result carries.</summary>
    internal string Stamp { get; init; } = "";

    internal FoldJob? FirstJob { get; init; }
    internal IEnumerable<Level> Levels => Enum.GetValues<Level>().Where(level => level >= Finest);

    /// <summary>The first fold's data, to go with <see cref="FirstModel"/>.</summary>
    public Fold FirstFold() => Job.Fold;

    /// <summary>The model that the first fold trained, for looking inside it.</summary>
    public TrainedModel FirstModel() => Job.LoadModel();

    /// <summary>Metrics with 95 % intervals from resampling subjects: folds are pooled, repeats averaged.</summary>
    public Scores Score(Level level = Level.Window) =>
        Scored.GetOrCreateValue(this).GetOrAdd(level, _ => Scores.Of(At(level), Classes));

    /// <summary>The answers at a level: a recording's is the mean of its windows', a subject's the mean of its recordings'.</summary>
    public IReadOnlyList<Prediction> At(Level level) =>
        level switch
        {
            Level.Window => Predictions,
            Level.Recording => Pooled(Predictions, p => p.Recording),
            _ => [.. Pooled(At(Level.Recording), p => p.Subject).Select(p => p with { Recording = "" })],
        };

    /// <summary>Counts by true class, then predicted class, over all folds and repeats.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Confusion(Level level = Level.Window)
    {
        var counts = At(level).CountBy(p => (p.Label, p.Predicted)).ToDictionary();
        return
        [
            .. Classes.Select(label =>
                Classes.Select(predicted => counts.GetValueOrDefault((label, predicted))).ToArray()
            ),
        ];
    }

    /// <summary>The same result for some of its predictions, such as one repeat.</summary>
    public ExperimentResult Where(Func<Prediction, bool> keep)
    {
        var kept = Predictions.Where(keep).ToList();
        var folds = kept.Select(p => (p.Repeat, p.Fold)).ToHashSet();
        return this with
        {
            Predictions = kept,
            Folds = [.. Folds.Where(f => folds.Contains((f.Repeat, f.Fold)))],
            OtherReadings = [],
        };
    }

    public override string ToString() => $"{Experiment}, {Model}, split by {Split.Lower()}";

    private FoldJob Job =>
        FirstJob
        ?? throw new InvalidOperationException(
            "A result read from a folder holds predictions, not models; run the experiment again."
        );

    private List<Prediction> Pooled(IEnumerable<Prediction> rows, Func<Prediction, string> key) =>
        [
            .. rows.GroupBy(p => (p.Repeat, key(p), p.Label))
                .Select(group =>
                {
                    var mean = group.Select(p => p.Probabilities).MeanVector();
                    return group.First() with { Start = 0, Predicted = Classes[mean.ArgMax()], Probabilities = mean };
                }),
        ];
}
