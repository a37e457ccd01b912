using EmgLab;
using EmgLab.Papers;

/// <summary>A recipe for an invented paper, to copy for a real one.</summary>
internal sealed class SixthPaper(Scale scale) : Recipe(scale)
{
    public ProcessingStep Step { get; } = new Clip(microvolts: 500);
    public Model Model { get; } = new FeatureModel(new BandFeatures(), new NearestMean());

    public override string Name => "sixth";
    public override string Title => "An invented paper: the nearest mean of band powers";

    public override IEnumerable<Claim> Published =>
        [new("Nearest mean (invented figure)", 90, "normal-als", Model.Name) { Headline = true }];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(DeviationKind.Assumption, "The paper gives no window length; we take one second."),
            .. Reductions($"{Folds} folds by subject, not 5."),
        ];

    private int Folds => Pick(quick: 2, reduced: 3, full: 5);

    public WindowSet Windows(Cohort cohort) =>
        cohort.Only(Diagnosis.Normal, Diagnosis.Als).Apply(Step).Windows(seconds: 1);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var windows = Windows(cohort);
        var asPublished = new Experiment(windows, Model, Split.Holdout(Level.Window, testShare: 0.2));
        var onUnseenSubjects = new Experiment(windows, Model, Split.BySubject(Folds));
        return [asPublished, onUnseenSubjects];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) => [Pictures.Traces(results[0].FirstFold().Train)];
}
