using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>
/// A support vector machine with the Pearson VII (PUK) kernel on min-max scaled features, one for each pair of classes.
/// Scores are squashed margins, coupled across pairs: they rank well but are not calibrated.
/// </summary>
public sealed class Svm(double c = 1, double omega = 1, double sigma = 1) : Classifier
{
    private readonly Puk kernel =
        c > 0 && omega > 0 && sigma > 0
            ? new(omega, sigma)
            : throw new InputException("An SVM's C, omega and sigma must be positive.");

    public override string Name => "svm";

    public override string Settings =>
        Invariant($"SVM, C = {c}, PUK with omega = {kernel.Omega} and sigma = {kernel.Sigma}, min-max scaled");

    internal double C => c;

    internal double Omega => kernel.Omega;

    internal double Sigma => kernel.Sigma;

    public override FittedClassifier Load(Stream state) => Json.Read<Fitted>(state);

    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        var scaler = Scaler.MinMax(rows);
        var scaled = Array.ConvertAll(rows, scaler.Apply);
        var pairs = (
            from first in Enumerable.Range(0, classes)
            from second in Enumerable.Range(0, classes)
            where first < second
            select (first, second)
        ).ToList();
        return new Fitted(
            classes,
            kernel,
            scaler,
            pairs.MapParallel(pair =>
            {
                var members = Enumerable
                    .Range(0, rows.Length)
                    .Where(i => labels[i] == pair.first || labels[i] == pair.second)
                    .ToArray();
                var points = Array.ConvertAll(members, i => scaled[i]);
                var (weights, bias) = new SmoSolver(
                    points,
                    Array.ConvertAll(members, i => labels[i] == pair.second),
                    kernel,
                    c
                ).Solve();
                var support = Enumerable.Range(0, points.Length).Where(i => weights[i] != 0).ToArray();
                return new Machine(
                    pair.first,
                    pair.second,
                    Array.ConvertAll(support, i => points[i]),
                    Array.ConvertAll(support, i => weights[i]),
                    bias
                );
            })
        );
    }

    internal sealed record Puk(double Omega, double Sigma)
    {
        public void Row(PointCloud cloud, double[] point, Span<double> row)
        {
            cloud.SquaredDistances(point, row);
            TensorPrimitives.Multiply(row, 4 * (Math.Pow(2, 1 / Omega) - 1) / (Sigma * Sigma), row);
            TensorPrimitives.Add(row, 1, row);
            if (Omega == 1)
                TensorPrimitives.Reciprocal<double>(row, row);
            else
                TensorPrimitives.Pow(row, -Omega, row);
        }
    }

    private sealed record Machine(int First, int Second, double[][] Support, double[] Weights, double Bias)
    {
        private readonly PointCloud cloud = new(Support);

        public double Margin(Puk kernel, double[] point)
        {
            using var row = new Scratch<double>(cloud.Count);
            kernel.Row(cloud, point, row.Span);
            return Bias + TensorPrimitives.Dot<double>(row.Span, Weights);
        }
    }

    private sealed class Fitted(int classes, Puk kernel, Scaler scaler, Machine[] machines) : JsonFittedClassifier
    {
        public int Classes { get; } = classes;
        public Puk Kernel { get; } = kernel;
        public Scaler Scaler { get; } = scaler;
        public Machine[] Machines { get; } = machines;

        // Price's coupling: a class's probability is one over one plus the odds of each rival against it.
        public override double[] Predict(double[] row)
        {
            var point = Scaler.Apply(row);
            var odds = new double[Classes];
            foreach (var machine in Machines)
            {
                var margin = Math.Clamp(2 * machine.Margin(Kernel, point), -100, 100);
                odds[machine.First] += Math.Exp(margin);
                odds[machine.Second] += Math.Exp(-margin);
            }
            return Array.ConvertAll(odds, against => 1 / (1 + against)).Normalised();
        }
    }
}
