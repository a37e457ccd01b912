namespace EmgLab.Tests;

public class EvaluateTests : Workspace
{
    [Fact]
    public void It_warns_of_a_window_split_and_finishes_without_a_browser()
    {
        var data = Write("data", Noise(rateHz: 4000, length: 4000));
        var run = Try("evaluate", "--model", "knn", "--split", "window", "--data", data);
        Succeeded(run);
        Assert.Contains("overstates", run.Errors);
        Assert.True(File.Exists(In("out/knn/tables/metrics.tex")));
        Assert.DoesNotMatch("src=\"http", File.ReadAllText(In("out/knn/figures/accuracy.html")));
    }
}
