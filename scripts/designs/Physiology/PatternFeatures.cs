/// <summary>The measures of a window's interference pattern, as logarithms.</summary>
internal sealed class PatternFeatures : FeatureSet
{
    public override IReadOnlyList<string> Names =>
        ["turns", "mean amplitude", "activity", "envelope", "small segments"];

    public override string Description => "measures of the interference pattern";

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        var pattern = PatternMeasures.Of(new Recording("window", microvolts, samplingRateHz));
        double[] measures =
        [
            pattern.TurnsPerSecond,
            pattern.MeanAmplitudeMicrovolts,
            100 * pattern.ActivityShare,
            pattern.EnvelopeMicrovolts,
            pattern.SmallSegmentsPerSecond,
        ];

        // A window with too few turns has no amplitude or envelope.
        Array.ConvertAll(measures, value => double.IsNaN(value) ? 0 : Math.Log(1 + value)).CopyTo(features);
    }
}
