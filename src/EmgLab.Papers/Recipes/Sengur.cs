namespace EmgLab.Papers;

/// <summary>Şengür, Budak and Akbulut 2018: ALS against normal, by fine-tuning an ImageNet network on colour spectrograms.</summary>
internal sealed class Sengur(Scale scale) : Recipe(scale)
{
    private const int Length = 10_000,
        Hop = 2500,
        Frame = 48,
        FrameHop = 16,
        Fft = 512,
        QuickRecordings = 14;
    private const double ShortRate = 3e-3;

    private static readonly TrainingOptions AsPublished = new()
    {
        Optimiser = Optimiser.MomentumSgd,
        LearningRate = 1e-4,
        WeightDecay = 1e-4,
        BatchSize = 10,
        Epochs = 7,
    };

    public override string Name => "sengur";
    public override string Title => "Şengür et al. 2018: spectrograms and transfer learning";

    public override string Citation =>
        """
            @article{sengur2018,
              author = {{\c{S}}eng{\"u}r, Abdulkadir and Budak, {\"U}mit and Akbulut, Yaman},
              title = {Classification of amyotrophic lateral sclerosis and healthy electromyography signals based on transfer learning},
              year = {2018}
            }
            """;

    public override IEnumerable<Claim> Published =>
        [
            new(
                Scale == Scale.Full ? "AlexNet" : "AlexNet (ours: ResNet-18)",
                97.70,
                "normal-als",
                Scale == Scale.Full ? "alexnet" : "resnet18"
            )
            {
                Headline = true,
            },
        ];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Assumption,
                $"The hop is {Hop} samples, which the paper's image counts imply; neighbouring images then share three quarters of their samples."
            ),
            new(
                Assumption,
                $"The paper's '48 ms' frames are longer than its FFT, so we read them as {Frame} samples with {Frame - FrameHop} of overlap. Each image is stretched to its own range in dB."
            ),
            new(
                Assumption,
                "The paper does not say which 89 ALS and 133 normal recordings it used; we take them from the subjects in turn."
            ),
            new(
                Difference,
                "By its own confusion matrix the paper swaps sensitivity and specificity. Our sensitivity is the recall of ALS."
            ),
            new(
                Difference,
                Scale == Scale.Full
                    ? "AlexNet is torchvision's, which differs a little from MATLAB's: no grouped convolutions or local response norm."
                    : "A pretrained ResNet-18 stands in for AlexNet: its trunk is frozen, and its last residual block and a new last layer are trained. "
                        + "resnet18-random is the control, an untrained backbone treated the same way."
            ),
            .. Reductions(
                $"The first {PerRecording} images of each recording, and {Pick(3, 4, 4)} folds by subject.",
                $"{Updates} updates under a one-cycle schedule peaking at {ShortRate}, in place of 7 epochs at 0.0001."
            ),
            .. Scale == Scale.Quick ? Reductions($"At most {QuickRecordings} recordings a class.") : [],
        ];

    public override IEnumerable<Method> Methods =>
        [
            new("alexnet", Windows, () =>
                new ImageNetwork(Backbone.AlexNet, Images(227), Weights.ImageNet) { Training = Training }
            ),
            new("resnet18", Windows, () => new TransferResNet18(Images(224)) { Training = Training }),
            new("resnet18-random", Windows, () =>
                new TransferResNet18(Images(224), pretrained: false) { Training = Training }
            ),
        ];

    private int PerRecording => Pick(3, 8, int.MaxValue);
    private int Updates => Pick(8, 200, 0);
    private TrainingOptions Training => Scale == Scale.Full ? AsPublished : Shortened(AsPublished, Updates, ShortRate);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var two = cohort.Only(Diagnosis.Normal, Diagnosis.Als).TakePerClass(Pick(QuickRecordings, 133, 133));
        var windows = Windows(
            two.With(
                two.Where(r => r.Diagnosis == Diagnosis.Normal)
                    .Concat(two.Where(r => r.Diagnosis == Diagnosis.Als).TakePerClass(89))
            )
        );
        var models = Methods
            .Where(method => method.Name == "alexnet" == (Scale == Scale.Full))
            .Select(method => method.Model);
        return
        [
            .. from model in models
            from split in new[] { Split.Holdout(Level.Window, 0.25), Split.BySubject(Pick(3, 4, 4)) }
            select new Experiment(windows, model, split),
        ];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) =>
        [
            Diagrams.Pipeline(
                "Recording",
                "Window of\n10,000 samples",
                "Spectrogram\nin dB",
                "Colour\nimage",
                "ImageNet\nnetwork",
                "ALS or\nnormal"
            ),
            Pictures.Spectrograms(results[0].FirstFold().Train, Frame, FrameHop, Fft),
            Literature.Beside(
                results,
                ("Doulah and Fattah", 92.5, 76, 98),
                ("Mishra et al.", 95, 93, 92.5),
                ("Şengür et al., earlier CNN", 96.8, 94.8, 98.8),
                ("AlexNet", 97.70, 97.97, 97.29)
            ),
        ];

    private static ImageEncoder Images(int size) => ImageEncoder.Spectrogram(size, Frame, FrameHop, Fft, Taper.Hamming);

    private WindowSet Windows(Cohort cohort) =>
        cohort.Resample(Rates.N2001).Windows(Length / Rates.N2001, Hop / Rates.N2001).TakePerRecording(PerRecording);
}
