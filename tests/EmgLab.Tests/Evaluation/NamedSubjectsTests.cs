namespace EmgLab.Tests;

public class NamedSubjectsTests
{
    [Fact]
    public void Each_choice_is_a_repeat_that_trains_on_everyone_else()
    {
        var windows = Noise().Windows(1);
        var folds = Split.ByNamedSubjects(_ => [(["als0"], ["als1", "normal1"]), ([], ["als0"])]).Folds(windows);
        static IEnumerable<string?> SubjectsIn(WindowSet part) =>
            part.Recordings.Select(r => r.Subject).Distinct().Order();

        Assert.Equal([0, 1], folds.Select(fold => fold.Repeat));
        Assert.Equal(["als0"], SubjectsIn(folds[0].Validation));
        Assert.Equal(["als1", "normal1"], SubjectsIn(folds[0].Test));
        Assert.Equal(SubjectsIn(windows).Except(["als0", "als1", "normal1"]), SubjectsIn(folds[0].Train));
    }

    [Fact]
    public void A_misspelt_subject_is_refused() =>
        Refused(() => Split.ByNamedSubjects(_ => [([], ["als0", "ALS1"])]).Folds(Noise().Windows(1)), "ALS1");
}
