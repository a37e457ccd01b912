namespace EmgLab;

/// <summary>Uniform manifold approximation and projection (McInnes, Healy and Melville 2018) to two dimensions, with exact neighbours.</summary>
public static class Umap
{
    // The curve 1 / (1 + a·d^2b) fitted to the usual minimum distance of 0.1 and spread of 1.
    private const double A = 1.577,
        B = 0.8951;
    private const int Epochs = 300,
        NegativeSamples = 5;

    /// <summary>A point in the plane for each row. Time grows with the square of their number: pass a few thousand at most.</summary>
    public static double[][] Embed(IReadOnlyList<float[]> rows, int neighbours = 15, int seed = 0)
    {
        if (rows.Count < 3 || neighbours < 2)
            throw new InputException("UMAP needs at least three points and two neighbours.");
        var edges = FuzzyGraph(rows, Math.Min(neighbours, rows.Count));
        var random = Seeds.Stream(seed, "umap");
        var points = SpectralLayout(rows.Count, edges, random);
        var strongest = edges.Max(edge => edge.Weight);
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            Feedback.StopIfAsked();
            var rate = 1 - (double)epoch / Epochs;
            foreach (var (from, to, weight) in edges)
            {
                if (random.NextDouble() * strongest > weight)
                    continue;
                Move(points[from], points[to], rate, attract: true);
                for (var i = 0; i < NegativeSamples; i++)
                    Move(points[from], points[random.Next(points.Length)], rate, attract: false);
            }
        }
        return points;
    }

    private static void Move(double[] point, double[] other, double rate, bool attract)
    {
        var squared = (point[0] - other[0]) * (point[0] - other[0]) + (point[1] - other[1]) * (point[1] - other[1]);
        if (squared == 0)
            return;
        var curve = A * Math.Pow(squared, B);
        var force = 2 * B / (1 + curve) * (attract ? -curve / squared : 1 / (0.001 + squared));
        for (var axis = 0; axis < 2; axis++)
        {
            var step = rate * Math.Clamp(force * (point[axis] - other[axis]), -4, 4);
            point[axis] += step;
            if (attract)
                other[axis] -= step;
        }
    }

    // Each point's nearest neighbour has membership 1, and its memberships sum to log2(k); the two directions are joined as a fuzzy union.
    private static List<(int From, int To, double Weight)> FuzzyGraph(IReadOnlyList<float[]> rows, int k)
    {
        var memberships = Enumerable
            .Range(0, rows.Count)
            .ToList()
            .MapParallel(i =>
            {
                var near = Enumerable
                    .Range(0, rows.Count)
                    .Where(j => j != i)
                    .Select(j =>
                        (
                            Index: j,
                            Distance: (double)System.Numerics.Tensors.TensorPrimitives.Distance(rows[i], rows[j])
                        )
                    )
                    .OrderBy(n => n.Distance)
                    .Take(k - 1)
                    .ToList();
                var nearest = near.Select(n => n.Distance).FirstOrDefault(distance => distance > 0);
                double Membership(double distance, double sigma) => Math.Exp(-Math.Max(0, distance - nearest) / sigma);
                double low = 1e-12,
                    high = 1e3 * (near[^1].Distance + 1e-9);
                for (var step = 0; step < 50; step++)
                {
                    var sigma = Math.Sqrt(low * high);
                    if (near.Sum(n => Membership(n.Distance, sigma)) > Math.Log2(k))
                        high = sigma;
                    else
                        low = sigma;
                }
                return near.ToDictionary(n => n.Index, n => Membership(n.Distance, high));
            });
        return
        [
            .. memberships
                .SelectMany((own, i) => own.Keys.SelectMany(j => new[] { (From: i, To: j), (From: j, To: i) }))
                .Distinct()
                .Select(edge =>
                {
                    var (there, back) = (
                        memberships[edge.From].GetValueOrDefault(edge.To),
                        memberships[edge.To].GetValueOrDefault(edge.From)
                    );
                    return (edge.From, edge.To, there + back - there * back);
                }),
        ];
    }

    // The two leading non-trivial eigenvectors of the normalised graph, by power iteration.
    private static double[][] SpectralLayout(int count, List<(int From, int To, double Weight)> edges, Random random)
    {
        var roots = new double[count];
        foreach (var edge in edges)
            roots[edge.From] += edge.Weight;
        List<double[]> basis = [roots = Array.ConvertAll(roots, Math.Sqrt)];
        while (basis.Count < 3)
        {
            var vector = Array.ConvertAll(roots, _ => random.Gaussian());
            for (var step = 0; step < 300; step++)
            {
                double[] next = [.. vector];
                foreach (var (from, to, weight) in edges)
                    next[from] += weight * vector[to] / (roots[from] * roots[to]);
                foreach (var known in basis)
                    System.Numerics.Tensors.TensorPrimitives.MultiplyAdd<double>(
                        known,
                        -next.Zip(known, (a, b) => a * b).Sum() / known.Sum(v => v * v),
                        next,
                        next
                    );
                var largest = next.Max(Math.Abs) + 1e-300;
                vector = Array.ConvertAll(next, value => value / largest);
            }
            basis.Add(vector);
        }
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    new[] { 10 * basis[1][i] + 1e-4 * random.Gaussian(), 10 * basis[2][i] + 1e-4 * random.Gaussian() }
                ),
        ];
    }
}
