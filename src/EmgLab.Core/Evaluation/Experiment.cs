namespace EmgLab;

/// <summary>A model on a set of windows under a split, ready to run.</summary>
/// <param name="Name">The task's name in result files, such as <c>normal-als</c>.</param>
/// <param name="Windows">Labelled windows of at least two classes.</param>
/// <param name="Model">Trained afresh in every fold.</param>
/// <param name="Split">Divides the windows into folds.</param>
public sealed record Experiment(string Name, WindowSet Windows, Model Model, Split Split)
{
    /// <summary>An experiment named for its classes: <c>normal-als</c>, say, or <c>three-class</c>.</summary>
    public Experiment(WindowSet windows, Model model, Split split)
        : this(NameFor(windows.Classes), windows, model, split) { }

    /// <summary>Full by default. Below that, every figure of the result says so.</summary>
    public Scale Scale { get; init; } = Scale.Full;

    internal IReadOnlyList<string> Variations { get; init; } = [];

    /// <summary>
    /// This experiment at the scale of a <paramref name="planned"/> one. If the two differ in data, model or split,
    /// its result and figures are labelled as a variation, with what differs.
    /// </summary>
    public Experiment InPlaceOf(Experiment planned, int seed = 0) =>
        this with
        {
            Scale = planned.Scale,
            Variations = ExperimentDifferences.Between(this, planned, seed),
        };

    /// <summary>Builds an experiment named for its classes, and runs it.</summary>
    /// <exception cref="InputException">The data cannot be split so, or the split leaks its own unit.</exception>
    public static ExperimentResult Run(WindowSet windows, Model model, Split split, RunOptions? options = null) =>
        new Experiment(windows, model, split).Run(options);

    /// <summary>Trains and tests every fold that is not finished under <see cref="RunOptions.Checkpoints"/>.</summary>
    /// <exception cref="InputException">The data cannot be split so, or the split leaks its own unit.</exception>
    public ExperimentResult Run(RunOptions? options = null)
    {
        var result = RunFolds(options ?? new());
        Feedback.Current.Finished();
        TrainingWarnings.Print(result, Scale);
        return result;
    }

    /// <summary>The folds that a run with this seed would train on, drawn and checked without any training.</summary>
    /// <exception cref="InputException">The data cannot be split so, or the split leaks its own unit.</exception>
    public IReadOnlyList<Fold> Folds(int seed = 0)
    {
        CheckForTraining(Windows);
        var folds = Split.Folds(Windows, seed, Model.ValidationShare);
        Check(folds);
        return folds;
    }

    /// <summary>The names of task, model and split.</summary>
    public override string ToString() => $"{Name}, {Model.Name}, {Split}";

    internal static string NameFor(IReadOnlyList<Diagnosis> classes) =>
        classes.Count == 3 ? "three-class" : string.Join('-', classes);

    /// <summary>Refuses windows that cannot be learnt from, and warns of mistakes in their bookkeeping.</summary>
    internal static void CheckForTraining(WindowSet windows)
    {
        // This throws for a window without a diagnosis.
        _ = windows.Labels(windows.Classes);
        if (windows.Classes.Count < 2)
        {
            var found = windows.Count == 0 ? "no windows" : $"only {windows.Classes[0]}";
            throw new InputException($"Training needs at least two classes, and the data has {found}.");
        }
        foreach (var conflict in CohortConflicts.In(windows.Recordings))
        {
            Feedback.WarnOnce(conflict.Message);
        }
    }

    /// <summary>The run without its closing messages, for an experiment that is part of larger work.</summary>
    internal ExperimentResult RunFolds(RunOptions options)
    {
        using var features = FeatureCache.BeginRun();
        var jobs = Jobs(options);
        // Folds that another run holds are waited for last, so that the two share the work.
        var atOnce = jobs.Select(job => job.RunIfFree()).ToList();
        var outcomes = jobs.Zip(atOnce, (job, outcome) => outcome ?? job.Run()).ToList();

        // The folds of a search may have chosen models with different readings.
        var ofEveryFold = outcomes[0]
            .Readings.Where(r => outcomes.TrueForAll(other => other.Find(r.Suffix) is not null));
        var testedOnTrainingData = jobs.Any(job => SharesWindows(job.Fold));
        var results = ofEveryFold
            .Select(reading => ResultOf(reading, jobs, outcomes) with { TestedOnTrainingData = testedOnTrainingData })
            .ToList();
        return results[0] with { OtherReadings = results[1..] };
    }

