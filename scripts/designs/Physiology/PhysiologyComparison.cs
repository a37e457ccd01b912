/// <summary>Runs paper/protocol.md: every design within each hospital, and from each to the other.</summary>
internal sealed class PhysiologyComparison(Hospital mendeley, Hospital n2001, string checkpoints) : Recipe(Scale.Full)
{
    public const int LocalSubjects = 5;

    private const int Folds = 5;
    private const int Seeds = 3;

    public override string Name => "physiology";
    public override string Title => "Designs that should carry over to another hospital";

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                DeviationKind.Assumption,
                "ALS counts as neuropathy. The designs and their tests are those of paper/protocol.md."
            ),
            new(
                DeviationKind.Assumption,
                "The two simulations, 'pretrained' and 'combined' learn from simulated recordings. The simulation's gain "
                    + "and forces, and emglab's band, were set with both hospitals in view, so every figure across hospitals is optimistic."
            ),
            new(
                DeviationKind.Assumption,
                "'second simulation' was added after we had seen the scores of 'simulation alone' at both hospitals."
            ),
        ];

    public static string Across(Hospital target) => $"to {target.Name}";

    public static string WithFewSubjects(Hospital hospital) => $"{hospital.Name}-{LocalSubjects}-a-class";

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var (compared, longer) = Design.All(cohort, checkpoints);
        var all = Split.BySubject(Folds);
        var few = all.TrainingOnAtMost(LocalSubjects);
        var experiments = new List<Experiment>();
        foreach (var design in compared)
        {
            foreach (var (here, there) in new[] { (mendeley, n2001), (n2001, mendeley) })
            {
                var windows = here.Own(design.Windows.Value);
                var underStress = new StressTest(design.Within) { GainOnly = true };
                experiments.Add(new(here.Name, windows, underStress, CopiesInTraining(all, seed)));
                experiments.Add(new(Across(there), design.Windows.Value, design.Across, Transfer(here, there)));
                if (design.Name is Design.Present or Design.Pretrained)
                {
                    experiments.Add(new(WithFewSubjects(here), windows, design.Within, few));
                }
            }
        }
        foreach (var design in longer)
        {
            experiments.Add(
                new(mendeley.Name, mendeley.Own(design.Windows.Value), design.Within, CopiesInTraining(all, seed))
            );
        }
        return experiments;
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) => new PhysiologyDisplays(results, mendeley, n2001).All();

    private static WindowSet Recorded(WindowSet windows) =>
        windows.Where(window => !TrainingCopies.IsCopy(window.Recording));

    /// <summary>The folds of the real recordings. A copy is trained on where its subject is, and is never tested.</summary>
    private static Split CopiesInTraining(Split split, int seed)
    {
        Fold WithCopies(Fold fold, WindowSet windows)
        {
            var subjects = fold.Train.Recordings.Select(recording => recording.Subject).ToHashSet();
            return fold with { Train = windows.Where(window => subjects.Contains(window.Recording.Subject)) };
        }
        return Split.Custom(Level.Subject, windows =>
            split.Folds(Recorded(windows), seed).Select(fold => WithCopies(fold, windows))
        );
    }

    private static Split Transfer(Hospital source, Hospital target)
    {
        Fold OneFold(WindowSet windows) =>
            new(
                Repeat: 0,
                Index: 0,
                Train: source.Own(windows),
                Validation: windows.Where(_ => false),
                Test: Recorded(target.Own(windows))
            );
        return Split.Custom(Level.Subject, windows => [OneFold(windows)]).Repeated(Seeds);
    }
}
