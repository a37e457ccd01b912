namespace EmgLab.Papers;

/// <summary>Yoo et al. 2022: nEMGNet scores 0.4 s segments, and DiVote turns them into one diagnosis a subject.</summary>
internal sealed class Yoo(Scale scale) : Recipe(scale)
{
    private const string Task = "three-class",
        TaskAsPublished = "three-class-as-published";
    private const double RateHz = 10_000,
        Seconds = 0.4,
        ShortRate = 2e-3;
    private const int QuickRecordings = 21;

    // Subject accuracy by plain mean, features-all and features-PD (Table 4).
    private static readonly Dictionary<char, double[]> ByVariant = new()
    {
        ['A'] = [67.17, 76.06, 76.57],
        ['B'] = [73.64, 81.92, 83.69],
        ['C'] = [69.95, 81.26, 81.87],
        ['D'] = [75.35, 81.26, 80.81],
    };

    public override string Name => "yoo";
    public override string Title => "Yoo et al. 2022: nEMGNet and DiVote";

    public override string Citation =>
        """
            @article{yoo2022,
              author = {Yoo, Jaesung and Yoo, Ilhan and Youn, Ina and Kim, Sung-Min and Yu, Ri and Kim, Kwangsoo and Kim, Keewon and Lee, Seung-Bo},
              title = {Residual one-dimensional convolutional neural network for neuromuscular disorder classification
                       from needle electromyography signals with explainability},
              journal = {Computer Methods and Programs in Biomedicine},
              doi = {10.1016/j.cmpb.2022.107079},
              year = {2022}
            }
            """;

