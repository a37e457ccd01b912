using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgLab;

/// <summary>The 19 features of Tuncer and Bolat: spread, energy and extremes of a ten-level wavelet transform.</summary>
public sealed class WaveletFeatures(string wavelet = "coif5") : FeatureSet
{
    private const int Levels = 10;
    private readonly Wavelet transform = Wavelet.Named(wavelet);

    public override IReadOnlyList<string> Names { get; } =
    [
        "var_A10",
        "var_D4",
        "var_D3",
        "var_D2",
        "var_D1",
        .. Enumerable.Range(1, Levels).Select(level => $"sd_D{level}"),
        "sd_A10",
        "energy",
        "max_A10",
        "min_A10",
    ];

    public override string Description => $"19 wavelet features ({transform.Name})";

    internal string WaveletName => transform.Name;

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        var variances = new double[Levels + 1];
        double energy = 0,
            highest = 0,
            lowest = 0;
        transform.Visit(microvolts, Levels, (level, band) =>
        {
            var (sum, squares) = Moments(band);
            variances[level] = Math.Max(0, squares - sum * sum / band.Length) / Math.Max(1, band.Length - 1);
            energy += squares;
            if (level == 0)
                (highest, lowest) = (TensorPrimitives.Max(band), TensorPrimitives.Min(band));
        });
        features[0] = variances[0];
        for (var level = 1; level <= 4; level++)
            features[5 - level] = variances[level];
        for (var level = 1; level <= Levels; level++)
            features[4 + level] = Math.Sqrt(variances[level]);
        (features[15], features[16], features[17], features[18]) = (Math.Sqrt(variances[0]), energy, highest, lowest);
    }

    // Four running sums side by side: one alone waits for its own last addition.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, double Squares) Moments(ReadOnlySpan<double> x)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> sumA = default,
            sumB = default,
            squaresA = default,
            squaresB = default;
        for (var i = 1; i < vectors.Length; i += 2)
        {
            sumA += vectors[i - 1];
            sumB += vectors[i];
            squaresA += vectors[i - 1] * vectors[i - 1];
            squaresB += vectors[i] * vectors[i];
        }
        var (sum, squares) = (Vector.Sum(sumA + sumB), Vector.Sum(squaresA + squaresB));
        foreach (var value in x[(vectors.Length / 2 * 2 * Vector<double>.Count)..])
            (sum, squares) = (sum + value, squares + value * value);
        return (sum, squares);
    }
}
