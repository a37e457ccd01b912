using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>
/// The logarithm of the RMS and of amplitude quantiles in nine octaves from 10 Hz to 5,120 Hz. Low quantiles describe
/// the baseline between potentials, high ones the potentials. A band above half the sampling rate reads as silent.
/// </summary>
public sealed class BandFeatures : FeatureSet
{
    internal const double LowestHz = 10;

    private const int Bands = 9;
    private const double SilenceMicrovolts = 0.1;

    // As shares of the sampling rate, the highest that a band may start and end.
    private const double HighestStart = 0.45;
    private const double HighestEnd = 0.49;

    // Quantiles are taken from this many samples a cycle of the band's low edge, up to a limit.
    private const double SamplesPerCycle = 16;
    private const double MostSamplesPerSecond = 4000;

    private static readonly double[] Percentiles = [25, 50, 75, 90, 97, 99.5];
    private static readonly ConcurrentDictionary<(int Band, double RateHz), Section[]> Filters = new();

    /// <inheritdoc/>
    public override IReadOnlyList<string> Names { get; } =
    [
        .. from band in Enumerable.Range(0, Bands)
        from measure in Percentiles.Select(p => Invariant($"q{p}")).Prepend("rms")
        select Invariant($"log_{measure}_from_{LowEdge(band)}_Hz"),
    ];

    /// <inheritdoc/>
    public override string Description => "log amplitude quantiles in nine octaves";

    /// <inheritdoc/>
    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        using var filtered = new Scratch<float>(microvolts.Length);
        var measures = 1 + Percentiles.Length;
        features.Fill(Level(0));
        for (var band = 0; band < BandsAt(samplingRateHz); band++)
        {
            var filter = Filters.GetOrAdd((band, samplingRateHz), Design);
            Cascade.Filter(filter, microvolts, filtered.Span, zeroPhase: true);

            // A band holds nothing new between samples this close, and sorting is most of the cost.
            var usefulRateHz = Math.Min(MostSamplesPerSecond, SamplesPerCycle * LowEdge(band));
            var stride = Math.Max(1, (int)(samplingRateHz / usefulRateHz));
            Measure(filtered.Span, stride, features.Slice(band * measures, measures));
        }
    }

    /// <summary>The logarithms of the RMS in a row, for the octaves that this rate has.</summary>
    internal static double[] LevelsIn(double[] row, double rateHz)
    {
        // The features' own floor would hide how faint a top octave is.
        const double LeastMicrovolts = 1e-3;
        var bands = row.Chunk(1 + Percentiles.Length).Take(BandsAt(rateHz));
        return [.. bands.Select(band => Math.Log(Math.Max(LeastMicrovolts, Math.Exp(band[0]) - SilenceMicrovolts)))];
    }

    private static int BandsAt(double rateHz)
    {
        var count = 0;
        while (count < Bands && LowEdge(count) < HighestStart * rateHz)
        {
            count++;
        }
        return count;
    }

    private static void Measure(ReadOnlySpan<float> band, int stride, Span<double> features)
    {
        using var buffer = new Scratch<double>((band.Length + stride - 1) / stride);
        var magnitudes = buffer.Span;
        for (var i = 0; i < magnitudes.Length; i++)
        {
            magnitudes[i] = Math.Abs(band[i * stride]);
        }
        magnitudes.Sort();

        var rms = TensorPrimitives.Norm<float>(band) / Math.Sqrt(band.Length);
        features[0] = Level(rms);
        for (var q = 0; q < Percentiles.Length; q++)
        {
            features[1 + q] = Level(Numbers.Quantile(magnitudes, Percentiles[q] / 100));
        }
    }

    private static double Level(double microvolts) => Math.Log(SilenceMicrovolts + microvolts);

    private static double LowEdge(int band) => LowestHz * (1 << band);

    private static Section[] Design((int Band, double RateHz) key)
    {
        var highEdge = Math.Min(LowEdge(key.Band + 1), HighestEnd * key.RateHz);
        return Butterworth.BandPass(LowEdge(key.Band), highEdge, order: 3).Design(key.RateHz);
    }
}
