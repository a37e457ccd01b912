namespace EmgLab;

/// <summary>K nearest neighbours by Euclidean distance on min-max scaled features. As in Weka's IBk, ties for the last place all vote.</summary>
public sealed class Knn(int k = 3) : Classifier
{
    private readonly int k = k >= 1 ? k : throw new InputException("KNN needs at least one neighbour.");

    public override string Name => "knn";

    public override string Settings => $"KNN, k = {k}, min-max scaled";

    internal int K => k;

    public override FittedClassifier Load(Stream state) => Json.Read<Fitted>(state);

    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        var scaler = Scaler.MinMax(rows);
        return new Fitted(Math.Min(k, rows.Length), classes, scaler, Array.ConvertAll(rows, scaler.Apply), labels);
    }

    private sealed class Fitted(int k, int classes, Scaler scaler, double[][] rows, int[] labels) : JsonFittedClassifier
    {
        private readonly PointCloud cloud = new(rows);

        public int K { get; } = k;
        public int Classes { get; } = classes;
        public Scaler Scaler { get; } = scaler;
        public double[][] Rows { get; } = rows;
        public int[] Labels { get; } = labels;

        public override double[] Predict(double[] row)
        {
            using var buffer = new Scratch<double>(cloud.Count);
            var distances = buffer.Span;
            cloud.SquaredDistances(Scaler.Apply(row), distances);
            var nearest = Enumerable.Repeat(double.PositiveInfinity, K).ToArray();
            foreach (var distance in distances)
            {
                if (distance >= nearest[^1])
                    continue;
                nearest[^1] = distance;
                Array.Sort(nearest);
            }
            var votes = new double[Classes];
            for (var i = 0; i < distances.Length; i++)
                if (distances[i] <= nearest[^1])
                    votes[Labels[i]]++;
            return votes.Normalised();
        }
    }
}
