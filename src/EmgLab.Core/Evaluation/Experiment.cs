namespace EmgLab;

/// <summary>Settings that apply to any run.</summary>
public sealed record RunOptions
{
    public int Seed { get; init; }
    public Device Device { get; init; }

    /// <summary>Where finished folds and the last epoch are kept, so that a killed run goes on. Null keeps nothing.</summary>
    public string? Checkpoints { get; init; }
}

/// <summary>A model on a set of windows under a split, ready to run.</summary>
public sealed record Experiment(string Name, WindowSet Windows, Model Model, Split Split)
{
    /// <summary>An experiment named for its classes: <c>normal-als</c>, say, or <c>three-class</c>.</summary>
    public Experiment(WindowSet windows, Model model, Split split)
        : this(NameFor(windows.Classes), windows, model, split) { }

    /// <summary>Below full, every figure of the result says so.</summary>
    internal Scale Scale { get; init; } = Scale.Full;

    public static ExperimentResult Run(WindowSet windows, Model model, Split split, RunOptions? options = null) =>
        new Experiment(windows, model, split).Run(options);

    /// <summary>Trains and tests every fold that is not already finished under <see cref="RunOptions.Checkpoints"/>.</summary>
    public ExperimentResult Run(RunOptions? options = null)
    {
        var jobs = Jobs(options ?? new());
        // Folds that another run holds are waited for last, so that the two share the work.
        var atOnce = jobs.Select(job => job.RunIfFree()).ToList();
        var outcomes = jobs.Zip(atOnce, (job, outcome) => outcome ?? job.Run()).ToList();
        Feedback.Current.Finished();
        var simulated = Windows.Recordings.Any(w => w.Simulated);
        var results = outcomes[0]
            .Readings.Select(
                (reading, r) =>
                    new ExperimentResult(
                        Name,
                        Model.Name + reading.Suffix,
                        Split.Unit,
                        Windows.Classes,
                        [
                            .. jobs.Zip(outcomes)
                                .SelectMany(pair => Predictions(pair.First.Fold, pair.Second.Readings[r])),
                        ],
                        [.. jobs.SelectMany(job => Assignments(job.Fold))],
                        [.. outcomes.Select(outcome => outcome.Summary)]
                    )
                    {
                        Finest = reading.Finest,
                        Settings = $"{Model.Settings}; {Windows.Preprocessing}; {Split}",
                        Simulated = simulated,
                        Stamp = Study.StampFor(simulated, Scale),
                        FirstJob = jobs[0],
                    }
            )
            .ToList();
        return results[0] with { OtherReadings = results[1..] };
    }

    public override string ToString() => $"{Name}, {Model.Name}, {Split}";

    /// <summary>Checks the experiment and lists its folds as independent pieces of work.</summary>
    internal IReadOnlyList<FoldJob> Jobs(RunOptions options)
    {
        RequireTwoClasses(Windows);
        var folds = Split.Folds(Windows, options.Seed, Model.ValidationShare);
        if (folds.Count == 0)
            throw new InputException($"{Name}: the split gave no folds.");
        if (folds.DistinctBy(fold => (fold.Repeat, fold.Index)).Count() < folds.Count)
            throw new InputException($"{Name}: two folds have the same repeat and index.");
        foreach (var fold in folds)
            Check(fold);
        foreach (var conflict in Conflicts.In(Windows.Recordings))
            Feedback.WarnOnce(conflict.Message);
        var fingerprint = new Lazy<string>(() => Model.Fingerprint(Windows, options.Device));
        return
        [
            .. folds.Select(
                (fold, i) =>
                    new FoldJob(
                        this,
                        fold,
                        options,
                        fingerprint,
                        $"{Name}, {Model.Name}, by {Split.Unit.Lower()}, fold {i + 1} of {folds.Count}",
                        i == 0
                    )
            ),
        ];
    }

    internal static string NameFor(IReadOnlyList<Diagnosis> classes) =>
        classes.Count == 3 ? "three-class" : string.Join('-', classes);

    internal static void RequireTwoClasses(WindowSet windows)
    {
        _ = windows.Labels(windows.Classes);
        if (windows.Classes.Count < 2)
            throw new InputException(
                $"Training needs at least two classes, and the data has {(windows.Count == 0 ? "no windows" : $"only {windows.Classes[0]}")}."
            );
    }

    private void Check(Fold fold)
    {
        var place = $"{Name}, fold {fold.Index}";
        if (fold.Test.Count == 0)
            throw new InputException($"{place}: there is nothing to test on.");
        if (Windows.Classes.Except(fold.Train.Classes).FirstOrDefault() is { } missing)
            throw new InputException($"{place}: class {missing} has no training data.");
        if (Split.Unit == Level.Window)
            return;
        string Key(Recording r) => Split.Unit == Level.Subject ? r.Person : r.Id;
        if (
            fold
                .Train.Recordings.Concat(fold.Validation.Recordings)
                .Select(Key)
                .Intersect(fold.Test.Recordings.Select(Key))
                .FirstOrDefault() is
            { } shared
        )
            throw new InputException($"{place}: {shared} is on both sides of a split by {Split.Unit.Lower()}.");
    }

    private IEnumerable<Prediction> Predictions(Fold fold, Reading reading) =>
        fold.Test.Zip(reading.Probabilities, (w, p) =>
            new Prediction(
                fold.Repeat,
                fold.Index,
                w.Recording.Person,
                w.Recording.Id,
                w.SourceStart,
                w.Label,
                Windows.Classes[p.ArgMax()],
                p
            )
        );

    private static IEnumerable<Assignment> Assignments(Fold fold) =>
        from part in new[]
        {
            (Name: "train", Windows: fold.Train),
            (Name: "validation", Windows: fold.Validation),
            (Name: "test", Windows: fold.Test),
        }
        from own in part.Windows.GroupBy(w => (w.Recording.Person, w.Recording.Id))
        select new Assignment(fold.Repeat, fold.Index, part.Name, own.Key.Person, own.Key.Id, own.Count());
}
