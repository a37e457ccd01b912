namespace EmgLab.Tests;

/// <summary>The example's step, classifier and recipe, each pasted into one cell of the real kernel.</summary>
public class OwnPartsInCellsTests : NotebookWorkspace
{
    [Fact]
    public void The_manual_shows_the_sixth_paper_as_the_example_has_it() =>
        Assert.Contains(CellOf("SixthPaper"), File.ReadAllText(Path.Combine(Checkout, "docs", "development.md")));

    [SkippableFact]
    public void A_recipe_in_cells_is_published_with_its_claim_and_an_edit_meets_no_stale_fold()
    {
        SkipWithoutJupyter();
        string RunInto(string folder) =>
            $"new SixthPaper(Scale.Quick).Run(cohort, options).Publish(@\"{In(folder)}\");";
        var editedStep = CellOf("Clip").Replace("-microvolts,", "0,");
        var editedClassifier = CellOf("NearestMean").Replace("Math.Abs(a - b)", "(a - b) * (a - b)");

        var notebook = WriteNotebook(
            "own.ipynb",
            // Claims stand beside real data only, so the simulated recordings pass for real here.
            "var cohort = Cohort.Simulate(3, 2, 2).Relabel(r => r with { Simulated = false });",
            $"var options = new RunOptions {{ Checkpoints = @\"{In("folds")}\" }};",
            CellOf("Clip"),
            CellOf("NearestMean"),
            CellOf("SixthPaper"),
            RunInto("first"),
            RunInto("again"),
            editedStep,
            CellOf("SixthPaper"),
            RunInto("other-step"),
            editedClassifier,
            CellOf("SixthPaper"),
            RunInto("other-classifier")
        );
        Run("notebooks", "run", notebook);

        string[] runs = ["first", "again", "other-step", "other-classifier"];
        var predictions = Array.ConvertAll(runs, run => File.ReadAllText(In($"{run}/predictions.csv")));
        Assert.Equal(predictions[0], predictions[1]);
        Assert.Equal(3, predictions.Distinct().Count());

        // Three versions of the code, each with one fold as published and two on unseen subjects.
        Assert.Equal(9, Directory.GetFiles(In("folds"), "fold.json", SearchOption.AllDirectories).Length);
        Assert.Equal(90, Assert.Single(Study.Load(In("first")).Published).PublishedAccuracy);
        Assert.Contains("invented figure", File.ReadAllText(In("first/index.html")));
    }

    private static string CellOf(string name)
    {
        var source = File.ReadAllText(Path.Combine(Checkout, "scripts", "example", $"{name}.cs"));
        var type = source[source.IndexOf("/// <summary>", StringComparison.Ordinal)..];
        var usings = name == "NearestMean" ? "using System.IO;\nusing System.Text.Json;\n" : "";
        return usings + type.Replace("internal sealed", "sealed");
    }
}
