using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>RMS, mean absolute value, zero crossings, waveform length, kurtosis and four autoregressive coefficients, after removing the mean.</summary>
public sealed class TimeDomainFeatures : FeatureSet
{
    private const int Order = 4;

    public override IReadOnlyList<string> Names { get; } =
    [
        "rms_uV",
        "mav_uV",
        "zero_crossings_per_s",
        "waveform_length_uV_per_s",
        "kurtosis",
        .. Enumerable.Range(1, Order).Select(lag => $"ar{lag}"),
    ];

    public override string Description => "time-domain features";

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        using var buffer = new Scratch<double>(microvolts.Length);
        var x = buffer.Span;
        TensorPrimitives.ConvertChecked(microvolts, x);
        TensorPrimitives.Subtract(x, TensorPrimitives.Average<double>(x), x);
        double crossings = 0,
            length = 0,
            fourth = Math.Pow(x[0], 4);
        for (var i = 1; i < x.Length; i++)
        {
            crossings += x[i] < 0 != x[i - 1] < 0 ? 1 : 0;
            length += Math.Abs(x[i] - x[i - 1]);
            fourth += x[i] * x[i] * x[i] * x[i];
        }
        var (power, seconds) = (TensorPrimitives.SumOfSquares<double>(x) / x.Length, x.Length / samplingRateHz);
        (features[0], features[1]) = (Math.Sqrt(power), TensorPrimitives.SumOfMagnitudes<double>(x) / x.Length);
        (features[2], features[3], features[4]) = (
            crossings / seconds,
            length / seconds,
            power > 0 ? fourth / x.Length / (power * power) : 0
        );
        YuleWalker(x, features[5..]);
    }

    // Levinson's recursion on the biased autocorrelation: x[n] is about the sum of a[k] x[n - 1 - k].
    private static void YuleWalker(ReadOnlySpan<double> x, Span<double> a)
    {
        Span<double> r = stackalloc double[Order + 1],
            earlier = stackalloc double[Order];
        for (var lag = 0; lag <= Order; lag++)
            r[lag] = lag < x.Length ? TensorPrimitives.Dot(x[lag..], x[..^lag]) : 0;
        a.Clear();
        var error = r[0];
        for (var m = 0; m < Order && error > 0; m++)
        {
            var reflection = r[m + 1];
            for (var k = 0; k < m; k++)
                reflection -= a[k] * r[m - k];
            reflection /= error;
            a.CopyTo(earlier);
            for (var k = 0; k < m; k++)
                a[k] -= reflection * earlier[m - 1 - k];
            a[m] = reflection;
            error *= 1 - reflection * reflection;
        }
    }
}
