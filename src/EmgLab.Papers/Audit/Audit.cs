namespace EmgLab.Papers;

/// <summary>How much of some models' accuracy on a cohort survives unseen patients, and what else could explain it.</summary>
public sealed class Audit(IReadOnlyList<Method> methods, Scale scale = Scale.Quick) : Recipe(scale)
{
    private const string Splits = "splits",
        Shuffled = "shuffled-diagnoses",
        Low = "low-level-only",
        Sound = "without-defects",
        ToOther = "to-other-hospital",
        FromOther = "from-other-hospital";

    private readonly IReadOnlyList<Method> methods =
        methods.Count > 0 ? methods : throw new InputException("An audit needs at least one model.");

    public override string Name => "audit";

    public override string Title => $"Audit of {string.Join(", ", methods)}";

    /// <summary>Five by default, or as many as the smallest class has subjects.</summary>
    public int? Folds { get; init; }

    /// <summary>Another hospital's cohort, to train on one and test on the other.</summary>
    public Cohort? Other { get; init; }

    /// <summary>A CSV file with a split of your own, to add to the leak report.</summary>
    public string? SplitFile { get; init; }

    public override IEnumerable<Deviation> Deviations =>
        [
            .. Catalog.DeviationsOf(methods, Scale),
            .. Other is null
                ? []
                : new Deviation[]
                {
                    new(
                        Assumption,
                        "Between hospitals, ALS counts as neuropathy, and only classes that both have are used."
                    ),
                },
        ];

