using EmgLab;

/// <summary>A preprocessing step: it cuts off what lies beyond a voltage.</summary>
internal sealed class Clip(float microvolts) : ProcessingStep
{
    public override float[] Apply(ReadOnlySpan<float> samples, double samplingRateHz) =>
        Array.ConvertAll(samples.ToArray(), sample => Math.Clamp(sample, -microvolts, microvolts));

    public override string ToString() => FormattableString.Invariant($"clip at {microvolts} uV");
}
