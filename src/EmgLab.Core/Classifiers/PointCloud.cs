using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>Points stored a vector's worth at a time, so that the distances from one point to all are a few instructions each.</summary>
internal sealed class PointCloud
{
    private readonly Vector<double>[] blocks;
    private readonly int dimensions;

    public PointCloud(IReadOnlyList<double[]> points)
    {
        var lanes = Vector<double>.Count;
        (Count, dimensions) = (points.Count, points.Count == 0 ? 0 : points[0].Length);
        blocks = new Vector<double>[(Count + lanes - 1) / lanes * dimensions];
        var flat = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<double>, double>(blocks.AsSpan());
        for (var i = 0; i < Count; i++)
        for (var d = 0; d < dimensions; d++)
            flat[(i / lanes * dimensions + d) * lanes + i % lanes] = points[i][d];
    }

    public int Count { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaredDistances(double[] point, Span<double> distances)
    {
        var lanes = Vector<double>.Count;
        for (int first = 0, at = 0; first < Count; first += lanes)
        {
            var sum = Vector<double>.Zero;
            for (var d = 0; d < dimensions; d++)
            {
                var difference = blocks[at++] - new Vector<double>(point[d]);
                sum += difference * difference;
            }
            if (first + lanes <= Count)
                sum.CopyTo(distances[first..]);
            else
                for (var i = first; i < Count; i++)
                    distances[i] = sum[i - first];
        }
    }
}
