namespace EmgLab;

/// <summary>What the samples themselves show about a recording's soundness.</summary>
internal sealed record Quality(double RmsMicrovolts, int[] Invalid, IReadOnlyList<string> Defects)
{
    private const double FlatSeconds = 0.25;
    private const int ClippedSamples = 100;
    private const int Block = 512;
    private const double TailShare = 0.02;
    private const double TailJump = 30;

    public static Quality Of(Samples samples, double rateHz)
    {
        var x = samples.Values;
        var valid = x.Length - samples.Invalid.Length;
        double squares = 0;
        foreach (double value in x)
            squares += value * value;
        foreach (var i in samples.Invalid)
            squares -= (double)x[i] * x[i];

        var defects = new List<string>(samples.Warnings);
        var (flatStart, flatLength, clipped) = ConstantRuns(x);
        if (flatLength == x.Length || flatLength >= FlatSeconds * rateHz)
            defects.Add(Invariant($"flat for {flatLength / rateHz:F2} s from sample {flatStart}"));
        if (flatLength < x.Length && clipped >= Math.Clamp(x.Length / 100, 6, ClippedSamples))
            defects.Add(Invariant($"clipped for {clipped} samples"));
        if (samples.Invalid.Length > 0)
            defects.Add(Invariant($"invalid samples: {samples.Invalid.Length}, the first at {samples.Invalid[0]}"));
        if (CorruptTail(x) is { } tail)
            defects.Add(Invariant($"corrupt tail from about sample {tail}"));
        return new(valid > 0 ? Math.Sqrt(Math.Max(0, squares) / valid) : double.NaN, samples.Invalid, defects);
    }

    // A saturated amplifier holds the signal's own extreme for several samples on end.
    private static (int Start, int Length, int Clipped) ConstantRuns(float[] x)
    {
        var (low, high) = (
            System.Numerics.Tensors.TensorPrimitives.Min<float>(x),
            System.Numerics.Tensors.TensorPrimitives.Max<float>(x)
        );
        int longestStart = 0,
            longest = 0,
            clipped = 0;
        for (int start = 0, end = 1; start < x.Length; start = end++)
        {
            while (end < x.Length && x[end] == x[start])
                end++;
            if (end - start > longest)
                (longestStart, longest) = (start, end - start);
            if (end - start >= 3 && x[start] != 0 && (x[start] == low || x[start] == high))
                clipped += end - start;
        }
        return (longestStart, longest, clipped);
    }

    // Muscle signal is band-limited, so its sample-to-sample steps are small; stale memory jumps across the whole range.
    private static int? CorruptTail(float[] x)
    {
        var steps = new double[(x.Length - 1) / Block];
        if (steps.Length < 16)
            return null;
        var offset = x.Length - steps.Length * Block;
        for (var block = 0; block < steps.Length; block++)
        {
            var start = offset + block * Block;
            steps[block] = System.Numerics.Tensors.TensorPrimitives.Distance(
                x.AsSpan(start, Block),
                x.AsSpan(start - 1, Block)
            );
        }
        var limit = TailJump * steps.Median();
        var tail = steps.Length - Math.Max(3, (int)(TailShare * steps.Length));
        if (limit == 0 || steps[tail..].Median() <= limit)
            return null;
        while (tail > 0 && steps[tail - 1] > limit)
            tail--;
        return offset + tail * Block;
    }
}
