namespace EmgLab.Papers;

/// <summary>Hassan et al. 2022: ALS against normal with ALSNet on raw one-second windows.</summary>
internal sealed class Hassan(Scale scale) : Recipe(scale)
{
    private const double CropSeconds = 0.25,
        ShortRate = 3e-3;
    private const int ShortBatch = 24,
        QuickRecordings = 21,
        QuickWindows = 4;

    public override string Name => "hassan";
    public override string Title => "Hassan et al. 2022: ALSNet";

    public override string Citation =>
        """
            @inproceedings{hassan2022,
              author = {Hassan, K. M. Naimul and Hridoy, Md. Shamiul Alam and Tasnim, Naima and Chowdhury, Atia Faria and Roni, Tanvir Alam
                        and Tabrez, Sheikh and Subhana, Arik and Shahnaz, Celia},
              title = {{ALSNet}: A Dilated {1-D} {CNN} for Identifying {ALS} from Raw {EMG} Signal},
              year = {2022}
            }
            """;

    public override IEnumerable<Claim> Published => [new("ALSNet", 97.74, "normal-als", "alsnet") { Headline = true }];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(
                Assumption,
                "Layers and training follow the authors' notebook, with Keras's defaults for batch norm and Adam; the input is in microvolts."
            ),
            new(
                Assumption,
                "The paper says that its sets share no subject, but an audit by Çelik and Eminoğlu finds the same recordings on both sides of the released split. "
                    + "We run both readings: 'as published' splits windows at random, 'unseen subjects' is what the paper describes."
            ),
            new(
                Difference,
                "The paper has 151 recordings a class, from several muscles. We take as many normal recordings as there are of ALS, at most 151, from the subjects in turn."
            ),
            .. Reductions(
                $"Resampled to {RateHz} Hz; trained on random crops of {CropSeconds} s, and a window's answer is the mean over its four crops.",
                $"{Updates} updates of batch {ShortBatch} under a one-cycle schedule peaking at {ShortRate}, with batch-norm momentum 0.1, in place of up to 100 epochs."
            ),
            .. Scale == Scale.Quick
                ? Reductions(
                    $"At most {QuickRecordings} recordings a class, {QuickWindows} windows of each, and 3 folds by subject."
                )
                : [],
        ];

    public override IEnumerable<Method> Methods => [new("alsnet", Windows, Network)];

    private double RateHz => Rates.N2001 / Pick(16, 8, 1);
    private int Updates => Pick(60, 1000, 0);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var two = cohort.Only(Diagnosis.Normal, Diagnosis.Als);
        var each = Math.Min(Pick(QuickRecordings, 151, 151), two.CountBy(r => r.Diagnosis!).Min(count => count.Value));
        var (windows, network) = (Windows(two.TakePerClass(each)), Network());
        return
        [
            new(windows, network, Split.Holdout(Level.Window, 0.2)),
            new(windows, network, Split.BySubject(Pick(3, 5, 5))),
        ];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) =>
        [
            Pictures.Traces(results[0].FirstFold().Train),
            Literature.Beside(
                results,
                ("Doulah and Fattah", 92.5, 76, 98),
                ("Doulah et al.", 95, 86, 98),
                ("Mishra et al.", 95, 93, 92.54),
                ("Krishna and Thomas", 96.5, 88, 99.33),
                ("Şengür et al., first study", 96.69, 94.24, 97.59),
                ("Şengür et al., second study", 96.8, 94.8, 98.8),
                ("ALSNet", 97.74, 96.77, 98.59)
            ),
        ];

    private WindowSet Windows(Cohort cohort) =>
        cohort.Resample(RateHz).Windows(seconds: 1).TakePerRecording(Pick(QuickWindows, int.MaxValue, int.MaxValue));

    private AlsNet Network() =>
        Scale == Scale.Full
            ? new()
            : new()
            {
                NormMomentum = Layers.TorchMomentum,
                Training = Shortened(AlsNet.Published, Updates, ShortRate) with
                {
                    BatchSize = ShortBatch,
                    CropSeconds = CropSeconds,
                },
            };
}
