namespace EmgLab.Tests;

public class AuditTests : Workspace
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
        var planted = new Cohort(
            clean.Concat(
                clean
                    .Where(r => r.Name.EndsWith("01-01", StringComparison.Ordinal))
                    .Select(r => r with { Id = $"copy of {r.Id}", Subject = r.Subject!.Replace("01", "02") })
            )
        ).Relabel(r => r with { Age = r.Age / 10 + (r.Diagnosis == Diagnosis.Als ? 60 : 30) });
        (string Leak, string[] Confounds) Findings(Cohort cohort)
        {
            var tables = new Listener()
                .While(() => new Audit([Memoriser]) { Folds = 6 }.Run(cohort))
                .Tables.ToDictionary(table => table.Name, table => table.Rows);
            Assert.Equal(["leaks", "leaks"], tables["leaks"].Take(2).Select(row => row[^1]));
            return (
                tables["leaks"][2][^1],
                [.. tables["confounds"].Where(row => row[^1] == "confound").Select(row => row[0])]
            );
        }
        var (none, both) = (Findings(clean), Findings(planted));
        Assert.Equal(("clean", "leaks"), (none.Leak, both.Leak));
        Assert.Empty(none.Confounds);
        Assert.Equal(["age"], both.Confounds);
    }

    [Fact]
    public void With_shuffled_diagnoses_only_a_window_split_beats_chance()
    {
        var cohort = Cohort.Simulate(9, 1, 3);
        var shuffled = Audit.ShuffleDiagnoses(cohort);
        Assert.All(cohort.Zip(shuffled).CountBy(pair => (pair.First.Diagnosis, pair.Second.Diagnosis)), cell =>
            Assert.Equal(3, cell.Value)
        );
        Assert.InRange(
            Experiment.Run(Memoriser.Windows(shuffled), Memoriser.Model, Split.ByWindow()).Score().Accuracy.Value,
            0.8,
            1
        );
        Assert.InRange(
            Experiment.Run(Memoriser.Windows(shuffled), Memoriser.Model, Split.BySubject()).Score().Accuracy.Value,
            0,
            0.45
        );
    }

    [Fact]
    public void Transfer_keeps_the_hospitals_apart_even_when_names_repeat()
    {
        var study = new Audit([new("knn", cohort => cohort.Windows(1), Neighbours)]) { Other = Noise(2, seed: 1) }.Run(
            Noise()
        );
        var (there, back) = (
            study.Find("to-other-hospital", "knn", Level.Subject)!,
            study.Find("from-other-hospital", "knn", Level.Subject)!
        );
        Assert.Equal((36, 72), (there.Predictions.Count, back.Predictions.Count));
        Assert.All(there.Assignments, a =>
            Assert.Equal(a.Part == "test", a.Subject.StartsWith("other/", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_split_of_ones_own_is_checked_down_to_the_sample()
    {
        LeakReport Check(string rows) =>
            OwnSplit
                .Leaks(Write("split.csv", $"Recording;Part;Start;Length\nals0-0;train;0;200\n{rows}"), Noise())
                .Single()
                .Folds.Single();
        Assert.True(Check("als1-0;test;0;200").IsClean);
        Assert.Equal(["als0"], Check("als0-1;Test;0;200").SharedSubjects);
        Assert.Equal(
            (1, 0),
            (Check("als0-0;test;199.0;200").OverlappingWindows, Check("als0-0;test;200;200").OverlappingWindows)
        );
        Refused(() => Check("nobody;test;0;1"), "split.csv", "line 3", "nobody");
    }

    [Fact]
    public void Occlusion_points_at_the_burst_that_makes_the_class()
    {
        var cohort = new Cohort(
            Noise()
                .Only(Diagnosis.Normal)
                .SelectMany(r =>
                    new[]
                    {
                        r,
                        new Recording(
                            $"{r.Name}b",
                            [.. r.Samples.ToArray().Select((v, i) => i % 200 is >= 141 and < 149 ? 30 * v : v)],
                            200
                        )
                        {
                            Diagnosis = Diagnosis.Als,
                        },
                    }
                )
        ).Windows(1);
        using var trained = new FeatureModel(new TimeDomainFeatures(), new LogisticRegression(standardise: true)).Fit(
            new(cohort, cohort.With([]))
        );
        Assert.Equal(14, Occlusion.Evidence(trained, cohort[3], stretches: 20).ArgMax());
    }
}