    /// <summary>
    /// The control cohort: class sizes stay, and each true class is dealt evenly over the false ones, so that disease says nothing about the new label.
    /// </summary>
    public static Cohort ShuffleDiagnoses(Cohort cohort, int seed = 0)
    {
        var random = Seeds.Stream(seed, "shuffled diagnoses");
        var classes = cohort
            .DistinctBy(r => r.Person)
            .GroupBy(r => r.Diagnosis)
            .Select(own => own.Shuffled(random))
            .ToList();
        var labels = classes
            .SelectMany(own => own.Select((r, i) => (r.Diagnosis, Place: (i + 0.5) / own.Length)))
            .OrderBy(label => label.Place);
        var given = classes
            .SelectMany(own => own)
            .Zip(labels)
            .ToDictionary(pair => pair.First.Person, pair => pair.Second.Diagnosis);
        return cohort.Relabel(r => r with { Diagnosis = given[r.Person] });
    }

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        cohort = Evaluation.Labelled(cohort);
        if (SplitFile is not null)
            _ = OwnSplit.Leaks(SplitFile, cohort);
        var (folds, shuffled) = (
            Folds ?? Evaluation.UsualFolds(cohort, Level.Subject),
            ShuffleDiagnoses(cohort, seed).ToDictionary(r => r.Id, r => r.Diagnosis)
        );
        var subsets = Subsets.Where(subset => Obstacle(cohort, subset.Keep, folds) is null).ToList();
        IEnumerable<Experiment> Of(Method method)
        {
            // Every experiment draws on the same windows, so that filtering and features are computed once.
            var windows = method.Windows(cohort);
            var relabelled = windows.Recordings.ToDictionary(r => r.Id, r => r with { Diagnosis = shuffled[r.Id] });
            var control = windows.With(windows.Select(w => w with { Recording = relabelled[w.Recording.Id] }));
            return
            [
                .. Enum.GetValues<Level>()
                    .Select(unit => new Experiment(Splits, windows, method.Model, Split.By(unit, folds))),
                .. new[] { Level.Window, Level.Subject }.Select(unit => new Experiment(
                    Shuffled,
                    control,
                    method.Model,
                    Split.By(unit, folds)
                )),
                .. subsets.Select(subset => new Experiment(
                    subset.Name,
                    windows.Where(w => subset.Keep(w.Recording)),
                    method.Model,
                    Split.BySubject(folds)
                )),
                .. Other is null ? [] : Transfers(method, cohort, Evaluation.Labelled(Other)),
            ];
        }
        string[] order = [Splits, Shuffled, Low, Sound, ToOther, FromOther];
        return [.. methods.SelectMany(Of).OrderBy(experiment => Array.IndexOf(order, experiment.Name))];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var own = results.Where(r => methods.Any(method => method.Name == r.Model)).ToList();
        var unseen = own.FindAll(r => r is { Experiment: Splits, Split: Level.Subject });
        var windows = methods[0].Windows(Evaluation.Labelled(cohort));
        var leaks = Enum.GetValues<Level>()
            .Select(unit =>
                (
                    $"by {unit.Lower()}",
                    Split.By(unit, unseen[0].Folds.Count).Folds(windows, options.Seed).Select(LeakReport.Of)
                )
            );
        return
        [
            LeakReport.Tabulate([.. leaks, .. SplitFile is null ? [] : OwnSplit.Leaks(SplitFile, cohort)]),
            Confound.Tabulate(Confound.In(cohort)),
            Table.Of(
                "controls",
                "Window scores in percent for each experiment. With shuffled diagnoses, a split by subject must fall to chance in balanced accuracy.",
                ["Experiment", "Model", "Split", "Accuracy", "Balanced accuracy", "Chance"],
                own.Select(r =>
                    new object[]
                    {
                        r.Experiment,
                        r.Model,
                        r.Split,
                        r.Score().Accuracy,
                        r.Score().BalancedAccuracy,
                        Invariant($"{100.0 / r.Classes.Count:F1}"),
                    }
                )
            ),
            Table.Of(
                "calibration",
                "On unseen subjects: the mean gap between confidence and accuracy over ten bins, and the Brier score. Lower is better.",
                ["Model", "Gap (points)", "Brier"],
                unseen.Select(r => new object[] { r.Model, 100 * Calibration.Of(r).Error, Calibration.Of(r).Brier })
            ),
            .. unseen.Count > 1 ? [PairedTest.Tabulate(unseen)] : Array.Empty<Display>(),
        ];
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) =>
        from subset in Subsets
        let labelled = Evaluation.Labelled(cohort)
        let obstacle = Obstacle(labelled, subset.Keep, Folds ?? Evaluation.UsualFolds(labelled, Level.Subject))
        where obstacle is not null
        select new Deviation(Difference, $"{subset.Name} was not run: {obstacle}.");

    private static (string Name, Func<Recording, bool> Keep)[] Subsets =>
        [(Low, r => r.Level == "low"), (Sound, r => r.Defects.Count == 0)];

    private static string? Obstacle(Cohort cohort, Func<Recording, bool> keep, int folds)
    {
        var kept = cohort.Where(keep);
        var sizes = cohort.Classes.Select(label => kept.Where(r => r.Diagnosis == label).Subjects.Count).ToList();
        return kept.Count == cohort.Count ? "it would keep every recording"
            : sizes.Min() < 2 || sizes.Max() < folds ? "too few subjects would be left"
            : null;
    }

    private static Experiment[] Transfers(Method method, Cohort here, Cohort there)
    {
        const string Prefix = "other/";
        static Cohort Merged(Cohort cohort) =>
            cohort.Relabel(r => r.Diagnosis == Diagnosis.Als ? r with { Diagnosis = Diagnosis.Neuropathy } : r);
        (here, there) = (
            Merged(here),
            Merged(there).Relabel(r => r with { Id = Prefix + r.Id, Subject = Prefix + r.Person })
        );
        var (shared, foreign) = (here.Classes.Intersect(there.Classes).ToList(), there.Select(r => r.Id).ToHashSet());
        if (shared.Count < 2)
            throw new InputException(
                $"The two cohorts share fewer than two classes: one has {string.Join(", ", here.Classes)}, the other {string.Join(", ", there.Classes)}."
            );
        var windows = method.Windows(new Cohort(here.Concat(there).Where(r => shared.Contains(r.Diagnosis!))));
        Experiment Direction(string name, bool testsOther) =>
            new(
                name,
                windows,
                method.Model,
                Split.Custom(Level.Subject, all =>
                    [
                        new(
                            0,
                            0,
                            all.Where(w => foreign.Contains(w.Recording.Id) != testsOther),
                            all.With([]),
                            all.Where(w => foreign.Contains(w.Recording.Id) == testsOther)
                        ),
                    ]
                )
            );
        return [Direction(ToOther, true), Direction(FromOther, false)];
    }
}
