namespace EmgLab.Papers;

/// <summary>The models that come from none of the five papers: ours, its parts, and the baselines to beat.</summary>
internal static class OwnMethods
{
    private const double RateHz = 12_000;
    private const int QuickUpdates = 100;

    private static readonly FeatureSet Bands = new BandFeatures();
    private static readonly FeatureSet AllFeatures = Bands
        .And(new ClinicalFeatures())
        .And(new TimeDomainFeatures())
        .And(new SpectralFeatures());

    private static readonly Deviation ChosenOnMendeley = new(
        Assumption,
        "emglab and its members were chosen among seven designs on 57 Mendeley subjects, so their scores on those subjects are optimistic."
    );

    public static IEnumerable<Method> At(Scale scale)
    {
        TrainingOptions AtScale(TrainingOptions usual) =>
            scale == Scale.Quick ? usual with { Updates = QuickUpdates, EvaluateEvery = QuickUpdates / 5 } : usual;
        ScaleNet Waveform() => new() { Training = AtScale(ScaleNet.Usual) };
        FeatureNet Features() => new(AllFeatures) { Training = AtScale(FeatureNet.Usual) };
        return
        [
            new("emglab", Windows, () => new Ensemble("emglab", Waveform(), Features()))
            {
                Caveats =
                [
                    ChosenOnMendeley,
                    new(
                        Assumption,
                        "One design, the emglab ensemble, was scored on N2001's outer folds, and not changed afterwards. Its two members are reported as +...-alone."
                    ),
                ],
            },
            new("scale-net", Windows, Waveform) { Caveats = [ChosenOnMendeley] },
            new("feature-net", Windows, Features) { Caveats = [ChosenOnMendeley] },
            new("band-logistic", Windows, () =>
                new FeatureModel(Bands, new LogisticRegression(standardise: true, balanced: true), "band-logistic")
            ),
            new(
                "six-block-cnn",
                cohort => cohort.Resample(Rates.N2001 / 4).Filter(Butterworth.BandPass(10, 1500)).Windows(seconds: 1),
                () =>
                    new SixBlockCnn
                    {
                        Training =
                            scale == Scale.Reduced
                                ? SixBlockCnn.Published with
                                {
                                    Epochs = 8,
                                }
                                : AtScale(SixBlockCnn.Published),
                    }
            )
            {
                Caveats =
                [
                    new(
                        Difference,
                        "six-block-cnn is resampled and then band-passed, so that it takes any rate. Çelik and Eminoğlu filter first."
                    ),
                ],
            },
        ];
    }

    private static WindowSet Windows(Cohort cohort) =>
        cohort.Resample(RateHz).Filter(Butterworth.HighPass(10, order: 2)).Windows(seconds: 1);
}
