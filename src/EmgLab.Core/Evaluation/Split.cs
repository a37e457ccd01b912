namespace EmgLab;

/// <summary>A seeded way to divide windows into folds, named for the unit it keeps together. Folds are stratified by class.</summary>
public sealed class Split
{
    private delegate IEnumerable<Fold> Divider(WindowSet windows, Random random);

    private readonly Divider divide;
    private readonly int repeats;
    private readonly string description;

    private Split(Level unit, string description, Divider divide, int repeats = 1) =>
        (Unit, this.description, this.divide, this.repeats) = (unit, description, divide, repeats);

    public Level Unit { get; }

    /// <summary>The papers' split: a person's other windows are in the training set, so it measures little about new patients.</summary>
    public static Split ByWindow(int folds = 5) => By(Level.Window, folds);

    public static Split ByRecording(int folds = 5) => By(Level.Recording, folds);

    public static Split BySubject(int folds = 5) => By(Level.Subject, folds);

    public static Split LeaveOneSubjectOut() =>
        new(Level.Subject, "leave one subject out", (windows, _) =>
            Strata(windows, Level.Subject, 2)
                .SelectMany(groups => groups)
                .Select((subject, index) => Testing(windows, subject, index))
        );

    /// <summary>One fold that tests on a random share of each class.</summary>
    public static Split Holdout(Level unit, double testShare) =>
        testShare is > 0 and < 1
            ? new(unit, Invariant($"{testShare * 100:G3} % held out by {unit.Lower()}"), (windows, random) =>
                [Testing(windows, Draw(Strata(windows, unit, 2), testShare, random), 0)]
            )
            : throw new InputException("The test share must lie between 0 and 1.");

    /// <summary>Folds of your own. Folds that claim <see cref="Level.Subject"/> and share a subject are refused.</summary>
    public static Split Custom(Level unit, Func<WindowSet, IEnumerable<Fold>> folds) =>
        new(unit, $"given folds by {unit.Lower()}", (windows, _) => folds(windows));

    /// <summary>The same split drawn afresh several times, each with its own training seeds.</summary>
    public Split Repeated(int times) =>
        times >= 1
            ? new(Unit, description, divide, times)
            : throw new InputException("A split must be drawn at least once.");

    /// <summary>Draws the folds. A validation share is taken from the training side, by the same unit.</summary>
    public IReadOnlyList<Fold> Folds(WindowSet windows, int seed = 0, double validationShare = 0)
    {
        var drawn = Enumerable
            .Range(0, repeats)
            .Select(repeat => divide(windows, Seeds.Stream(seed, "split", repeat)).ToList())
            .ToList();
        return
        [
            .. drawn
                .SelectMany(
                    (folds, repeat) =>
                        folds.Select(fold =>
                            fold with
                            {
                                Repeat = fold.Repeat + repeat * (folds.Max(f => f.Repeat) + 1),
                            }
                        )
                )
                .Select(fold => WithValidation(fold, Unit, validationShare, seed)),
        ];
    }

    public override string ToString() => repeats == 1 ? description : $"{description}, {repeats} repeats";

    internal static Split By(Level unit, int folds) =>
        folds < 2
            ? throw new InputException($"A split needs at least 2 folds, not {folds}.")
            : new(unit, $"{folds} folds by {unit.Lower()}", (windows, random) =>
            {
                var strata = Strata(windows, unit, 2);
                if (strata.TrueForAll(groups => groups.Count < folds))
                    throw new InputException(
                        $"Too few {unit.Lower()}s for {folds} folds: {Census(windows, strata)}. Use fewer folds or more data."
                    );
                // Dealing on from class to class keeps the folds' sizes within one of each other.
                var dealt = strata
                    .SelectMany(groups => groups.Shuffled(random))
                    .Index()
                    .ToLookup(group => group.Index % folds, group => group.Item);
                return dealt.Select(fold => Testing(windows, fold.SelectMany(group => group), fold.Key));
            });

    /// <summary>A class with a single training unit keeps it, and is then absent from validation.</summary>
    internal static Fold WithValidation(Fold fold, Level unit, double share, int seed)
    {
        if (share <= 0 || fold.Validation.Count > 0)
            return fold;
        var inner = Testing(
            fold.Train,
            Draw(Strata(fold.Train, unit, 1), share, Seeds.Stream(seed, $"validation {fold.Repeat}", fold.Index)),
            0
        );
        return fold with { Train = inner.Train, Validation = inner.Test };
    }

    internal static void RequireSubjects(WindowSet windows)
    {
        if (windows.Recordings.Where(r => r.Subject is null).ToList() is [_, ..] unknown)
            throw new InputException(
                $"A split by subject needs every recording's subject, and none is known for {Some(unknown.Select(r => r.Id))}. "
                    + "Give them in a cohort sheet, or use folders named class/subject/."
            );
        if (Conflicts.TwoDiagnoses(windows.Recordings).FirstOrDefault() is { } conflict)
            throw new InputException(conflict.Message);
    }

    private static IEnumerable<int> Draw(List<List<int[]>> strata, double share, Random random) =>
        strata
            .Where(groups => groups.Count > 1)
            .SelectMany(groups =>
                groups.Shuffled(random).Take(Math.Clamp((int)Math.Round(share * groups.Count), 1, groups.Count - 1))
            )
            .SelectMany(group => group);

    private static Fold Testing(WindowSet windows, IEnumerable<int> test, int index)
    {
        var tested = test.ToHashSet();
        return new(
            0,
            index,
            windows.With(windows.Where((_, i) => !tested.Contains(i))),
            windows.With([]),
            windows.With(windows.Where((_, i) => tested.Contains(i)))
        );
    }

    /// <summary>For each class, the window indices of each unit, in an order that the files' order does not affect.</summary>
    private static List<List<int[]>> Strata(WindowSet windows, Level unit, int least)
    {
        if (unit == Level.Subject)
            RequireSubjects(windows);
        string Key(Window w) =>
            unit switch
            {
                Level.Subject => w.Recording.Person,
                Level.Recording => w.Recording.Id,
                _ => Invariant($"{w.Recording.Id} {w.Start:D10}"),
            };
        var byClass = Enumerable.Range(0, windows.Count).ToLookup(i => windows[i].Label);
        var strata = windows
            .Classes.Select(label =>
                byClass[label]
                    .GroupBy(i => Key(windows[i]))
                    .OrderBy(g => g.Key, StringComparer.Ordinal)
                    .Select(g => g.ToArray())
                    .ToList()
            )
            .ToList();
        return strata.TrueForAll(groups => groups.Count >= least)
            ? strata
            : throw new InputException(
                $"Too few {unit.Lower()}s for folds: each class needs at least {least}, one to train on and one to test, but {Census(windows, strata)}."
            );
    }

    private static string Census(WindowSet windows, List<List<int[]>> strata) =>
        string.Join(", ", windows.Classes.Zip(strata, (label, groups) => $"{label} has {groups.Count}"));
}
