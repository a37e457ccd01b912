using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>Sequential minimal optimisation with the second-order choice of pair (Fan, Chen and Lin 2005), for a kernel with unit diagonal.</summary>
internal sealed class SmoSolver(double[][] points, bool[] positive, Svm.Puk kernel, double c)
{
    private const double Tolerance = 1e-3;
    private const long CachedValues = 64 << 20;

    private readonly PointCloud cloud = new(points);
    private readonly double[]?[] rows = new double[points.Length][];
    private readonly Queue<int> cached = new();

    /// <summary>Each point's multiplier, signed by its class, and the bias.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Weights, double Bias) Solve()
    {
        var n = points.Length;
        if (!positive.Contains(true) || !positive.Contains(false))
            return (new double[n], positive.Sum(p => p ? 1.0 : -1.0));
        // Padding has no room to move, so vector loops need no tail.
        double[] weights = Padded(),
            low = Padded(),
            high = Padded(),
            residual = Padded();
        for (var t = 0; t < n; t++)
            (low[t], high[t], residual[t]) = positive[t] ? (0.0, c, 1.0) : (-c, 0.0, -1.0);
        var lanes = Vector<double>.Count;
        for (var iteration = 0; ; iteration++)
        {
            if (iteration % 256 == 0)
                Feedback.StopIfAsked();
            var rising = new Leader();
            for (var t = 0; t < n; t += lanes)
                rising.Offer(new(residual, t), Vector.LessThan(new Vector<double>(weights, t), new(high, t)), t);
            var (i, top) = rising.Best();
            var rowI = Row(i);
            Leader gain = new(),
                falling = new();
            for (var t = 0; t < n; t += lanes)
            {
                var gap = new Vector<double>(top) - new Vector<double>(residual, t);
                var canFall = Vector.GreaterThan(new Vector<double>(weights, t), new(low, t));
                falling.Offer(gap, canFall, t);
                gain.Offer(
                    gap * gap / Vector.Max(Vector<double>.One - new Vector<double>(rowI, t), new(1e-12)),
                    canFall & Vector.GreaterThan(gap, Vector<double>.Zero),
                    t
                );
            }
            var widest = falling.Best().Value;
            if (widest < Tolerance)
                return (weights[..n], top - widest / 2);

            var j = gain.Best().Index;
            var rowJ = Row(j);
            var (roomI, roomJ) = (high[i] - weights[i], weights[j] - low[j]);
            var step = Math.Min(Math.Min(roomI, roomJ), (top - residual[j]) / Math.Max(2 - 2 * rowI[j], 1e-12));
            (weights[i], weights[j]) = (
                step == roomI ? high[i] : weights[i] + step,
                step == roomJ ? low[j] : weights[j] - step
            );
            for (var t = 0; t < n; t += lanes)
                (
                    new Vector<double>(residual, t) - step * (new Vector<double>(rowI, t) - new Vector<double>(rowJ, t))
                ).CopyTo(residual, t);
        }
    }

    private double[] Padded() => new double[points.Length + Vector<double>.Count];

    private double[] Row(int i)
    {
        if (rows[i] is { } known)
            return known;
        if (cached.Count > Math.Max(2, CachedValues / points.Length))
            rows[cached.Dequeue()] = null;
        cached.Enqueue(i);
        var row = rows[i] = Padded();
        kernel.Row(cloud, points[i], row.AsSpan(0, points.Length));
        return row;
    }

    /// <summary>A running arg-max in each vector lane.</summary>
    private struct Leader()
    {
        private Vector<double> values = new(double.NegativeInfinity);
        private Vector<long> starts;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(Vector<double> candidates, Vector<long> allowed, int start)
        {
            var better = allowed & Vector.GreaterThan(candidates, values);
            (values, starts) = (
                Vector.ConditionalSelect(better, candidates, values),
                Vector.ConditionalSelect(better, new Vector<long>(start), starts)
            );
        }

        // The lowest index wins a tie, so the result does not depend on the vector width.
        public readonly (int Index, double Value) Best()
        {
            var best = (Index: 0, Value: double.NegativeInfinity);
            for (var lane = 0; lane < Vector<double>.Count; lane++)
                if (values[lane] > best.Value || values[lane] == best.Value && starts[lane] + lane < best.Index)
                    best = ((int)starts[lane] + lane, values[lane]);
            return best;
        }
    }
}
