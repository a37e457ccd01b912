namespace EmgLab.Tests;

public class PairedTestTests
{
    [Fact]
    public void The_paired_test_equals_SciPy() =>
        Assert.Equal(Reference("sign flip p")[0], PairedTest.Of(Reference("differences")).P, 1e-6);

    [Fact]
    public void Models_that_agree_on_every_subject_may_still_differ_on_a_rare_one()
    {
        // Up to this share of people could differ entirely, and 22 would miss them all one time in 40.
        var unseenShare = 1 - Math.Pow(0.025, 1.0 / 22);
        var test = PairedTest.Of(new double[22]);
        Assert.Equal(1, test.P);
        Assert.Equal(-unseenShare, test.Difference.Low, 0.015);
        Assert.Equal(unseenShare, test.Difference.High, 0.015);
    }
}
