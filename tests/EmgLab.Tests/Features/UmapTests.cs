namespace EmgLab.Tests;

public class UmapTests
{
    private const int Neighbours = 6;

    [Fact]
    public void Umap_keeps_neighbourhoods()
    {
        var random = new Random(0);
        var points = Umap.Embed([.. Enumerable.Range(0, 200).Select(i => OnHelix(i / 60.0, random))]);
        var kept = Enumerable.Range(0, points.Length).Average(i => NeighboursKept(points, i));
        Assert.InRange(kept / Neighbours, 0.9, 1);
    }

    // A helix through ten dimensions: no flat projection keeps its neighbours together.
    private static float[] OnHelix(double angle, Random random)
    {
        var point = new float[10];
        for (var d = 0; d < point.Length; d++)
        {
            var turns = d / 2 + 1;
            var phase = d % 2 * Math.PI / 2;
            point[d] = (float)(Math.Sin(angle * turns + phase) + 0.01 * random.Gaussian());
        }
        return point;
    }

    /// <summary>How many of a point's nearest in the plane are also near it along the helix.</summary>
    private static int NeighboursKept(double[][] points, int i)
    {
        double DistanceTo(int j) => double.Hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]);
        var nearest = Enumerable.Range(0, points.Length).OrderBy(DistanceTo).Skip(1).Take(Neighbours);
        return nearest.Count(j => Math.Abs(j - i) <= Neighbours);
    }
}
