namespace EmgLab.Tests;

public class EvaluationTests : Workspace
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
            foreach (
                var split in new[]
                {
                    Split.BySubject(random.Next(2, 5)),
                    Split.LeaveOneSubjectOut(),
                    Split.ByRecording(3),
                    Split.ByWindow(),
                    Split.Holdout(Level.Subject, 0.3),
                    SubjectPairs.Split,
                }
            )
            {
                var folds = split.Folds(windows, seed, 0.25);
                string Unit(Window w) =>
                    split.Unit switch
                    {
                        Level.Subject => w.Recording.Subject!,
                        Level.Recording => w.Recording.Id,
                        _ => w.ToString(),
                    };
                foreach (var parts in folds.Select(fold => new[] { fold.Train, fold.Validation, fold.Test }))
                {
                    Assert.Equal(windows.Count, parts.Sum(part => part.Count));
                    Assert.Equal(windows.DistinctBy(Unit).Count(), parts.Sum(part => part.DistinctBy(Unit).Count()));
                }
                if (folds.Count(fold => fold.Repeat == 0) > 1)
                    Assert.Equal(
                        windows.Select(w => w.ToString()).Order(),
                        folds.SelectMany(fold => fold.Test).Select(w => w.ToString()).Order()
                    );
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
        Refused(
            () => Of(Noise().Relabel(r => r with { Subject = null }), Split.BySubject(2)),
            "needs every recording's subject"
        );
        Refused(
            () => Of(Noise(), Split.Custom(Level.Subject, windows => Split.ByWindow().Folds(windows))),
            "on both sides"
        );
        Refused(
            () => Catalog.Paper("hassan").Plan(Noise().Only(Diagnosis.Normal, Diagnosis.Myopathy)),
            "no recording of class als"
        );
    }

    [Fact]
    public void Metrics_equal_scikit_learn()
    {
        var classes = Noise().Classes;
        var s = Scores.Of(
            [
                .. Reference("logistic")
                    .Chunk(3)
                    .Select(
                        (p, i) =>
                            new Prediction(
                                0,
                                0,
                                $"s{i}",
                                $"r{i}",
                                0,
                                classes[(int)Reference("labels")[60 + i]],
                                classes[p.ArgMax()],
                                p
                            )
                    ),
            ],
            classes
        );
        Estimate[] all =
        [
            s.Accuracy,
            s.BalancedAccuracy,
            s.Sensitivity,
            s.Specificity,
            s.Precision,
            s.F1,
            s.Auroc,
            s.Mcc,
        ];
        Close(Reference("metrics"), all.Select(e => e.Value));
        Assert.All(all, e => Assert.True(e.Low < e.Value && e.Value < e.High));
        Assert.Equal(1 / 3.0, s.MajorityBaseline, 1e-9);
    }

    [Fact]
    public void More_windows_of_the_same_people_do_not_narrow_an_interval()
    {
        var result = Experiment.Run(Noise().Windows(1), Neighbours(), Split.BySubject(2));
        var (once, tenfold) = (
            result.Score().Accuracy,
            Scores.Of([.. result.Predictions.SelectMany(p => Enumerable.Repeat(p, 10))], result.Classes).Accuracy
        );
        Assert.True(once.High - once.Low > 0.1);
        Close([once.Low, once.High], [tenfold.Low, tenfold.High]);
    }

    [Fact]
    public void The_paired_test_equals_SciPy() =>
        Assert.Equal(Reference("sign flip p")[0], PairedTest.Of(Reference("differences")).P, 1e-6);

    [Fact]
    public void Finished_folds_are_reused_but_never_after_a_change()
    {
        int FoldsAfter(Cohort cohort, Model model, int seed = 0, double seconds = 1)
        {
            Experiment.Run(
                cohort.Windows(seconds),
                model,
                Split.BySubject(2),
                new() { Checkpoints = Folder, Seed = seed }
            );
            return Directory.GetDirectories(Folder).Length;
        }
        Assert.Equal(2, FoldsAfter(Noise(), Neighbours()));
        Assert.Equal(2, new Listener(stopAt: _ => true).While(() => FoldsAfter(Noise(), Neighbours())));
        Assert.Equal(4, FoldsAfter(new([.. Noise().SkipLast(1), Noise(seed: 1)[^1]]), Neighbours()));
        Assert.Equal(6, FoldsAfter(Noise(), new FeatureModel(new TimeDomainFeatures(), new Knn(2))));
        Assert.Equal(8, FoldsAfter(Noise(), Neighbours(), seed: 1));
        Assert.Equal(10, FoldsAfter(Noise(), Neighbours(), seconds: 0.5));
        Assert.Equal(12, FoldsAfter(Noise().Filter(Butterworth.HighPass(5)), Neighbours()));
    }

    [Fact]
    public void A_study_reads_back_whole_and_a_mix_of_two_runs_does_not()
    {
        var study = Catalog
            .Paper("tuncer")
            .Summarise(Noise(), [Experiment.Run(Noise().Windows(1), Neighbours(), Split.BySubject(2))]);
        study.Save(In("zipped"), archive: true);
        study.Save(In("plain"));
        Assert.Equal(Rows(study.Results[0]), Rows(Study.Load(In("zipped")).Results[0]));
        Assert.Equal(
            "experiment,model,split,repeat,fold,subject,recording,start,label,predicted,p_normal,p_myopathy,p_als",
            File.ReadLines(In("plain/predictions.csv")).First()
        );
        Assert.Equal(
            "experiment,model,split,repeat,fold,part,subject,recording,windows",
            File.ReadLines(In("plain/splits.csv")).First()
        );
        File.WriteAllLines(In("plain/predictions.csv"), File.ReadAllLines(In("plain/predictions.csv"))[..^1]);
        Refused(() => Study.Load(In("plain")), "predictions.csv");
    }
}