    /// <summary>Checks the experiment and lists its folds as independent pieces of work.</summary>
    internal IReadOnlyList<FoldJob> Jobs(RunOptions options)
    {
        var folds = Folds(options.Seed);
        var folders = new CheckpointFolders(Model, EveryWindowOf(folds), options);
        var jobs = new List<FoldJob>();
        foreach (var fold in folds)
        {
            var title = $"{Name}, {Model.Name}, by {Split.Unit.Lower()}, fold {jobs.Count + 1} of {folds.Count}";
            jobs.Add(new(this, fold, options, folders, title, jobs.FirstOrDefault()));
        }
        return jobs;
    }

    private static IEnumerable<SplitAssignment> Assignments(Fold fold)
    {
        (string Name, WindowSet Windows)[] parts =
        [
            ("train", fold.Train),
            ("validation", fold.Validation),
            ("test", fold.Test),
        ];
        return from part in parts
            from own in part.Windows.GroupBy(window => (window.Recording.Person, window.Recording.Id))
            select new SplitAssignment(fold.Repeat, fold.Index, part.Name, own.Key.Person, own.Key.Id, own.Count());
    }

    private static bool SharesWindows(Fold fold)
    {
        static (string, int) Place(Window window) => (window.Recording.Id, window.Start);
        return fold.Test.Select(Place).Intersect(fold.Train.Select(Place)).Any();
    }

    // A split of one's own may bring windows that the experiment does not have.
    private WindowSet EveryWindowOf(IReadOnlyList<Fold> folds)
    {
        if (!Model.UserDefinedParts.Any())
        {
            return Windows;
        }
        static (LazySignal, int, int) Place(Window window) => (window.Recording.Signal, window.Start, window.Length);
        var used = folds.SelectMany(fold => fold.Train.Concat(fold.Validation).Concat(fold.Test));
        return Windows.With(Windows.Concat(used.ExceptBy(Windows.Select(Place), Place)));
    }

    private void Check(IReadOnlyList<Fold> folds)
    {
        if (folds.Count == 0)
        {
            throw new InputException($"{Name}: the split gave no folds.");
        }
        if (folds.DistinctBy(fold => (fold.Repeat, fold.Index)).Count() < folds.Count)
        {
            throw new InputException($"{Name}: two folds have the same repeat and index.");
        }
        foreach (var fold in folds)
        {
            if (FaultOf(fold) is { } fault)
            {
                throw new InputException($"{Name}, fold {fold.Index}: {fault}.");
            }
        }
    }

    private string? FaultOf(Fold fold)
    {
        if (fold.Test.Count == 0)
        {
            return "there is nothing to test on";
        }
        if (Windows.Classes.Except(fold.Train.Classes).FirstOrDefault() is { } missing)
        {
            return $"class {missing} has no training data";
        }
        if (Split.Unit == Level.Window)
        {
            return null;
        }
        string Unit(Recording recording) => Split.Unit == Level.Subject ? recording.Person : recording.Id;
        var seen = fold.Train.Recordings.Concat(fold.Validation.Recordings).Select(Unit);
        var shared = seen.Intersect(fold.Test.Recordings.Select(Unit)).FirstOrDefault();
        return shared is null ? null : $"{shared} is on both sides of a split by {Split.Unit.Lower()}";
    }

    private ExperimentResult ResultOf(ModelAnswers reading, IReadOnlyList<FoldJob> jobs, List<FoldOutcome> outcomes)
    {
        var simulated = Windows.Recordings.Any(recording => recording.Simulated);
        var predictions = jobs.Zip(outcomes, (job, outcome) => Predictions(job.Fold, outcome.Find(reading.Suffix)!));
        return new(
            Name,
            Model.Name + reading.Suffix,
            Split.Unit,
            Windows.Classes,
            [.. predictions.SelectMany(ofFold => ofFold)],
            [.. jobs.SelectMany(job => Assignments(job.Fold))],
            [.. outcomes.Select(outcome => outcome.Summary)]
        )
        {
            Reading = reading.Suffix,
            Finest = reading.Finest,
            Settings = $"{Model.Settings}; {Windows.Preprocessing}; {Split}",
            Simulated = simulated,
            Stamp = Stamps.Varied(Stamps.For(simulated, Scale), Variations),
            Variations = Variations,
            RecordedExclusions = Windows.Exclusions,
            FirstJob = jobs[0],
        };
    }

    private IEnumerable<Prediction> Predictions(Fold fold, ModelAnswers reading) =>
        fold.Test.Zip(reading.Probabilities, (window, probabilities) =>
            new Prediction(
                fold.Repeat,
                fold.Index,
                window.Recording.Person,
                window.Recording.Id,
                window.SourceStart,
                window.Label,
                Windows.Classes[probabilities.ArgMax()],
                probabilities
            )
        );
}
