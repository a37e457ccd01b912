namespace EmgLab.Papers;

/// <summary>
/// Şengür, Budak and Akbulut 2018: ALS against normal, by fine-tuning an ImageNet network on colour spectrograms.
/// </summary>
internal sealed class Sengur(Scale scale) : Recipe(scale)
{
    private const int WindowSamples = 10_000;
    private const int HopSamples = 2500;
    private const int Frame = 48;
    private const int FrameHop = 16;
    private const int FftSize = 512;
    private const int NormalRecordings = 133;
    private const int AlsRecordings = 89;
    private const int ResNetPixels = 224;

    // A frame of 48 samples resolves only 25 frequencies, so an eighth of the picture's rows holds them all.
    private const int ReducedRows = 28;

    private static readonly Budget Full = new() { RecordingsPerClass = NormalRecordings, Folds = 4 };
    private static readonly Budget Reduced = Full with
    {
        Updates = 2000,
        BatchSize = 32,
        Optimiser = Optimiser.AdamW,
        PeakRate = 5e-4,
    };

    private static readonly Budget Quick = new()
    {
        RecordingsPerClass = AlsRecordings,
        WindowsPerRecording = 2,
        Folds = 3,
        Updates = 60,
        MostEpochs = 2,
        PeakRate = 5e-3,
    };

    private static readonly TrainingOptions AsPublished = new()
    {
        Optimiser = Optimiser.MomentumSgd,
        LearningRate = 1e-4,
        WeightDecay = 1e-4,
        BatchSize = 10,
        Epochs = 7,
    };

    private static readonly ComparedStudy[] Compared =
    [
        new("Doulah and Fattah", Accuracy: 92.5, Sensitivity: 76, Specificity: 98),
        new("Mishra et al.", Accuracy: 95, Sensitivity: 93, Specificity: 92.5),
        new("Şengür et al., earlier CNN", Accuracy: 96.8, Sensitivity: 94.8, Specificity: 98.8),
        new("AlexNet", Accuracy: 97.70, Sensitivity: 97.97, Specificity: 97.29),
    ];

    private static readonly string[] Steps =
    [
        "Recording",
        "Window of\n10,000 samples",
        "Spectrogram\nin dB",
        "Colour\nimage",
        "ImageNet\nnetwork",
        "ALS or\nnormal",
    ];

    public override string Name => "sengur";
    public override string Title => "Şengür et al. 2018: spectrograms and transfer learning";

    public override string Citation =>
        """
            @article{sengur2018,
              author = {{\c{S}}eng{\"u}r, Abdulkadir and Budak, {\"U}mit and Akbulut, Yaman},
              title = {Classification of amyotrophic lateral sclerosis and healthy electromyography signals
                       based on transfer learning},
              year = {2018}
            }
            """;

