namespace EmgLab.Tests;

public class SplitTests
{
    [Fact]
    public void No_split_shares_its_unit_and_folds_test_every_window_once()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var windows = Noise(random.Next(4, 9), random.Next(1, 4), seed)
                .Where(r => r.Name.EndsWith('0') || random.Next(3) > 0)
                .Windows(1, 0.5);
            Split[] splits =
            [
                Split.BySubject(random.Next(2, 5)),
                Split.LeaveOneSubjectOut(),
                Split.ByRecording(3),
                Split.ByWindow(),
                Split.Holdout(Level.Subject, 0.3),
                SubjectPairs.Split,
            ];
            foreach (var split in splits)
            {
                AssertDivides(windows, split.Unit, split.Folds(windows, seed, 0.25));
            }
        }
    }

    [Fact]
    public void Impossible_experiments_name_their_cause()
    {
        static ExperimentResult Of(Cohort cohort, Split split) =>
            Experiment.Run(cohort.Windows(1), Neighbours(), split);
        Refused(() => Of(Noise(3), Split.BySubject(5)), "Too few subjects for 5 folds", "normal has 3");
        Refused(() => Of(Noise(1), Split.BySubject(2)), "Too few subjects");
        Refused(() => Of(Noise().Only(Diagnosis.Als), Split.BySubject(2)), "two classes", "als");

        var anonymous = Noise().Relabel(r => r with { Subject = null });
        Refused(() => Of(anonymous, Split.BySubject(2)), "needs every recording's subject");

        var leaking = Split.Custom(Level.Subject, windows => Split.ByWindow().Folds(windows));
        Refused(() => Of(Noise(), leaking), "on both sides");

        var withoutAls = Noise().Only(Diagnosis.Normal, Diagnosis.Myopathy);
        Refused(() => Catalog.Paper("hassan").Plan(withoutAls), "no recording of class als");
    }

    private static void AssertDivides(WindowSet windows, Level unit, IReadOnlyList<Fold> folds)
    {
        string UnitOf(Window window) =>
            unit switch
            {
                Level.Subject => window.Recording.Subject!,
                Level.Recording => window.Recording.Id,
                _ => window.ToString(),
            };
        foreach (var fold in folds)
        {
            WindowSet[] parts = [fold.Train, fold.Validation, fold.Test];
            Assert.Equal(windows.Count, parts.Sum(part => part.Count));
            Assert.Equal(windows.DistinctBy(UnitOf).Count(), parts.Sum(part => part.DistinctBy(UnitOf).Count()));
        }
        if (folds.Count(fold => fold.Repeat == 0) > 1)
        {
            var tested = folds.SelectMany(fold => fold.Test);
            Assert.Equal(windows.Select(w => w.ToString()).Order(), tested.Select(w => w.ToString()).Order());
        }
    }
}
