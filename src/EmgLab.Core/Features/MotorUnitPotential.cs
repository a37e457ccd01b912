using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>One discharge that stands out from the baseline. Potentials that overlap count as one: this is detection, not decomposition.</summary>
/// <param name="ThicknessMs">Area over amplitude, which is small in myopathy.</param>
internal readonly record struct MotorUnitPotential(
    double Microvolts,
    double Milliseconds,
    int Phases,
    double ThicknessMs
)
{
    private const double SmallestPeak = 25,
        PeakOverNoise = 4,
        ReachSeconds = 0.01,
        QuietSeconds = 0.0015,
        EdgeShare = 0.08;

    public static List<MotorUnitPotential> In(ReadOnlySpan<float> x, double rateHz)
    {
        var (reach, quiet) = (Math.Max(1, (int)(ReachSeconds * rateHz)), Math.Max(1, (int)(QuietSeconds * rateHz)));
        var noise = Noise(x);
        var threshold = Math.Max(SmallestPeak, PeakOverNoise * noise);
        var found = new List<MotorUnitPotential>();
        for (var peak = 1; peak < x.Length - 1; peak++)
        {
            var height = Math.Abs(x[peak]);
            if (height < threshold || height < Math.Abs(x[peak - 1]) || height < Math.Abs(x[peak + 1]))
                continue;
            var (from, to) = (Math.Max(0, peak - reach), Math.Min(x.Length, peak + reach + 1));
            if (from + TensorPrimitives.IndexOfMaxMagnitude(x[from..to]) != peak)
                continue;
            var edge = Math.Max(2 * noise, EdgeShare * height);
            var shape = x[Edge(x, peak, -1, from - 1, edge, quiet)..(Edge(x, peak, 1, to, edge, quiet) + 1)];
            var amplitude = Math.Max(0, TensorPrimitives.Max(shape)) - Math.Min(0, TensorPrimitives.Min(shape));
            found.Add(
                new(
                    amplitude,
                    1000 * shape.Length / rateHz,
                    PhasesOf(shape, edge),
                    1000 * TensorPrimitives.SumOfMagnitudes(shape) / rateHz / amplitude
                )
            );
        }
        return found;
    }

    // The median magnitude, scaled to a Gaussian's deviation, which the potentials themselves hardly move.
    private static double Noise(ReadOnlySpan<float> x)
    {
        Span<double> sample = stackalloc double[Math.Min(x.Length, 1024)];
        for (var i = 0; i < sample.Length; i++)
            sample[i] = Math.Abs(x[(int)((long)i * x.Length / sample.Length)]);
        sample.Sort();
        return Numbers.Quantile(sample, 0.5) / 0.6745;
    }

    private static int Edge(ReadOnlySpan<float> x, int peak, int direction, int limit, double level, int quiet)
    {
        var last = peak;
        for (var i = peak; i != limit && Math.Abs(i - last) <= quiet; i += direction)
            if (Math.Abs(x[i]) > level)
                last = i;
        return last;
    }

    private static int PhasesOf(ReadOnlySpan<float> shape, double level)
    {
        var (phases, side) = (0, 0);
        foreach (var value in shape)
            if (Math.Abs(value) > level && Math.Sign(value) != side)
                (phases, side) = (phases + 1, Math.Sign(value));
        return phases;
    }
}
