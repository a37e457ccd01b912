using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>
/// The logarithm of the RMS and of amplitude quantiles in nine octaves from 10 Hz to 5,120 Hz. Low quantiles describe the baseline between
/// potentials, high ones the potentials. A band above half the sampling rate reads as silent.
/// </summary>
public sealed class BandFeatures : FeatureSet
{
    private const int Bands = 9;
    private const double LowestHz = 10,
        SilenceMicrovolts = 0.1;
    private static readonly double[] Percentiles = [25, 50, 75, 90, 97, 99.5];
    private static readonly ConcurrentDictionary<(int Band, double RateHz), Section[]> Filters = new();

    public override IReadOnlyList<string> Names { get; } =
    [
        .. from band in Enumerable.Range(0, Bands)
        from measure in Percentiles.Select(p => Invariant($"q{p}")).Prepend("rms")
        select Invariant($"log_{measure}_from_{LowEdge(band)}_Hz"),
    ];

    public override string Description => "log amplitude quantiles in nine octaves";

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        using Scratch<float> filtered = new(microvolts.Length);
        using Scratch<double> magnitudes = new(microvolts.Length);
        features.Fill(Math.Log(SilenceMicrovolts));
        for (var band = 0; band < Bands && LowEdge(band) < 0.45 * samplingRateHz; band++)
        {
            Cascade.Filter(
                Filters.GetOrAdd((band, samplingRateHz), Design),
                microvolts,
                filtered.Span,
                zeroPhase: true
            );
            // A band holds nothing new between samples this close, and sorting is most of the cost.
            var stride = Math.Max(1, (int)(samplingRateHz / Math.Min(4000, 16 * LowEdge(band))));
            var sorted = magnitudes.Span[..((microvolts.Length + stride - 1) / stride)];
            for (var i = 0; i < sorted.Length; i++)
                sorted[i] = Math.Abs(filtered.Span[i * stride]);
            sorted.Sort();
            var own = features[(band * (Percentiles.Length + 1))..];
            own[0] = Math.Log(
                SilenceMicrovolts + TensorPrimitives.Norm<float>(filtered.Span) / Math.Sqrt(microvolts.Length)
            );
            for (var q = 0; q < Percentiles.Length; q++)
                own[q + 1] = Math.Log(SilenceMicrovolts + Numbers.Quantile(sorted, Percentiles[q] / 100));
        }
    }

    private static double LowEdge(int band) => LowestHz * (1 << band);

    private static Section[] Design((int Band, double RateHz) key) =>
        Butterworth
            .BandPass(LowEdge(key.Band), Math.Min(LowEdge(key.Band + 1), 0.49 * key.RateHz), order: 3)
            .Design(key.RateHz);
}
