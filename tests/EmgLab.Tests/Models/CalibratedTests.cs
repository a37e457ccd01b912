namespace EmgLab.Tests;

public class CalibratedTests
{
    // With one confidence throughout, the best probability is the share of right answers, drawn in by the doubt.
    [Theory]
    [InlineData(0.99, 14)]
    [InlineData(0.6, 18)]
    [InlineData(1.0, 20)]
    public void A_model_becomes_as_sure_as_it_is_right(double confidence, int rightOfTwenty)
    {
        double[] answer = [confidence, 1 - confidence];
        var subjects = Enumerable.Range(0, 20).ToList();
        var temperature = Temperature.Fit(
            [.. subjects.Select(_ => answer)],
            [.. subjects.Select(subject => subject < rightOfTwenty ? 0 : 1)],
            [.. subjects.Select(subject => $"s{subject}")]
        );
        Assert.Equal((rightOfTwenty + 1) / 22.0, temperature.Apply(answer)[0], tolerance: 1e-6);
    }

    [Fact]
    public void A_subject_with_many_windows_counts_once()
    {
        double[] answer = [0.99, 0.01];
        string[] subjects = ["a", "b", "c", .. Enumerable.Repeat("wrong", 50)];
        int[] labels = [.. subjects.Select(subject => subject == "wrong" ? 1 : 0)];
        var temperature = Temperature.Fit([.. subjects.Select(_ => answer)], labels, subjects);
        Assert.Equal(4 / 6.0, temperature.Apply(answer)[0], tolerance: 1e-6);
    }

    [Fact]
    public void No_temperature_changes_the_most_probable_class()
    {
        var random = new Random(0);
        for (var trial = 0; trial < 200; trial++)
        {
            double[] weights = [.. Enumerable.Range(0, 3).Select(_ => Math.Pow(random.NextDouble(), 8))];
            var scaled = new Temperature(Math.Pow(10, 3 * random.NextDouble() - 1)).Apply(weights.Normalised());
            Assert.Equal(weights.ArgMax(), scaled.ArgMax());
            Assert.Equal(1, scaled.Sum(), tolerance: 1e-12);
        }
    }

    [Fact]
    public void An_overconfident_model_is_better_calibrated_on_unseen_subjects()
    {
        var windows = Noise(subjectsPerClass: 40).Windows(1);
        double Brier(Model model) => Calibration.Of(Experiment.Run(windows, model, Split.BySubject(4))).Brier;
        Assert.True(Brier(new Calibrated(Neighbours())) < Brier(Neighbours()));
    }

    [Fact]
    public void Without_validation_subjects_it_says_so()
    {
        var windows = Noise().Windows(1);
        var listener = new Listener();
        using var trained = listener.While(() => new Calibrated(Neighbours()).Fit(new(windows, windows.With([]))));
        Assert.Contains(listener.Heard, message => message.Contains("is not calibrated"));
    }

    [Fact]
    public void The_validation_subjects_are_learnt_from_in_the_end()
    {
        var windows = Noise(subjectsPerClass: 10).Windows(1);
        IEnumerable<Diagnosis> Answers(Model model) =>
            Experiment.Run(windows, model, Split.BySubject(4)).Predictions.Select(prediction => prediction.Predicted);
        Assert.Equal(Answers(Neighbours()), Answers(new Calibrated(Neighbours())));
    }
}
