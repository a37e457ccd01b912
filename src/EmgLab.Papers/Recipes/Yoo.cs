using static EmgLab.Papers.ShortRun;

namespace EmgLab.Papers;

/// <summary>Yoo et al. 2022: nEMGNet scores 0.4 s segments, and DiVote turns them into a subject's diagnosis.</summary>
internal sealed class Yoo(Scale scale) : Recipe(scale)
{
    private const double RateHz = 10_000;
    private const double SegmentSeconds = 0.4;
    private const double ShortRate = 2e-3;

    private static readonly Budget Full = new()
    {
        Filters = 64,
        Folds = 5,
        Repeats = 3,
        HopSeconds = 0.1,
        EmbeddedSegments = 1500,
        VisualisationSteps = 1500,
        TimedSegments = YooBaselines.PublishedSegments,
    };

    private static readonly Budget Reduced = new()
    {
        Filters = 16,
        Folds = 5,
        Training = new(Updates: 1600, BatchSize: 32),
        SegmentsPerRecording = 14,
        VoteSegments = 4,
        EmbeddedSegments = 400,
        VisualisationSteps = 600,
        TimedSegments = 16,
    };

    private static readonly Budget Quick = new()
    {
        Filters = 4,
        Folds = 3,
        Training = new(Updates: 32, BatchSize: 16),
        RecordingsPerClass = 21,
        SegmentsPerRecording = 4,
        VoteSegments = 2,
        EmbeddedSegments = 80,
        VisualisationSteps = 60,
        TimedSegments = 1,
    };

    public override string Name => "yoo";
    public override string Title => "Yoo et al. 2022: nEMGNet and DiVote";

    public override string Citation =>
        """
            @article{yoo2022,
              author = {Yoo, Jaesung and Yoo, Ilhan and Youn, Ina and Kim, Sung-Min and Yu, Ri
                        and Kim, Kwangsoo and Kim, Keewon and Lee, Seung-Bo},
              title = {Residual one-dimensional convolutional neural network for neuromuscular disorder classification
                       from needle electromyography signals with explainability},
              journal = {Computer Methods and Programs in Biomedicine},
              doi = {10.1016/j.cmpb.2022.107079},
              year = {2022}
            }
            """;

