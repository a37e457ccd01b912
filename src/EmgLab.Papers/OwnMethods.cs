namespace EmgLab.Papers;

/// <summary>The models that come from none of the five papers: ours, its parts, and the baselines to beat.</summary>
internal sealed class OwnMethods(Scale scale)
{
    private const double RateHz = 12_000;
    private const int QuickUpdates = 100;
    private const int QuickEvaluations = 5;
    private const int ReducedSixBlockEpochs = 8;

    private static readonly FeatureSet Bands = new BandFeatures();
    private static readonly FeatureSet AllFeatures = Bands
        .And(new ClinicalFeatures())
        .And(new TimeDomainFeatures())
        .And(new SpectralFeatures());

    private static readonly Deviation ChosenOnMendeley = new(
        Assumption,
        "emglab and its members were chosen among seven designs on 57 Mendeley subjects, "
            + "so their scores on those subjects are optimistic."
    );

    private static readonly Deviation ScoredOnce = new(
        Assumption,
        "One design, the emglab ensemble, was scored on N2001's outer folds, and not changed afterwards. "
            + "Its two members are reported as +...-alone."
    );

    private static readonly Deviation ResampledFirst = new(
        Difference,
        "six-block-cnn is resampled and then band-passed, so that it takes any rate. Çelik and Eminoğlu filter first."
    );

    public IEnumerable<Method> All =>
        [
            new("emglab", Windows, Both) { Caveats = [ChosenOnMendeley, ScoredOnce] },
            new("scale-net", Windows, OnWaveform) { Caveats = [ChosenOnMendeley] },
            new("feature-net", Windows, OnFeatures) { Caveats = [ChosenOnMendeley] },
            new("band-logistic", Windows, BandLogistic),
            new("six-block-cnn", SixBlockWindows, SixBlocks) { Caveats = [ResampledFirst] },
        ];

    public static WindowSet Windows(Cohort cohort) =>
        cohort.Resample(RateHz).Filter(Butterworth.HighPass(10, order: 2)).Windows(seconds: 1);

    private static WindowSet SixBlockWindows(Cohort cohort) =>
        cohort.Resample(Rates.N2001 / 4).Filter(Butterworth.BandPass(10, 1500)).Windows(seconds: 1);

    private static FeatureModel BandLogistic() =>
        new(Bands, new LogisticRegression(standardise: true, balanced: true), "band-logistic");

    private Ensemble Both() => new("emglab", OnWaveform(), OnFeatures());

    private ScaleNet OnWaveform() => new() { Training = AtScale(new ScaleNet().Training) };

    private FeatureNet OnFeatures() => new(AllFeatures) { Training = AtScale(new FeatureNet(AllFeatures).Training) };

    private SixBlockCnn SixBlocks()
    {
        var published = new SixBlockCnn().Training;
        var reduced = published with { Epochs = ReducedSixBlockEpochs };
        return new() { Training = scale == Scale.Reduced ? reduced : AtScale(published) };
    }

    private TrainingOptions AtScale(TrainingOptions usual)
    {
        var quick = usual with { Updates = QuickUpdates, EvaluateEvery = QuickUpdates / QuickEvaluations };
        return scale == Scale.Quick ? quick : usual;
    }
}
