namespace EmgLab.Papers;

/// <summary>Loubar and Toubal 2023: a dilated CNN on three tasks and a stacked LSTM, under a random split and six pairs of held-out subjects.</summary>
internal sealed class Loubar(Scale scale) : Recipe(scale)
{
    private const string Cnn = "dilated-cnn",
        Lstm = "stacked-lstm";
    private const double CropSeconds = 0.25,
        ShortRate = 3e-3;
    private const int NormalRecordings = 192,
        QuickRecordings = 21,
        QuickWindows = 4,
        ShortBatch = 16;

    private sealed record Problem(
        string Label,
        Diagnosis[] Classes,
        int Batch,
        int Patience,
        double Random,
        double[] ByPair
    )
    {
        public string Name => Experiment.NameFor(Classes);
    }

    private static readonly Problem[] Problems =
    [
        new(
            "three classes",
            [Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Als],
            16,
            25,
            99.85,
            [77.92, 56.33, 68.41, 68.70, 79.39, 80.59]
        ),
        new(
            "ALS against normal",
            [Diagnosis.Normal, Diagnosis.Als],
            16,
            25,
            96.06,
            [91.84, 69.69, 87.26, 77.89, 86.4, 97.03]
        ),
        new(
            "myopathy against normal",
            [Diagnosis.Normal, Diagnosis.Myopathy],
            32,
            20,
            92.47,
            [85.15, 77.2, 77.78, 93.23, 74.15, 69.67]
        ),
    ];

    public override string Name => "loubar";
    public override string Title => "Loubar and Toubal 2023: dilated CNN and stacked LSTM";

    public override string Citation =>
        """
            @mastersthesis{loubar2023,
              author = {Loubar, Lidia and Toubal, Maria},
              title = {{EMG} Signals Classification for Neuromuscular Diseases Detection Using Deep Learning},
              school = {University of Boumerdes},
              year = {2023}
            }
            """;

