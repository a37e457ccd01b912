using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgLab;

/// <summary>The 19 features of Tuncer and Bolat: spread, energy and extremes of a ten-level transform.</summary>
/// <param name="wavelet">A name that <see cref="Wavelet.Named"/> knows.</param>
public sealed class WaveletFeatures(string wavelet = "coif5") : FeatureSet
{
    private const int Levels = 10;
    private readonly Wavelet transform = Wavelet.Named(wavelet);

    /// <inheritdoc/>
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

    /// <inheritdoc/>
    public override string Description => $"19 wavelet features ({transform.Name})";

    internal string WaveletName => transform.Name;

    /// <inheritdoc/>
    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        var varianceByLevel = new double[Levels + 1];
        var energy = 0.0;
        var highest = 0.0;
        var lowest = 0.0;
        void Measure(int level, ReadOnlySpan<double> band)
        {
            var (sum, squares) = Moments(band);
            varianceByLevel[level] = Math.Max(0, squares - sum * sum / band.Length) / Math.Max(1, band.Length - 1);
            energy += squares;
            if (level == Wavelet.ApproximationLevel)
            {
                highest = TensorPrimitives.Max(band);
                lowest = TensorPrimitives.Min(band);
            }
        }
        transform.Visit(microvolts, Levels, Measure);

        var approximationVariance = varianceByLevel[Wavelet.ApproximationLevel];
        ReadOnlySpan<double> measures =
        [
            approximationVariance,
            varianceByLevel[4],
            varianceByLevel[3],
            varianceByLevel[2],
            varianceByLevel[1],
            .. Array.ConvertAll(varianceByLevel[1..], Math.Sqrt),
            Math.Sqrt(approximationVariance),
            energy,
            highest,
            lowest,
        ];
        measures.CopyTo(features);
    }

    // Four running sums side by side: one alone waits for its own last addition.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, double Squares) Moments(ReadOnlySpan<double> x)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        var evenSum = Vector<double>.Zero;
        var oddSum = Vector<double>.Zero;
        var evenSquares = Vector<double>.Zero;
        var oddSquares = Vector<double>.Zero;
        for (var i = 1; i < vectors.Length; i += 2)
        {
            evenSum += vectors[i - 1];
            oddSum += vectors[i];
            evenSquares += vectors[i - 1] * vectors[i - 1];
            oddSquares += vectors[i] * vectors[i];
        }
        var sum = Vector.Sum(evenSum + oddSum);
        var squares = Vector.Sum(evenSquares + oddSquares);
        var summed = vectors.Length / 2 * 2 * Vector<double>.Count;
        foreach (var value in x[summed..])
        {
            sum += value;
            squares += value * value;
        }
        return (sum, squares);
    }
}
