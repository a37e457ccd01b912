namespace EmgLab.Tests;

public class RedrawingTests : Workspace
{
    private const string NoBrowser = "No browser was found";

    [SkippableFact]
    public void Unchanged_figures_need_no_browser_and_changed_ones_are_never_kept()
    {
        Skip.If(Browser.find() is null, Browser.advice);
        var data = Write("data", Noise(rateHz: 4000, length: 4000));
        string[] command = ["evaluate", "--model", "knn", "--data", data];
        Variables["EMGLAB_BROWSER"] = Browser.find()!.Value;
        Run(command);
        var page = File.ReadAllText(In("out/knn/index.html"));

        Variables["EMGLAB_BROWSER"] = "/no/browser";
        var again = Try(command);
        Succeeded(again);
        Assert.DoesNotContain(NoBrowser, again.Errors);
        Assert.Equal(page, File.ReadAllText(In("out/knn/index.html")));

        File.Delete(In("out/knn/figures/accuracy.pdf"));
        Assert.Contains(NoBrowser, Try(command).Errors);
        Assert.True(File.Exists(In("out/knn/figures/roc-three-class.pdf")));

        Run([.. command, "--folds", "2"]);
        Assert.False(File.Exists(In("out/knn/figures/roc-three-class.pdf")));
    }
}
