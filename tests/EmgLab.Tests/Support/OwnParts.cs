using System.Text.Json;

namespace EmgLab.Tests;

/// <summary>Features as a researcher writes them, with a setting in an array.</summary>
internal sealed class ShareAbove(params double[] levels) : FeatureSet
{
    public double[] Levels { get; set; } = levels;

    public override IReadOnlyList<string> Names => [.. Levels.Select((_, i) => $"above level {i}")];

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        var samples = microvolts.ToArray();
        foreach (var (i, level) in Levels.Index())
        {
            features[i] = samples.Average(sample => sample > level ? 1.0 : 0);
        }
    }
}

/// <summary>A classifier as a researcher writes one: the nearest class mean, with settings in odd places.</summary>
internal sealed class NearestMean : Classifier
{
    public static double Sharpness { get; set; } = 1;

    public override string Name => "nearest-mean";

    public List<double[]> Priors { get; init; } =
    [
        [1, 1, 1],
    ];

    public object? Extra { get; init; }

    public override FittedClassifier Load(Stream state) =>
        new Means(JsonSerializer.Deserialize<double[][]>(state)!, this);

    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        double[] MeanOf(int label) => rows.Where((_, i) => labels[i] == label).MeanVector();
        return new Means([.. Enumerable.Range(0, classes).Select(MeanOf)], this);
    }

    private sealed class Means(double[][] means, NearestMean settings) : FittedClassifier
    {
        public override double[] Predict(double[] row)
        {
            double Distance(double[] mean) => mean.Zip(row, (a, b) => Math.Abs(a - b)).Sum();
            double Score(double[] mean, double prior) => prior / Math.Pow(1e-3 + Distance(mean), Sharpness);
            return means.Zip(settings.Priors[0], Score).ToArray().Normalised();
        }

        public override void Save(Stream state) => JsonSerializer.Serialize(state, means);
    }
}

/// <summary>A preprocessing step as a class.</summary>
internal sealed class Clip : ProcessingStep
{
    public float Microvolts { get; set; } = 30;

    public override float[] Apply(ReadOnlySpan<float> samples, double samplingRateHz) =>
        Array.ConvertAll(samples.ToArray(), sample => Math.Clamp(sample, -Microvolts, Microvolts));
}
