namespace EmgLab.Tests;

public class ClassifierTests
{
    private const int TrainingRows = 60;
    private static readonly double[][] Points = [.. Reference("rows").Chunk(3)];
    private static readonly int[] Labels = Array.ConvertAll(Reference("labels"), label => (int)label);

    [Fact]
    public void Logistic_regression_equals_scikit_learn() =>
        Close(Reference("logistic"), Scored(new LogisticRegression(), Labels, classes: 3).SelectMany(p => p), 1e-4);

    [Fact]
    public void Knn_equals_scikit_learn() =>
        Close(Reference("knn"), Scored(new Knn(3), Labels, classes: 3).SelectMany(p => p));

    [Fact]
    public void Svm_margins_equal_scikit_learn()
    {
        var oneAgainstRest = Array.ConvertAll(Labels, label => label == 1 ? 1 : 0);
        var margins = Scored(new Svm(), oneAgainstRest, classes: 2).Select(p => Math.Log(p[1] / p[0]) / 2);
        Close(Reference("svm margin"), margins, 1e-2);
    }

    [Theory, InlineData("c45", 0), InlineData("svm", 1), InlineData("knn", 2), InlineData("logistic", 3)]
    public void Each_separates_four_classes_with_scores_that_survive_saving(string name, int seed)
    {
        const int Trained = 160;
        Classifier[] all = [new C45(), new Svm(), new Knn(), new LogisticRegression()];
        var classifier = all.Single(each => each.Name == name);

        // The classes lie at the corners of a square, and the third column is constant.
        var random = new Random(seed);
        double[] RowOf(int label) => [label % 2 * 8 + random.Gaussian(), label / 2 * 8 + random.Gaussian(), 5];
        int[] labels = [.. Enumerable.Range(0, 200).Select(i => i % 4)];
        var rows = Array.ConvertAll(labels, RowOf);

        var fitted = classifier.Fit(rows[..Trained], labels[..Trained], classes: 4);
        var right = Enumerable.Range(Trained, 40).Count(i => fitted.Predict(rows[i]).ArgMax() == labels[i]);
        Assert.InRange(right, 38, 40);
        Assert.All(rows, row => Assert.Equal(1, fitted.Predict(row).Sum(), 1e-9));

        using var state = new MemoryStream();
        fitted.Save(state);
        var loaded = classifier.Load(new MemoryStream(state.ToArray()));
        Assert.Equal(rows.Select(fitted.Predict), rows.Select(loaded.Predict));
    }

    private static IEnumerable<double[]> Scored(Classifier classifier, int[] labels, int classes)
    {
        var fitted = classifier.Fit(Points[..TrainingRows], labels[..TrainingRows], classes);
        return Points[TrainingRows..].Select(fitted.Predict);
    }
}
