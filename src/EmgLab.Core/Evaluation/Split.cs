namespace EmgLab;

/// <summary>
/// A seeded way to divide windows into folds, named for the unit it keeps together. Folds are stratified by class.
/// </summary>
public sealed class Split
{
    // One to train on and one to test.
    private const int LeastUnitsOfAClass = 2;

    private readonly Divider divide;
    private readonly int repeats;
    private readonly string description;

    private Split(Level unit, string description, Divider divide, int repeats = 1)
    {
        Unit = unit;
        this.description = description;
        this.divide = divide;
        this.repeats = repeats;
    }

    private delegate IEnumerable<Fold> Divider(WindowSet windows, Random random);

    /// <summary>What never lies on two sides of a fold.</summary>
    public Level Unit { get; }

    /// <summary>As a paper would name it, to follow "estimated by".</summary>
    internal string Method { get; private init; } = "testing on folds that we specified";

    /// <summary>
    /// The papers' split: a person's other windows are in the training set, so it says little about new patients.
    /// </summary>
    public static Split ByWindow(int folds = 5) => By(Level.Window, folds);

    /// <summary>Tests on unseen recordings of people whose other recordings may be in the training set.</summary>
    public static Split ByRecording(int folds = 5) => By(Level.Recording, folds);

    /// <summary>Tests on unseen people. Every recording must name its subject.</summary>
    public static Split BySubject(int folds = 5) => By(Level.Subject, folds);

    /// <summary>Folds by a unit that is chosen at run time.</summary>
    /// <exception cref="InputException">There are fewer than two folds.</exception>
    public static Split By(Level unit, int folds)
    {
        if (folds < 2)
        {
            throw new InputException($"A split needs at least 2 folds, not {folds}.");
        }
        return new(unit, $"{folds} folds by {unit.Lower()}", (windows, random) => Deal(windows, unit, folds, random))
        {
            Method = $"stratified {folds}-fold cross-validation over {unit.Lower()}s",
        };
    }

    /// <summary>A fold for each person, so as many training runs as there are subjects.</summary>
    public static Split LeaveOneSubjectOut() =>
        new(Level.Subject, "leave one subject out", (windows, _) => EachSubjectAlone(windows))
        {
            Method = "leave-one-subject-out cross-validation",
        };

    /// <summary>One fold that tests on a random share of each class.</summary>
    /// <exception cref="InputException">The share is not between 0 and 1.</exception>
    public static Split Holdout(Level unit, double testShare)
    {
        if (testShare is not (> 0 and < 1))
        {
            throw new InputException("The test share must lie between 0 and 1.");
        }
        IEnumerable<Fold> Divide(WindowSet windows, Random random)
        {
            var strata = Strata(windows, unit, LeastUnitsOfAClass);
            return [Testing(windows, Draw(strata, testShare, random), index: 0)];
        }
        return new(unit, Invariant($"{testShare * 100:G3} % held out by {unit.Lower()}"), Divide)
        {
            Method = Invariant($"testing on a random {testShare * 100:G3} % of the {unit.Lower()}s of each class"),
        };
    }

    /// <summary>Folds of your own. Folds that claim <see cref="Level.Subject"/> and share one are refused.</summary>
    public static Split Custom(Level unit, Func<WindowSet, IEnumerable<Fold>> folds) =>
        new(unit, $"given folds by {unit.Lower()}", (windows, _) => folds(windows));

    /// <summary>
    /// Trains once for each choice of subjects to validate and to test on; everyone else is trained on. Each choice
    /// counts as a repeat, so a subject may be tested more than once.
    /// </summary>
    public static Split ByNamedSubjects(Func<WindowSet, IEnumerable<(string[] Validation, string[] Test)>> choose) =>
        Custom(Level.Subject, windows =>
        {
            RequireSubjects(windows);
            return choose(windows)
                .Select((choice, repeat) => HoldingOut(windows, choice.Validation, choice.Test, repeat));
        });