    public override IEnumerable<Claim> Published => new YooClaims(Scale).All();

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Difference,
                "The paper's 57 subjects are private, so its figures and ours come from different patients. "
                    + "ALS counts as neuropathy."
            ),
            new(
                Assumption,
                "Convolutions have a bias and padding of half the kernel, and pooling has stride 2; "
                    + "variant B then has the paper's 33,238,686 stored values."
            ),
            new(
                Assumption,
                "The paper picks its checkpoint on the test fold. "
                    + "That reading is marked +test-pick and is optimistic; "
                    + "'unseen subjects' picks on validation subjects."
            ),
            new(
                Assumption,
                "The baselines' pictures are our choice: 64 mel bands from Hann frames of 256 samples, "
                    + "and traces within 2 mV. They start from ImageNet weights, except Inception-v4, "
                    + "for which torchvision has none: it is an untrained backbone."
            ),
            .. Spent.Training is { } training ? Savings(training).Select(text => new Deviation(Reduction, text)) : [],
        ];

    public override IEnumerable<Method> Methods => [.. "ABCD".Select(MethodOf), .. YooBaselines.All.Select(MethodOf)];

    private Budget Spent => Pick(Quick, Reduced, Full);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var windows = Windows(Chosen(cohort).TakePerClass(Spent.RecordingsPerClass));
        var split = Split.BySubject(Spent.Folds).Repeated(Spent.Repeats);
        Experiment Voting(string task, Model model) =>
            new(task, windows, new DiVote(model, windowsPerRecording: Spent.VoteSegments), split);

        var honest = Training();
        var peeking = honest with { AlsoPickOnTestFold = true };
        if (Scale != Scale.Full)
        {
            return [Voting(YooClaims.Task, Network('B', peeking)), Voting(YooClaims.Task, Network('A', peeking))];
        }

        // As published, no subject is kept back for validation, so that reading needs a training of its own.
        var asPublished = peeking with { ValidationShare = 0 };
        var experiments = new List<Experiment>();
        foreach (var (onValidation, onTest) in EveryNetwork(honest).Zip(EveryNetwork(asPublished)))
        {
            experiments.Add(Voting(YooClaims.Task, onValidation));
            experiments.Add(Voting(YooClaims.TaskAsPublished, onTest));
        }
        return experiments;
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var main = results.First(result => result.Model == YooClaims.NameOf('B'));
        var test = main.FirstFold().Test;
        using var trained = main.FirstModel();
        return
        [
            Diagrams.MuscleGroups(cohort),
            Explanations.BlockEmbeddings(trained, test, Spent.EmbeddedSegments, options.Seed),
            Explanations.MuscleScores(main, cohort),
            Explanations.Simplex(main),
            Explanations.PreferredInputs(trained, test, Spent.VisualisationSteps, options.Seed),
            YooBaselines.SizesAndTimings(test.TakeEvenly(Spent.TimedSegments), options.Device),
        ];
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) =>
        DiVote.Caveat(Chosen(cohort)) is { } caveat ? [new(Difference, caveat)] : [];

    private static Cohort Chosen(Cohort cohort) =>
        cohort.WithAlsAsNeuropathy().Only(Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Neuropathy);

    private IEnumerable<string> Savings(ShortTraining training)
    {
        yield return $"Variants A and B only, from {Spent.Filters} filters and not {Full.Filters}, "
            + $"with {training.Updates} updates of batch {training.BatchSize} under {Schedule(ShortRate)}.";
        yield return $"One repeat of {Spent.Folds} folds. "
            + $"Segments do not overlap, at most {Spent.SegmentsPerRecording} a recording; "
            + $"the vote is fitted on {Spent.VoteSegments} of each training recording.";
        yield return "One training serves both readings, "
            + "so the optimistic one also gives up a fifth of its training subjects to validation.";
        yield return "The image baselines are sized and timed but not trained. "
            + $"Feature visualisation takes {Spent.VisualisationSteps} steps, not 1,500.";
        if (Scale == Scale.Quick)
        {
            yield return $"At most {Spent.RecordingsPerClass} recordings a class.";
        }
    }

    private Method MethodOf(char variant) =>
        new(YooClaims.NameOf(variant), Windows, () => Network(variant, Training()));

    private Method MethodOf(YooBaselines.Baseline baseline) =>
        new(baseline.Name, Windows, () => baseline.Network(Training()));

    private WindowSet Windows(Cohort cohort) =>
        cohort.Resample(RateHz).Windows(SegmentSeconds, Spent.HopSeconds).TakePerRecording(Spent.SegmentsPerRecording);

    private NemgNet Network(char variant, TrainingOptions training) =>
        new(variant, Spent.Filters) { Training = training };

    // B comes first, as it is the paper's headline.
    private IEnumerable<Model> EveryNetwork(TrainingOptions training) =>
        [
            .. "BACD".Select(variant => Network(variant, training)),
            .. YooBaselines.All.Select(baseline => baseline.Network(training)),
        ];

    private TrainingOptions Training()
    {
        var published = new NemgNet().Training;
        if (Spent.Training is not { } brief)
        {
            return published;
        }
        return published.Shortened(brief.Updates, ShortRate) with { BatchSize = brief.BatchSize };
    }

    private sealed record ShortTraining(int Updates, int BatchSize);

    private sealed record Budget
    {
        /// <summary>Of nEMGNet's first block.</summary>
        public required int Filters { get; init; }

        public required int Folds { get; init; }
        public int Repeats { get; init; } = 1;

        /// <summary>Null means the paper's own.</summary>
        public ShortTraining? Training { get; init; }

        public double HopSeconds { get; init; } = SegmentSeconds;
        public int RecordingsPerClass { get; init; } = All;
        public int SegmentsPerRecording { get; init; } = All;

        /// <summary>How many of each training recording's segments the vote is fitted on.</summary>
        public int VoteSegments { get; init; } = All;

        public required int EmbeddedSegments { get; init; }
        public required int VisualisationSteps { get; init; }
        public required int TimedSegments { get; init; }
    }
}
