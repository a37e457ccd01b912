namespace EmgLab.Tests;

public class SplitFileTests : Workspace
{
    [Fact]
    public void A_split_of_ones_own_is_checked_down_to_the_sample()
    {
        Assert.True(Check("als1-0;test;0;200").IsClean);
        Assert.Equal(["als0"], Check("als0-1;Test;0;200").SharedSubjects);
        Assert.Equal(1, Check("als0-0;test;199.0;200").OverlappingWindows);
        Assert.Equal(0, Check("als0-0;test;200;200").OverlappingWindows);
    }

    [Theory]
    [InlineData("nobody;test;0;1", "nobody")]
    [InlineData("als1-0;test;2.000;1", "not a number of samples")]
    [InlineData("als1-0;test;0;99999", "shorter")]
    [InlineData("als1-0;holdout;0;1", "train, validation or test")]
    public void A_bad_row_is_refused_by_its_line(string row, string cause) =>
        Refused(() => Check(row), "split.csv", "line 3", cause);

    private LeakReport Check(string row)
    {
        var path = Write("split.csv", $"Recording;Part;Start;Length\nals0-0;train;0;200\n{row}");
        return LeakReport.InFile(path, Noise()).Single().Folds.Single();
    }
}