    /// <summary>The same split drawn afresh several times, each with its own training seeds.</summary>
    public Split Repeated(int times) =>
        times >= 1
            ? new(Unit, description, divide, times) { Method = Method }
            : throw new InputException("A split must be drawn at least once.");

    /// <summary>Draws the folds. A validation share is taken from the training side, by the same unit.</summary>
    /// <exception cref="InputException">A class has too few units, or a split by subject lacks a subject.</exception>
    public IReadOnlyList<Fold> Folds(WindowSet windows, int seed = 0, double validationShare = 0)
    {
        var all = new List<Fold>();
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            var drawn = divide(windows, Seeds.Stream(seed, "split", repeat)).ToList();

            // A custom split may have repeats of its own, and each drawing numbers them on from the last.
            var ownRepeats = drawn.Select(fold => fold.Repeat + 1).DefaultIfEmpty().Max();
            foreach (var fold in drawn)
            {
                all.Add(fold with { Repeat = fold.Repeat + repeat * ownRepeats });
            }
        }
        return [.. all.Select(fold => WithValidation(fold, Unit, validationShare, seed))];
    }

    /// <summary>As results record it, such as "5 folds by subject, 3 repeats".</summary>
    public override string ToString() => repeats == 1 ? description : $"{description}, {repeats} repeats";

    /// <summary>
    /// The same test sides, with fewer subjects to train on. Under one seed, a smaller choice lies within a larger.
    /// </summary>
    /// <exception cref="InputException">The number is below one.</exception>
    public Split TrainingOnAtMost(int subjectsPerClass)
    {
        if (subjectsPerClass < 1)
        {
            throw new InputException("Training needs at least one subject of each class.");
        }
        Fold Reduced(Fold fold, Random random)
        {
            var strata = Strata(fold.Train, Level.Subject, least: 1);
            var dropped = strata.SelectMany(stratum => stratum.Units.Shuffled(random).Skip(subjectsPerClass));
            return fold with { Train = Testing(fold.Train, dropped.SelectMany(indices => indices), index: 0).Train };
        }
        IEnumerable<Fold> Divide(WindowSet windows, Random random)
        {
            // Every fold is drawn first, so that the draws for the subjects cannot move them.
            var folds = divide(windows, random).ToList();
            return folds.ConvertAll(fold => Reduced(fold, random));
        }
        var limit = $"at most {Count(subjectsPerClass, "training subject")} a class";
        return new(Unit, $"{description}, {limit}", Divide, repeats) { Method = $"{Method}, with {limit}" };
    }

    /// <summary>A class with a single training unit keeps it, and is then absent from validation.</summary>
    internal static Fold WithValidation(Fold fold, Level unit, double share, int seed)
    {
        if (share <= 0 || fold.Validation.Count > 0)
        {
            return fold;
        }
        var random = Seeds.Stream(seed, $"validation {fold.Repeat}", fold.Index);
        var heldOut = Draw(Strata(fold.Train, unit, least: 1), share, random);
        var inner = Testing(fold.Train, heldOut, index: 0);
        return fold with { Train = inner.Train, Validation = inner.Test };
    }

    private static void RequireSubjects(WindowSet windows)
    {
        var unknown = windows.Recordings.Where(r => r.Subject is null).Select(r => r.Id).ToList();
        if (unknown.Count > 0)
        {
            throw new InputException(
                $"A split by subject needs every recording's subject, and none is known for {Some(unknown)}. "
                    + "Give them in a cohort sheet, or use folders named class/subject/."
            );
        }
        if (CohortConflicts.TwoDiagnoses(windows.Recordings).FirstOrDefault() is { } conflict)
        {
            throw new InputException(conflict.Message);
        }
    }

    private static Fold HoldingOut(WindowSet windows, string[] validation, string[] test, int repeat)
    {
        string[] heldOut = [.. validation, .. test];
        var absent = heldOut.Except(windows.Recordings.Select(r => r.Person)).ToList();
        if (absent.Count > 0)
        {
            throw new InputException($"The split names subjects that have no window: {Some(absent)}.");
        }
        return new(
            repeat,
            Index: 0,
            Train: windows.Where(window => !heldOut.Contains(window.Recording.Person)),
            Validation: windows.Where(window => validation.Contains(window.Recording.Person)),
            Test: windows.Where(window => test.Contains(window.Recording.Person))
        );
    }

    private static IEnumerable<Fold> EachSubjectAlone(WindowSet windows)
    {
        var subjects = Strata(windows, Level.Subject, LeastUnitsOfAClass).SelectMany(stratum => stratum.Units);
        return subjects.Select((subject, index) => Testing(windows, subject, index));
    }

    private static IEnumerable<Fold> Deal(WindowSet windows, Level unit, int folds, Random random)
    {
        var strata = Strata(windows, unit, LeastUnitsOfAClass);
        if (strata.TrueForAll(stratum => stratum.Units.Count < folds))
        {
            throw new InputException(
                $"Too few {unit.Lower()}s for {folds} folds: {Census(strata)}. Use fewer folds or more data."
            );
        }

        // Dealing on from class to class keeps the folds' sizes within one of each other.
        var deck = strata.SelectMany(stratum => stratum.Units.Shuffled(random));
        var hands = deck.Index().ToLookup(card => card.Index % folds, card => card.Item);
        return hands.Select(hand => Testing(windows, hand.SelectMany(indices => indices), hand.Key));
    }

    /// <summary>The windows of a random share of each class's units: at least one unit, and never all.</summary>
    private static List<int> Draw(List<Stratum> strata, double share, Random random)
    {
        var drawn = new List<int>();
        foreach (var (_, units) in strata.Where(stratum => stratum.Units.Count > 1))
        {
            var count = Math.Clamp((int)Math.Round(share * units.Count), 1, units.Count - 1);
            drawn.AddRange(units.Shuffled(random).Take(count).SelectMany(indices => indices));
        }
        return drawn;
    }

    private static Fold Testing(WindowSet windows, IEnumerable<int> test, int index)
    {
        var tested = test.ToHashSet();
        return new(
            Repeat: 0,
            index,
            Train: windows.With(windows.Where((_, i) => !tested.Contains(i))),
            Validation: windows.With([]),
            Test: windows.With(windows.Where((_, i) => tested.Contains(i)))
        );
    }

    /// <summary>Each class's units, in an order that the files' order does not affect.</summary>
    private static List<Stratum> Strata(WindowSet windows, Level unit, int least)
    {
        if (unit == Level.Subject)
        {
            RequireSubjects(windows);
        }
        var byClass = Enumerable.Range(0, windows.Count).ToLookup(i => windows[i].Label);
        var strata = new List<Stratum>();
        foreach (var label in windows.Classes)
        {
            var units = byClass[label]
                .GroupBy(i => UnitName(windows[i], unit))
                .OrderBy(indices => indices.Key, StringComparer.Ordinal)
                .Select(indices => indices.ToArray());
            strata.Add(new(label, [.. units]));
        }
        if (strata.Exists(stratum => stratum.Units.Count < least))
        {
            throw new InputException(
                $"Too few {unit.Lower()}s for folds: each class needs at least {least}, "
                    + $"one to train on and one to test, but {Census(strata)}."
            );
        }
        return strata;
    }

    private static string UnitName(Window window, Level unit) =>
        unit switch
        {
            Level.Subject => window.Recording.Person,
            Level.Recording => window.Recording.Id,
            _ => Invariant($"{window.Recording.Id} {window.Start:D10}"),
        };

    private static string Census(List<Stratum> strata) =>
        string.Join(", ", strata.Select(stratum => $"{stratum.Label} has {stratum.Units.Count}"));

    /// <summary>One class, with the window indices of each of its units.</summary>
    private sealed record Stratum(Diagnosis Label, List<int[]> Units);
}