    public override IEnumerable<Claim> Published
    {
        get
        {
            var claim = new Claim("AlexNet", 97.70, "normal-als", "alexnet") { Headline = true };
            var onStandIn = claim with
            {
                Label = "AlexNet (ours: ResNet-18)",
                Model = "resnet18",
                Obstacle = Obstacle.StandIn,
            };
            return [Scale == Scale.Full ? claim : onStandIn];
        }
    }

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Assumption,
                $"The hop is {HopSamples} samples, which the paper's image counts imply; "
                    + "neighbouring images then share three quarters of their samples."
            ),
            new(
                Assumption,
                $"The paper's '48 ms' frames are longer than its FFT, so we read them as {Frame} samples "
                    + $"with {Frame - FrameHop} of overlap. Each image is stretched to its own range in dB."
            ),
            new(
                Assumption,
                $"The paper does not say which {AlsRecordings} ALS and {NormalRecordings} normal recordings it used; "
                    + "we take them from the subjects in turn."
            ),
            new(
                Difference,
                "By its own confusion matrix the paper swaps sensitivity and specificity. "
                    + "Our sensitivity is the recall of ALS."
            ),
            new(Difference, WhichNetwork),
            .. Reductions($"{Spent.Training()}, in place of 7 epochs at 0.0001."),
            .. Scale == Scale.Quick
                ? SavingsOfData()
                : Reductions(
                    $"Each picture has {ReducedRows} rows of {ResNetPixels} pixels. Its frames resolve only 25 frequencies."
                ),
        ];

    public override IEnumerable<Method> Methods =>
        [
            new("alexnet", Windows, () => AlexNet()),
            new("resnet18", Windows, () => ResNet18(pretrained: true)),
            new("resnet18-random", Windows, () => ResNet18(pretrained: false)),
        ];

    private Budget Spent => Pick(Quick, Reduced, Full);

    private string WhichNetwork =>
        Pick(
            quick: StandIn("its trunk is frozen, and its last residual block and a new last layer are trained"),
            reduced: StandIn("every layer is trained, as in the paper"),
            full: "AlexNet is torchvision's, which differs a little from MATLAB's: "
                + "no grouped convolutions or local response norm."
        );

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var bothClasses = cohort.Only(Diagnosis.Normal, Diagnosis.Als).TakePerClass(Spent.RecordingsPerClass);
        var normal = bothClasses.Only(Diagnosis.Normal);
        var als = bothClasses.Only(Diagnosis.Als).TakePerClass(AlsRecordings);
        var windows = Windows(new Cohort(normal.Concat(als)));

        Model[] models =
            Scale == Scale.Full
                ? [AlexNet(windows)]
                : [ResNet18(pretrained: true, windows), ResNet18(pretrained: false, windows)];
        Split[] splits = [Split.Holdout(Level.Window, testShare: 0.25), Split.BySubject(Spent.Folds)];
        return [.. from model in models from split in splits select new Experiment(windows, model, split)];
    }

    protected override Budget Spending(string model) => Spent;

    protected override bool HasPatientsOfPaper(Cohort cohort) => N2001.HasAll(cohort);

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) =>
        [
            Diagrams.Pipeline(Steps),
            Pictures.Spectrograms(results[0].FirstFold().Train, Frame, FrameHop, FftSize),
            ComparedStudy.Beside(results, Compared),
        ];

    private static ImageEncoder Images(int pixels) =>
        ImageEncoder.Spectrogram(pixels, Frame, FrameHop, FftSize, Taper.Hamming);

    private static string StandIn(string howItIsTrained) =>
        $"A pretrained ResNet-18 stands in for AlexNet: {howItIsTrained}. "
        + "resnet18-random is the control, an untrained backbone treated the same way.";

    private IEnumerable<Deviation> SavingsOfData() =>
        Reductions(
            $"At most {Spent.RecordingsPerClass} recordings a class, and {Spent.Folds} folds by subject.",
            $"The first {Spent.WindowsPerRecording} images of each recording."
        );

    private ImageNetwork AlexNet(WindowSet? windows = null) =>
        new(Backbone.AlexNet, Images(pixels: 227), Weights.ImageNet) { Training = Spent.Shorten(AsPublished, windows) };

    private NetworkModel ResNet18(bool pretrained, WindowSet? windows = null)
    {
        var training = Spent.Shorten(AsPublished, windows);
        if (Scale == Scale.Quick)
        {
            return new TransferResNet18(Images(ResNetPixels), pretrained) { Training = training };
        }
        var rows = Scale == Scale.Reduced ? ReducedRows : ResNetPixels;
        var pictures = ImageEncoder.WideSpectrogram(ResNetPixels, rows, Frame, FrameHop, FftSize, Taper.Hamming);
        return new WholeResNet18(pictures, pretrained) { Training = training };
    }

    private WindowSet Windows(Cohort cohort) =>
        cohort
            .Resample(SamplingRates.N2001)
            .Windows(seconds: WindowSamples / SamplingRates.N2001, hopSeconds: HopSamples / SamplingRates.N2001)
            .TakePerRecording(Spent.WindowsPerRecording);
}
