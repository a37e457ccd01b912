using static EmgLab.Papers.ShortRun;

namespace EmgLab.Papers;

/// <summary>
/// Loubar and Toubal 2023: a dilated CNN on three tasks and a stacked LSTM, under a random split and under six pairs
/// of held-out subjects.
/// </summary>
internal sealed class Loubar(Scale scale) : Recipe(scale)
{
    private const string CnnName = "dilated-cnn";
    private const string LstmName = "stacked-lstm";
    private const double HopSeconds = 0.4;
    private const int NormalRecordings = 192;
    private const double ShortRate = 3e-3;
    private const int ShortBatch = 16;

    private static readonly Budget Full = new()
    {
        RateHz = Rates.N2001,
        Filters = 32,
        LstmUnits = 128,
        SamplesPerStep = 1,
    };

    private static readonly Budget Reduced = new()
    {
        RateHz = Rates.N2001 / 8,
        Filters = 16,
        LstmUnits = 32,
        SamplesPerStep = 8,
        Updates = 1500,
    };

    private static readonly Budget Quick = new()
    {
        RateHz = Rates.N2001 / 16,
        Filters = 8,
        LstmUnits = 16,
        SamplesPerStep = 16,
        Updates = 24,
        RecordingsPerClass = 21,
        WindowsPerRecording = 4,
    };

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
            .. LoubarTask.All.Select(ClaimOnRandomSplit),
            .. LoubarTask.All.Select(ClaimOnPairs),
            new("LSTM, three classes", 64.86, LoubarTask.ThreeClasses.Name, LstmName),
        ];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Assumption,
                "The CNN's sizes are only in a figure that we lack. "
                    + "We use 32, 64, 128 and 256 filters, kernels 11, 9, 7 and 5, dilations 1 to 4, "
                    + "dropout of 0.05 on whole filters and 0.2 after the dense layer, and L2 of 1e-4."
            ),
            new(
                Assumption,
                $"The thesis does not say which {NormalRecordings} normal recordings it kept; "
                    + "we take them from the subjects in turn."
            ),
            new(
                Assumption,
                "The CNN keeps the epoch with the lowest validation loss. "
                    + "SMOTE mixes a window with one of its five nearest neighbours."
            ),
            new(
                Difference,
                "The LSTM also runs on unseen subjects, which the thesis does not report. "
                    + "Each subject pair counts as one repeat, so scores are the mean of six."
            ),
            .. Savings(),
        ];

    public override IEnumerable<Method> Methods =>
        [
            new(CnnName, Windows, () => Cnn(LoubarTask.ThreeClasses, Balance.Smote)),
            new(LstmName, Windows, () => Lstm(Balance.ClassWeights)),
        ];

    private Budget Spent => Pick(Quick, Reduced, Full);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var recordings = Chosen(cohort).TakePerClass(Spent.RecordingsPerClass);
        var valid = Windows(recordings).Where(window => !window.HasInvalidSample);
        var randomSplit = Split.Holdout(Level.Window, testShare: 0.25);

        // The thesis evens out the classes by dropping windows for its random split, and by SMOTE for its pairs.
        var experiments = new List<Experiment>();
        foreach (var task in LoubarTask.All)
        {
            var windows = valid.Where(window => task.Classes.Contains(window.Label));
            experiments.Add(new(windows.Undersample(seed), Cnn(task, Balance.None), randomSplit));
            experiments.Add(new(windows, Cnn(task, Balance.Smote), SubjectPairs.Split));
        }
        experiments.Add(new(valid.Undersample(seed), Lstm(Balance.None), randomSplit));
        experiments.Add(new(valid, Lstm(Balance.Smote), SubjectPairs.Split));
        return experiments;
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var allWindows = Chosen(cohort).Windows(seconds: 1, HopSeconds);
        var onPairs = results.Where(result => result is { Model: CnnName, Split: Level.Subject }).ToList();
        return new LoubarDisplays(besideThesis: !cohort.Simulated).Of(allWindows, onPairs);
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) =>
        Biceps.Deviations(cohort).Concat(SubjectPairs.Deviations(Chosen(cohort)));

    private static Claim ClaimOnRandomSplit(LoubarTask task) =>
        new($"CNN, {task.Label}", task.RandomSplitAccuracy, task.Name, CnnName)
        {
            Headline = task == LoubarTask.ThreeClasses,
        };

    private static Claim ClaimOnPairs(LoubarTask task)
    {
        var mean = Math.Round(task.PairAccuracies.Average(), 2);
        return new($"CNN, {task.Label}, mean of six pairs", mean, task.Name, CnnName, Level.Subject);
    }

    // Only the normal class has more recordings than this.
    private static Cohort Chosen(Cohort cohort) =>
        Biceps.Of(cohort.Only(LoubarTask.ThreeClasses.Classes)).TakePerClass(NormalRecordings);

    private IEnumerable<Deviation> Savings()
    {
        var cnn = $"The CNN starts from {Spent.Filters} filters, not {Full.Filters}";
        var updates = $"{Spent.Updates} updates of batch {ShortBatch} under {Schedule(ShortRate)}";
        var lstm = $"The LSTM has {Spent.LstmUnits} units a layer, not {Full.LstmUnits}";
        var ofTraining = Reductions(
            CropsAt(Spent.RateHz),
            $"{cnn}, and gets {updates}, with batch-norm momentum {NormMomentum}.",
            $"{lstm}, takes {Spent.SamplesPerStep} samples a step, and gets the same updates and schedule."
        );
        var ofData = Reductions(
            $"At most {Spent.RecordingsPerClass} recordings a class, and {Spent.WindowsPerRecording} windows of each."
        );
        return Scale == Scale.Quick ? ofTraining.Concat(ofData) : ofTraining;
    }

    private WindowSet Windows(Cohort cohort) =>
        cohort.Resample(Spent.RateHz).Windows(seconds: 1, HopSeconds).TakePerRecording(Spent.WindowsPerRecording);

    private DilatedCnn Cnn(LoubarTask task, Balance balance)
    {
        var published = new DilatedCnn();
        var training = published.Training with
        {
            BatchSize = task.BatchSize,
            StopPatience = task.StopPatience,
            Balance = balance,
        };
        return new(Spent.Filters)
        {
            NormMomentum = Scale == Scale.Full ? published.NormMomentum : NormMomentum,
            Training = AtScale(training),
        };
    }

    private StackedLstm Lstm(Balance balance)
    {
        var training = new StackedLstm().Training with { Balance = balance };
        return new(Spent.LstmUnits, Spent.SamplesPerStep) { Training = AtScale(training) };
    }

    private TrainingOptions AtScale(TrainingOptions published)
    {
        if (Spent.Updates is not { } updates)
        {
            return published;
        }
        var shortened = published.Shortened(updates, ShortRate);
        return shortened with { BatchSize = ShortBatch, CropSeconds = CropSeconds };
    }

    private sealed record Budget
    {
        public required double RateHz { get; init; }

        /// <summary>Of the CNN's first layer.</summary>
        public required int Filters { get; init; }

        public required int LstmUnits { get; init; }
        public required int SamplesPerStep { get; init; }

        /// <summary>Null means the thesis's epochs.</summary>
        public int? Updates { get; init; }

        public int RecordingsPerClass { get; init; } = All;
        public int WindowsPerRecording { get; init; } = All;
    }
}
