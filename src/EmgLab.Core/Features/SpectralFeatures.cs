using System.Numerics;
using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>
/// Where the power lies in Welch's spectrum, from half-overlapping Hann frames of 40 to 80 ms. The bin at 0 Hz is
/// left out.
/// </summary>
public sealed class SpectralFeatures : FeatureSet
{
    private const double ShortestFrameSeconds = 0.04;
    private const int FewestFrameSamples = 4;
    private const double EdgeShare = 0.95;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Names { get; } =
    ["mean_frequency_Hz", "median_frequency_Hz", "edge_frequency_95_Hz", "spectral_entropy"];

    /// <inheritdoc/>
    public override string Description => "spectral features";

    /// <inheritdoc/>
    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        var frame = FrameLength(microvolts.Length, samplingRateHz);
        var spectrogram = Spectrogram.Of(microvolts, samplingRateHz, frame, hop: frame / 2, fftSize: frame);
        var power = new double[frame / 2];
        for (var i = 0; i < power.Length; i++)
        {
            power[i] = TensorPrimitives.Sum(spectrogram.Row(bin: i + 1));
        }

        var total = power.Sum();
        var mostEntropy = Math.Log(Math.Max(2, power.Length));
        var shareBelow = 0.0;
        var meanHz = 0.0;
        var medianHz = 0.0;
        var edgeHz = 0.0;
        var entropy = 0.0;
        for (var i = 0; i < power.Length && total > 0; i++)
        {
            var share = power[i] / total;
            var hz = spectrogram.FrequenciesHz[i + 1];
            meanHz += share * hz;
            if (shareBelow < 0.5)
            {
                medianHz = hz;
            }
            if (shareBelow < EdgeShare)
            {
                edgeHz = hz;
            }
            if (share > 0)
            {
                entropy -= share * Math.Log(share) / mostEntropy;
            }
            shareBelow += share;
        }
        ReadOnlySpan<double> measures = [meanHz, medianHz, edgeHz, entropy];
        measures.CopyTo(features);
    }

    /// <summary>A power of two that is long enough, or else the longest that the window holds.</summary>
    private static int FrameLength(int samples, double rateHz)
    {
        var shortest = (uint)Math.Max(FewestFrameSamples, ShortestFrameSeconds * rateHz);
        var longestThatFits = 1 << BitOperations.Log2((uint)samples);
        return Math.Min((int)BitOperations.RoundUpToPowerOf2(shortest), longestThatFits);
    }
}
