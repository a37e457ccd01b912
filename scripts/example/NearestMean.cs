using System.IO;
using System.Text.Json;
using EmgLab;

/// <summary>A classifier: the nearer a row lies to a class's mean row, the higher that class scores.</summary>
internal sealed class NearestMean : Classifier
{
    public override string Name => "nearest-mean";

    public override FittedClassifier Load(Stream state) => new Means(JsonSerializer.Deserialize<double[][]>(state)!);

    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        double[] MeanOf(int label)
        {
            var members = rows.Where((_, i) => labels[i] == label).ToList();
            return rows[0].Select((_, column) => members.Average(row => row[column])).ToArray();
        }
        return new Means(Enumerable.Range(0, classes).Select(MeanOf).ToArray());
    }

    private sealed class Means(double[][] means) : FittedClassifier
    {
        public override double[] Predict(double[] row)
        {
            double Distance(double[] mean) => mean.Zip(row, (a, b) => Math.Abs(a - b)).Sum();
            var nearness = means.Select(mean => 1 / (1e-9 + Distance(mean))).ToArray();
            return nearness.Select(value => value / nearness.Sum()).ToArray();
        }

        public override void Save(Stream state) => JsonSerializer.Serialize(state, means);
    }
}
