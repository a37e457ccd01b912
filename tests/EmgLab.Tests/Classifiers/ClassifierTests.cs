namespace EmgLab.Tests;

public class ClassifierTests
{
    private static readonly double[][] Points = [.. Reference("rows").Chunk(3)];
    private static readonly int[] Labels = Array.ConvertAll(Reference("labels"), label => (int)label);

    [Fact]
    public void Logistic_regression_equals_scikit_learn() =>
        Close(Reference("logistic"), Scored(new LogisticRegression(), Labels, 3).SelectMany(p => p), 1e-4);

    [Fact]
    public void Knn_equals_scikit_learn() => Close(Reference("knn"), Scored(new Knn(3), Labels, 3).SelectMany(p => p));

    [Fact]
    public void Svm_margins_equal_scikit_learn() =>
        Close(
            Reference("svm margin"),
            Scored(new Svm(), [.. Labels.Select(label => label == 1 ? 1 : 0)], 2)
                .Select(p => Math.Log(p[1] / p[0]) / 2),
            1e-2
        );

    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(3)]
    public void Each_separates_four_classes_with_scores_that_survive_saving(int kind)
    {
        var (classifier, random) = (
            new Classifier[] { new C45(), new Svm(), new Knn(), new LogisticRegression() }[kind],
            new Random(kind)
        );
        int[] labels = [.. Enumerable.Range(0, 200).Select(i => i % 4)];
        var rows = Array.ConvertAll(labels, label =>
            new[] { label % 2 * 8 + random.Gaussian(), label / 2 * 8 + random.Gaussian(), 5 }
        );
        var fitted = classifier.Fit(rows[..160], labels[..160], 4);
        using var state = new MemoryStream();
        fitted.Save(state);
        var loaded = classifier.Load(new MemoryStream(state.ToArray()));
        Assert.InRange(
            rows.Zip(labels).Skip(160).Count(pair => fitted.Predict(pair.First).ArgMax() == pair.Second),
            38,
            40
        );
        Assert.All(rows, row => Assert.Equal(1, fitted.Predict(row).Sum(), 1e-9));
        Assert.Equal(rows.Select(fitted.Predict), rows.Select(loaded.Predict));
    }

    [Fact]
    public void DiVote_averages_by_recording_then_by_group_and_fills_a_missing_group()
    {
        var windows = Noise(1, 3)
            .Where(r => r.Diagnosis == Diagnosis.Normal)
            .Windows(1)
            .Where(w => w.Start == 0 || w.Recording.Name.EndsWith('0'));
        double[][] scores =
        [
            [1, 0, 0],
            [1, 0, 0],
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        var vote = new DiVote(Neighbours());
        Close([1 / 3.0, 1 / 3.0, 1 / 3.0], vote.SubjectScores(windows, scores, null)["normal0"]);
        Close(
            [0, 1, 0, 0.5, 0, 0.5, 1 / 3.0, 1 / 3.0, 1 / 3.0],
            vote.SubjectScores(windows, scores, ["distal", "proximal", "axial"])["normal0"]
        );
    }

    [Fact]
    public void DiVote_says_when_there_is_one_group()
    {
        var listener = new Listener();
        var result = listener.While(() =>
            Experiment.Run(Noise(recordings: 1).Windows(1), new DiVote(Neighbours()), Split.BySubject(2))
        );
        Assert.Contains("only one muscle group", Assert.Single(listener.Heard));
        Assert.Equal(Rows(result.OtherReadings[0]), Rows(result.OtherReadings[1]));
    }

    [Fact]
    public void An_ensemble_is_the_mean_of_its_members()
    {
        var result = Experiment.Run(
            Noise().Windows(1),
            new Ensemble("both", Neighbours(), new FeatureModel(new TimeDomainFeatures(), new Svm())),
            Split.BySubject(2)
        );
        IEnumerable<double> All(ExperimentResult r) => r.Predictions.SelectMany(p => p.Probabilities);
        Close(All(result.OtherReadings[0]).Zip(All(result.OtherReadings[1]), (a, b) => (a + b) / 2), All(result));
        using var loaded = result.FirstModel();
        Close(All(result.Where(p => p.Fold == 0)), loaded.Predict(result.FirstFold().Test).SelectMany(p => p));
    }

    private static IEnumerable<double[]> Scored(Classifier classifier, int[] labels, int classes) =>
        Points[60..].Select(classifier.Fit(Points[..60], labels[..60], classes).Predict);
}