    public override IEnumerable<Claim> Published =>
        [
            Answered("nEMGNet-B, segments", 62.35, "nemgnet-b", "", Level.Window),
            .. from variant in ByVariant
            from vote in new[]
            {
                ("plain mean", ""),
                ("features-all", DiVote.All),
                ("features-PD", DiVote.Grouped),
            }.Index()
            select Answered(
                $"nEMGNet-{variant.Key}, {vote.Item.Item1}",
                variant.Value[vote.Index],
                NameOf(variant.Key),
                vote.Item.Item2,
                Level.Subject
            ) with
            {
                Headline = variant.Key == 'B' && vote.Index == 2,
            },
            .. YooBaselines.All.Select(baseline =>
                Answered(
                    $"{baseline.Label}, features-PD",
                    baseline.Accuracy,
                    baseline.Name,
                    DiVote.Grouped,
                    Level.Subject
                )
            ),
        ];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Difference,
                "The paper's 57 subjects are private, so its figures and ours come from different patients. ALS counts as neuropathy."
            ),
            new(
                Assumption,
                "Convolutions have a bias and padding of half the kernel, and pooling has stride 2; variant B then has the paper's 33,238,686 stored values."
            ),
            new(
                Assumption,
                "The paper picks its checkpoint on the test fold. That reading is marked +test-pick and is optimistic; 'unseen subjects' picks on validation subjects."
            ),
            new(
                Assumption,
                "The baselines' pictures are our choice: 64 mel bands from Hann frames of 256 samples, and traces within 2 mV. "
                    + "They start from ImageNet weights, except Inception-v4, for which torchvision has none: it is an untrained backbone."
            ),
            .. Reductions(
                $"Variants A and B only, from {Filters} filters and not 64, with {Updates} updates of batch {ShortBatch} under a one-cycle schedule peaking at {ShortRate}.",
                $"One repeat of {Pick(3, 5, 5)} folds. Segments do not overlap, at most {Segments} a recording; the vote is fitted on {VoteSegments} of each training recording.",
                $"One training serves both readings, so the optimistic one also gives up a fifth of its training subjects to validation.",
                $"The image baselines are sized and timed but not trained. Feature visualisation takes {VisualisationSteps} steps, not 1,500."
            ),
            .. Scale == Scale.Quick ? Reductions($"At most {QuickRecordings} recordings a class.") : [],
        ];

    public override IEnumerable<Method> Methods =>
        [
            .. ByVariant.Keys.Select(variant => new Method(NameOf(variant), Windows, () =>
                new NemgNet(variant, Filters) { Training = Training }
            )),
            .. YooBaselines.All.Select(baseline => new Method(baseline.Name, Windows, () =>
                baseline.Network(Training)
            )),
        ];

    private int Filters => Pick(4, 16, 64);
    private int Updates => Pick(32, 1600, 0);
    private int ShortBatch => Pick(16, 32, 32);
    private int Segments => Pick(4, 14, int.MaxValue);
    private int VoteSegments => Pick(2, 4, int.MaxValue);
    private int VisualisationSteps => Pick(60, 600, 1500);
    private TrainingOptions Training =>
        Scale == Scale.Full
            ? NemgNet.Published
            : Shortened(NemgNet.Published, Updates, ShortRate) with
            {
                BatchSize = ShortBatch,
            };

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var windows = Windows(Chosen(cohort).TakePerClass(Pick(QuickRecordings, int.MaxValue, int.MaxValue)));
        var split = Split.BySubject(Pick(3, 5, 5)).Repeated(Pick(1, 1, 3));
        var peeking = Training with { AlsoPickOnTestFold = true };
        Experiment Voting(string name, Model model) =>
            new(name, windows, new DiVote(model, windowsPerRecording: VoteSegments), split);
        if (Scale != Scale.Full)
            return [.. "BA".Select(variant => Voting(Task, new NemgNet(variant, Filters) { Training = peeking }))];

        IEnumerable<Func<TrainingOptions, Model>> networks =
        [
            .. "BACD".Select(variant =>
                (Func<TrainingOptions, Model>)(training => new NemgNet(variant) { Training = training })
            ),
            .. YooBaselines.All.Select(b => (Func<TrainingOptions, Model>)b.Network),
        ];
        return
        [
            .. networks.SelectMany(network =>
                new[]
                {
                    Voting(Task, network(Training)),
                    Voting(TaskAsPublished, network(peeking with { ValidationShare = 0 })),
                }
            ),
        ];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var main = results.First(result => result.Model == "nemgnet-b");
        var fold = main.FirstFold();
        using var trained = main.FirstModel();
        return
        [
            Diagrams.MuscleGroups(cohort),
            Explanations.BlockEmbeddings(trained, fold.Test, Pick(80, 400, 1500), options.Seed),
            Explanations.MuscleScores(main, cohort),
            Explanations.Simplex(main),
            Explanations.PreferredInputs(trained, fold.Test, VisualisationSteps, options.Seed),
            YooBaselines.SizesAndTimings(fold.Test, Pick(1, 16, 1614), options.Device),
        ];
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) =>
        DiVote.Caveat(Chosen(cohort), DiVote.ProximalOrDistal) is { } caveat ? [new(Difference, caveat)] : [];

    private static string NameOf(char variant) => $"nemgnet-{char.ToLowerInvariant(variant)}";

    private static Cohort Chosen(Cohort cohort) =>
        cohort
            .Relabel(r => r.Diagnosis == Diagnosis.Als ? r with { Diagnosis = Diagnosis.Neuropathy } : r)
            .Only(Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Neuropathy);

    private WindowSet Windows(Cohort cohort) =>
        cohort.Resample(RateHz).Windows(Seconds, Pick(Seconds, Seconds, 0.1)).TakePerRecording(Segments);

    private Claim Answered(string label, double accuracy, string model, string vote, Level level) =>
        new(
            label,
            accuracy,
            Scale == Scale.Full ? TaskAsPublished : Task,
            model + TrainedNetwork.TestPick + vote,
            Level.Subject,
            level
        )
        {
            UnseenExperiment = Task,
            UnseenModel = model + vote,
        };
}
