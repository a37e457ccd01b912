namespace EmgLab.Papers;

/// <summary>Yoo et al. 2022: nEMGNet scores 0.4 s segments, and DiVote turns them into a subject's diagnosis.</summary>
internal sealed class Yoo(Scale scale) : Recipe(scale)
{
    private const double SegmentSeconds = 0.4;

    private static readonly Budget Full = new()
    {
        RateHz = 10_000,
        HopSeconds = 0.1,
        Width = 64,
        Repeats = 3,
    };

    private static readonly Budget Reduced = Full with
    {
        HopSeconds = 0.2,
        Width = 8,
        Repeats = 1,
        Updates = 3000,
        Evaluations = 12,
        MostWatched = 400,
        PeakRate = 2e-3,
        VoteWindows = 4,
    };

    // Pretrained weights need fewer updates, and a lower rate.
    private static readonly Budget OfStandIn = Reduced with { Updates = 600, Evaluations = 6, PeakRate = 3e-4 };

    private static readonly Budget Quick = Reduced with
    {
        HopSeconds = null,
        RecordingsPerClass = 98,
        WindowsPerRecording = 14,
        Updates = 500,
        MostEpochs = 4,
        Evaluations = 8,
        VoteWindows = 2,
    };

    private static readonly IllustrationBudget FullShowing = new(
        Embedded: 1500,
        Steps: 1500,
        YooBaselines.PublishedSegments
    );
    private static readonly IllustrationBudget ReducedShowing = new(Embedded: 400, Steps: 1500, Timed: 16);
    private static readonly IllustrationBudget QuickShowing = new(Embedded: 150, Steps: 60, Timed: 1);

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
            .. Scale == Scale.Full ? [] : Savings().Select(text => new Deviation(Reduction, text)),
        ];

    public override IEnumerable<Method> Methods => [.. "ABCD".Select(MethodOf), .. YooBaselines.All.Select(MethodOf)];

    private Budget Spent => Pick(Quick, Reduced, Full);

    private IllustrationBudget Shown => Pick(QuickShowing, ReducedShowing, FullShowing);

    // B comes first, as it is the paper's headline.
    private string Variants => Scale == Scale.Quick ? "BA" : "BACD";

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var windows = Windows(Chosen(cohort).TakePerClass(Spent.RecordingsPerClass));
        var split = Split.BySubject(Spent.Folds).Repeated(Spent.Repeats);
        Experiment Voting(string task, Model model) =>
            new(task, windows, new DiVote(model, windowsPerRecording: Spent.VoteWindows), split);

        var honest = Training(windows);
        var peeking = honest with { AlsoPickOnTestFold = true };
        if (Scale != Scale.Full)
        {
            List<Model> networks = [.. Variants.Select(variant => Network(variant, peeking))];
            if (Scale == Scale.Reduced)
            {
                networks.Add(YooBaselines.StandIn(OfStandIn.Shorten(peeking)));
            }
            return [.. networks.Select(network => Voting(YooClaims.Task, network))];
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

    protected override Budget Spending(string model) => Spent;

    // The paper's patients are private.
    protected override bool HasPatientsOfPaper(Cohort cohort) => false;

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var main = results.FirstOrDefault(result => result.Model == YooClaims.NameOf('B')) ?? results[0];
        var test = main.FirstFold().Test;
        using var trained = main.FirstModel();
        var isNemgNet = "ABCD".Select(YooClaims.NameOf).Contains(main.Model);

        List<Display> displays = [Diagrams.MuscleGroups(cohort)];
        if (isNemgNet)
        {
            displays.Add(Explanations.BlockEmbeddings(trained, test, Shown.Embedded, options.Seed));
        }
        displays.Add(Explanations.MuscleScores(main, cohort));
        displays.Add(Explanations.Simplex(main));
        if (isNemgNet)
        {
            displays.Add(Explanations.PreferredInputs(trained, test, Shown.Steps, options.Seed));
            displays.Add(Explanations.PreferredShapes(trained, test, seed: options.Seed));
        }
        displays.Add(YooBaselines.SizesAndTimings(test.TakeEvenly(Shown.Timed), options.Device));
        return displays;
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) =>
        DiVote.Caveat(Chosen(cohort)) is { } caveat ? [new(Difference, caveat)] : [];

    private static Cohort Chosen(Cohort cohort) =>
        cohort.WithAlsAsNeuropathy().Only(Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Neuropathy);

    private IEnumerable<string> Savings()
    {
        yield return $"nEMGNet starts from {Spent.Width} filters, not {Full.Width}, and gets {Spent.Training()}.";
        yield return $"One repeat of {Spent.Folds} folds. The checkpoint is picked among {Spent.Evaluations}, "
            + $"and the vote is fitted on {Spent.VoteWindows} segments of each training recording.";
        yield return "One training serves both readings, "
            + "so the optimistic one also gives up a fifth of its training subjects to validation.";
        yield return "The paper's image baselines are sized and timed but not trained.";
        if (Scale == Scale.Reduced)
        {
            yield return "A pretrained ResNet-18 stands in for them, with every layer trained on mel spectrograms of "
                + $"64 rows of 112 pixels. It gets {OfStandIn.Training()}, and {OfStandIn.Evaluations} checkpoints.";
        }
        if (Spent.HopSeconds is { } hop)
        {
            yield return Invariant($"A segment starts every {hop} s, not every {Full.HopSeconds} s.");
        }
        if (Scale == Scale.Quick)
        {
            yield return $"Variants A and B only, on at most {Spent.RecordingsPerClass} recordings a class and "
                + $"{Spent.WindowsPerRecording} segments of each, which do not overlap. "
                + $"Feature visualisation takes {Shown.Steps} steps, not 1,500.";
        }
    }

    private Method MethodOf(char variant) =>
        new(YooClaims.NameOf(variant), Windows, () => Network(variant, Training()));

    private Method MethodOf(YooBaselines.Baseline baseline) =>
        new(baseline.Name, Windows, () => baseline.Network(Training()));

    private WindowSet Windows(Cohort cohort) =>
        cohort
            .Resample(Spent.RateHz)
            .Windows(SegmentSeconds, Spent.HopSeconds)
            .TakePerRecording(Spent.WindowsPerRecording);

    private NemgNet Network(char variant, TrainingOptions training) =>
        new(variant, Spent.Width) { Training = training };

    private IEnumerable<Model> EveryNetwork(TrainingOptions training) =>
        [
            .. Variants.Select(variant => Network(variant, training)),
            .. YooBaselines.All.Select(baseline => baseline.Network(training)),
        ];

    private TrainingOptions Training(WindowSet? windows = null) => Spent.Shorten(new NemgNet().Training, windows);

    /// <summary>Segments to embed, steps of feature visualisation, and segments to time.</summary>
    private sealed record IllustrationBudget(int Embedded, int Steps, int Timed);
}
