/// <summary>One way to train emglab's members.</summary>
/// <param name="Windows">Of both hospitals, with any copies for training.</param>
/// <param name="Within">The model for cross-validation within a hospital.</param>
/// <param name="Across">The model for the other hospital.</param>
internal sealed record Design(Lazy<WindowSet> Windows, Model Within, Model Across)
{
    public const string Present = "emglab";
    public const string SimulationAlone = "simulation alone";
    public const string LouderMyopathy = "second simulation";
    public const string Pretrained = "pretrained";
    public const string TwiceTheUpdates = ", twice the updates";

    private const double FineTuningUpdates = 1.0 / 3;
    private const double FineTuningRate = 0.25;
    private const double LongSeconds = 4;

    private Design(Lazy<WindowSet> windows, Model model)
        : this(windows, model, model) { }

    public string Name => Within.Name;

    /// <summary>The designs of paper/protocol.md, and those that check their budgets.</summary>
    public static (Design[] Compared, Design[] Longer) All(Cohort both, string checkpoints)
    {
        var band = Members.Band;
        var resampled = both.Resample(band.RateHz);
        float[] Summed(Recording recording, Random random) => TrainingCopies.Summed(recording, resampled, random);
        float[] Changed(Recording recording, Random random) =>
            TrainingCopies.OnOtherEquipment(recording.Samples, band.RateHz, random);
        float[] SummedAndChanged(Recording recording, Random random) =>
            TrainingCopies.OnOtherEquipment(Summed(recording, random), band.RateHz, random);
        Lazy<WindowSet> With(params Func<Recording, Random, float[]>[] makers) =>
            new(() => band.Filtered(TrainingCopies.AddedTo(resampled, makers)).Windows(seconds: 1));

        var plain = With();
        var sums = With(Summed, Summed);
        var changes = With(Changed, Changed);
        var sumsAndChanges = With(Changed, SummedAndChanged);
        var longWindows = new Lazy<WindowSet>(() => band.Filtered(resampled).Windows(LongSeconds, hopSeconds: 1));

        var usual = new Pretraining(checkpoints);
        Design[] compared =
        [
            new(plain, Catalog.Method(Present, Scale.Full).Model),
            FromSimulated(SimulationAlone, plain, usual, fineTuningUpdates: null),
            FromSimulated(Pretrained, plain, usual, FineTuningUpdates),
            new(sums, Members.Of("sums")),
            new(changes, Members.Of("gains and filters")),
            new(plain, WithMeasures()),
            new(longWindows, WithLongerContext("longer context")),
            FromSimulated("combined", sumsAndChanges, usual, FineTuningUpdates),
            FromSimulated(LouderMyopathy, plain, usual with { MyopathyGain = 2 }, fineTuningUpdates: null),
        ];
        Design[] longer =
        [
            FromSimulated(
                SimulationAlone + TwiceTheUpdates,
                plain,
                usual with
                {
                    Updates = 2 * usual.Updates,
                },
                fineTuningUpdates: null
            ),
            FromSimulated(Pretrained + TwiceTheUpdates, plain, usual, 2 * FineTuningUpdates),
            new(changes, Members.Of("gains and filters" + TwiceTheUpdates, updates: 2)),
        ];
        return (compared, longer);
    }

    private static Design FromSimulated(
        string name,
        Lazy<WindowSet> windows,
        Pretraining pretraining,
        double? fineTuningUpdates
    )
    {
        var fineTuning = fineTuningUpdates is { } updates ? Members.Of(name, updates, FineTuningRate) : null;
        return new(
            windows,
            Within: new FromSimulation(name, pretraining, fineTuning, pretrainsForEachSeed: false),
            Across: new FromSimulation(name, pretraining, fineTuning, pretrainsForEachSeed: true)
        );
    }

    private static Ensemble WithMeasures()
    {
        var features = Members.Band.Features.And(new PatternFeatures());
        var potentials = new QuantitativeModel { IgnoresPreprocessing = true };
        return new(
            "clinical measures",
            new ScaleNet(),
            new FeatureNet(features),
            Members.Logistic(features),
            potentials
        );
    }

    private static Ensemble WithLongerContext(string name)
    {
        var features = Members.Band.Features;
        var onLongCrops = Members.OnWaveform with { CropSeconds = LongSeconds / 2, BatchSize = 16 };
        return new(name, new ScaleNet { Training = onLongCrops }, new FeatureNet(features), Members.Logistic(features));
    }
}
