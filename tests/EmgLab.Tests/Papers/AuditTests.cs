namespace EmgLab.Tests;

public class AuditTests
{
    private static readonly Method Memoriser = new(
        "knn",
        cohort => cohort.Resample(4000).Windows(0.5),
        () => new FeatureModel(new BandFeatures(), new Knn(1))
    );

    [Fact]
    public void It_finds_a_planted_leak_and_confound_and_neither_in_a_clean_cohort()
    {
        var clean = Cohort.Simulate(6, 2, 2);
        var copies = clean
            .Where(r => r.Name.EndsWith("01-01", StringComparison.Ordinal))
            .Select(r => r with { Id = $"copy of {r.Id}", Subject = r.Subject!.Replace("01", "02") });
        static Recording OlderWithAls(Recording r) =>
            r with
            {
                Age = r.Age / 10 + (r.Diagnosis == Diagnosis.Als ? 60 : 30),
            };
        var planted = new Cohort(clean.Concat(copies)).Relabel(OlderWithAls);

        var inClean = Findings(clean);
        Assert.Equal(["leaks", "leaks", "clean"], inClean.Leaks);
        Assert.Empty(inClean.Confounds);

        var inPlanted = Findings(planted);
        Assert.Equal(["leaks", "leaks", "leaks"], inPlanted.Leaks);
        Assert.Equal(["age"], inPlanted.Confounds);
    }

    [Fact]
    public void With_shuffled_diagnoses_only_a_window_split_beats_chance()
    {
        var cohort = Cohort.Simulate(9, 1, 3);
        var shuffled = Audit.ShuffleDiagnoses(cohort);
        var dealt = cohort.Zip(shuffled).CountBy(pair => (pair.First.Diagnosis, pair.Second.Diagnosis));
        Assert.All(dealt, cell => Assert.Equal(3, cell.Value));

        var windows = Memoriser.Windows(shuffled);
        double Accuracy(Split split) => Experiment.Run(windows, Memoriser.Model, split).Score().Accuracy.Value;
        Assert.InRange(Accuracy(Split.ByWindow()), 0.8, 1);
        Assert.InRange(Accuracy(Split.BySubject()), 0, 0.45);
    }

    [Fact]
    public void Transfer_keeps_the_hospitals_apart_even_when_names_repeat()
    {
        var method = new Method("knn", cohort => cohort.Windows(1), Neighbours);
        var study = new Audit([method]) { Other = Noise(2, seed: 1) }.Run(Noise());
        var there = study.Find("to-other-hospital", "knn", Level.Subject)!;
        var back = study.Find("from-other-hospital", "knn", Level.Subject)!;
        Assert.Equal("Balanced accuracy (%)", study.AccuracyChart().Panels[0].XLabel);
        Assert.Equal(36, there.Predictions.Count);
        Assert.Equal(72, back.Predictions.Count);
        Assert.All(there.Assignments, a =>
            Assert.Equal(a.Part == "test", a.Subject.StartsWith("other/", StringComparison.Ordinal))
        );
    }

    /// <summary>The verdicts by window, recording and subject, and the facts that are confounds.</summary>
    private static (string[] Leaks, string[] Confounds) Findings(Cohort cohort)
    {
        var study = new Listener().While(() => new Audit([Memoriser]) { Folds = 6 }.Run(cohort));
        var tables = study.Tables.ToDictionary(table => table.Name, table => table.Rows);
        var found = tables["confounds"].Where(row => row[^1] == "confound");
        return ([.. tables["leaks"].Select(row => row[^1])], [.. found.Select(row => row[0])]);
    }
}