    public override IEnumerable<Claim> Published =>
        [
            .. Problems.Select(p => new Claim($"CNN, {p.Label}", p.Random, p.Name, Cnn)
            {
                Headline = p.Classes.Length == 3,
            }),
            .. Problems.Select(p => new Claim(
                $"CNN, {p.Label}, mean of six pairs",
                Math.Round(p.ByPair.Average(), 2),
                p.Name,
                Cnn,
                Level.Subject
            )),
            new("LSTM, three classes", 64.86, Problems[0].Name, Lstm),
        ];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Assumption,
                "The CNN's sizes are only in a figure that we lack. We use 32, 64, 128 and 256 filters, kernels 11, 9, 7 and 5, dilations 1 to 4, "
                    + "dropout of 0.05 on whole filters and 0.2 after the dense layer, and L2 of 1e-4."
            ),
            new(
                Assumption,
                $"The thesis does not say which {NormalRecordings} normal recordings it kept; we take them from the subjects in turn."
            ),
            new(
                Assumption,
                "The CNN keeps the epoch with the lowest validation loss. SMOTE mixes a window with one of its five nearest neighbours."
            ),
            new(
                Difference,
                "The LSTM also runs on unseen subjects, which the thesis does not report. Each subject pair counts as one repeat, so scores are the mean of six."
            ),
            .. Reductions(
                $"Resampled to {RateHz} Hz; trained on random crops of {CropSeconds} s, and a window's answer is the mean over its four crops.",
                $"The CNN starts from {Filters} filters, not 32, and gets {Updates} updates of batch {ShortBatch} under a one-cycle schedule peaking at {ShortRate}, with batch-norm momentum 0.1.",
                $"The LSTM has {LstmUnits} units a layer, not 128, takes {SamplesPerStep} samples a step, and gets the same updates and schedule."
            ),
            .. Scale == Scale.Quick
                ? Reductions($"At most {QuickRecordings} recordings a class, and {QuickWindows} windows of each.")
                : [],
        ];

    public override IEnumerable<Method> Methods =>
        [
            new(Cnn, Windows, () => Network(Problems[0], Balance.Smote)),
            new(Lstm, Windows, () => Recurrent(Balance.ClassWeights)),
        ];

    private double RateHz => Rates.N2001 / Pick(16, 8, 1);
    private int Filters => Pick(8, 16, 32);
    private int Updates => Pick(24, 1500, 0);
    private int LstmUnits => Pick(16, 32, 128);
    private int SamplesPerStep => Pick(16, 8, 1);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var all = Windows(Chosen(cohort).TakePerClass(Pick(QuickRecordings, int.MaxValue, int.MaxValue)))
            .Where(w => !w.HasInvalidSample);
        IEnumerable<Experiment> BothSplits(Problem problem, Func<Balance, Model> model)
        {
            var windows = all.Where(w => problem.Classes.Contains(w.Label));
            return
            [
                new(windows.Undersample(seed), model(Balance.None), Split.Holdout(Level.Window, 0.25)),
                new(windows, model(Balance.Smote), SubjectPairs.Split),
            ];
        }
        return
        [
            .. Problems.SelectMany(problem => BothSplits(problem, balance => Network(problem, balance))),
            .. BothSplits(Problems[0], Recurrent),
        ];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var paired = results
            .Where(r => r is { Model: Cnn, Split: Level.Subject })
            .Select(r =>
                (Result: r, Thesis: cohort.Simulated ? null : Problems.First(p => p.Name == r.Experiment).ByPair)
            )
            .ToList();
        return
        [
            WindowCounts(cohort),
            .. paired.Count > 0 ? [SubjectPairs.MeanAndBest(paired)] : Array.Empty<Display>(),
            .. paired.SelectMany(task => SubjectPairs.Details(task.Result, task.Thesis)),
        ];
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) =>
        Biceps.Deviations(cohort).Concat(SubjectPairs.Deviations(Chosen(cohort)));

    private static Cohort Chosen(Cohort cohort) =>
        Biceps.Of(cohort.Only(Problems[0].Classes)).TakePerClass(NormalRecordings);

    private static Table WindowCounts(Cohort cohort)
    {
        var windows = Chosen(cohort).Windows(seconds: 1, hopSeconds: 0.4);
        string[] thesis = ["192 / 4992 / 4990", "107 / 2782 / 2772", "98 / 2548 / 2511"];
        string[] headings = ["Class", "Recordings", "Windows", "Valid windows", "The thesis's three counts"];
        var columns = headings.Length - (cohort.Simulated ? 1 : 0);
        return Table.Of(
            "window-counts",
            "Recordings and windows of each class, before and after dropping those with an invalid sample (Table 3.1 of the thesis).",
            headings[..columns],
            Problems[0]
                .Classes.Select((label, i) => (label, i, own: windows.Where(w => w.Label == label)))
                .Select(c =>
                    new object[]
                    {
                        c.label,
                        c.own.Recordings.Count,
                        c.own.Count,
                        c.own.Count(w => !w.HasInvalidSample),
                        thesis[c.i],
                    }[..columns]
                )
        );
    }

    private WindowSet Windows(Cohort cohort) =>
        cohort
            .Resample(RateHz)
            .Windows(seconds: 1, hopSeconds: 0.4)
            .TakePerRecording(Pick(QuickWindows, int.MaxValue, int.MaxValue));

    private DilatedCnn Network(Problem problem, Balance balance) =>
        new(Filters)
        {
            NormMomentum = Pick(Layers.TorchMomentum, Layers.TorchMomentum, Layers.KerasMomentum),
            Training = AtScale(
                DilatedCnn.Published with
                {
                    BatchSize = problem.Batch,
                    StopPatience = problem.Patience,
                    Balance = balance,
                }
            ),
        };

    private StackedLstm Recurrent(Balance balance) =>
        new(LstmUnits, SamplesPerStep) { Training = AtScale(StackedLstm.Published with { Balance = balance }) };

    private TrainingOptions AtScale(TrainingOptions published) =>
        Scale == Scale.Full
            ? published
            : Shortened(published, Updates, ShortRate) with
            {
                BatchSize = ShortBatch,
                CropSeconds = CropSeconds,
            };
}
