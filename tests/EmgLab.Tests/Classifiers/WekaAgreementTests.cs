namespace EmgLab.Tests;

public class WekaAgreementTests
{
    private const int FirstPredictionColumn = 3;

    /// <summary>In the order of the columns of Weka's predictions.</summary>
    private static readonly Classifier[] Classifiers = [new C45(0.2), new Svm(), new Knn(3)];

    private sealed record Example(string Window, int Label, string Part, double[] Features);

    [SkippableTheory, InlineData(0, 0.97), InlineData(1, 0.99), InlineData(2, 0.99)]
    public void Classifiers_agree_with_Weka(int classifier, double share)
    {
        var parts = RealReference("wavelet-features.csv").Select(ExampleIn).ToLookup(example => example.Part);
        var weka = RealReference("weka-predictions.csv")
            .ToDictionary(WindowIn, row => LabelOf(row[FirstPredictionColumn + classifier]));

        var training = parts["train"].ToList();
        var fitted = Classifiers[classifier]
            .Fit([.. training.Select(one => one.Features)], [.. training.Select(one => one.Label)], 2);
        var agreeing = parts["test"].Count(one => fitted.Predict(one.Features).ArgMax() == weka[one.Window]);
        Assert.InRange((double)agreeing / parts["test"].Count(), share, 1);
    }

    private static Example ExampleIn(string[] row) =>
        new(WindowIn(row), Label: LabelOf(row[2]), Part: row[3], Features: Array.ConvertAll(row[4..], Number));

    private static string WindowIn(string[] row) => $"{row[0]} {row[1]}";

    private static int LabelOf(string diagnosis) => diagnosis == "normal" ? 0 : 1;
}
