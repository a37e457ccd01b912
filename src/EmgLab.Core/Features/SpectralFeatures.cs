using System.Numerics;
using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>Where the power lies in Welch's spectrum, from half-overlapping Hann frames of 40 to 80 ms. The bin at 0 Hz is left out.</summary>
public sealed class SpectralFeatures : FeatureSet
{
    public override IReadOnlyList<string> Names { get; } =
    ["mean_frequency_Hz", "median_frequency_Hz", "edge_frequency_95_Hz", "spectral_entropy"];

    public override string Description => "spectral features";

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        var frame = Math.Min(
            (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, 0.04 * samplingRateHz)),
            1 << BitOperations.Log2((uint)microvolts.Length)
        );
        var spectrogram = Spectrogram.Of(microvolts, samplingRateHz, frame, frame / 2, frame);
        var power = Enumerable
            .Range(1, frame / 2)
            .Select(bin => (double)TensorPrimitives.Sum(spectrogram.Row(bin)))
            .ToArray();
        var (total, below) = (power.Sum(), 0.0);
        features.Clear();
        for (var i = 0; i < power.Length && total > 0; i++)
        {
            var (share, hz) = (power[i] / total, spectrogram.FrequenciesHz[i + 1]);
            features[0] += share * hz;
            if (below < 0.5)
                features[1] = hz;
            if (below < 0.95)
                features[2] = hz;
            if (share > 0)
                features[3] -= share * Math.Log(share) / Math.Log(Math.Max(2, power.Length));
            below += share;
        }
    }
}
