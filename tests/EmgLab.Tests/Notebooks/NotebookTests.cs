using System.Text.RegularExpressions;

namespace EmgLab.Tests;

/// <summary>The notebooks that come with EmgLab.</summary>
public class NotebookTests : NotebookWorkspace
{
    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(NotebookFolder, "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path))];

    public static TheoryData<string> OtherThanPapers => [.. ((IEnumerable<string>)Names).Except(PaperNotebook.Names)];

    public static TheoryData<string> Papers => [.. PaperNotebook.Names];

    [Theory, MemberData(nameof(Names))]
    public void It_is_stored_without_outputs_and_its_links_lead_somewhere(string name)
    {
        var path = Path.Combine(NotebookFolder, $"{name}.ipynb");
        Assert.Empty(OutputsIn(path));

        var links = Regex.Matches(File.ReadAllText(path), @"\]\((?<target>\.\./[^)#]+)");
        var targets = links.Select(link => link.Groups["target"].Value);
        Assert.All(targets, target => Assert.True(Path.Exists(Path.Combine(NotebookFolder, target)), target));
    }

    [SkippableTheory, MemberData(nameof(OtherThanPapers))]
    public void It_runs_in_the_real_kernel_and_shows_charts_offline(string name)
    {
        SkipWithoutJupyter();
        Run("notebooks", "run", name);
        ShowsCharts(name);
    }

    [Theory, MemberData(nameof(Papers))]
    public void Each_thing_to_try_changes_one_line(string name)
    {
        var notebook = new PaperNotebook(name);
        var lines = notebook.Code.SelectMany(cell => cell.Split('\n')).ToList();
        Assert.InRange(notebook.Edits.Count, 2, 3);
        Assert.All(notebook.Edits, edit => Assert.Single(lines, line => line.Contains(edit.Old)));
    }

    [SkippableTheory]
    [InlineData("tuncer", "normal-myopathy", "asPublished", "bandpass")]
    [InlineData("hassan", "alsnet", "[byWindow]", "with sign flips")]
    [InlineData("loubar", "three-class", "random", "three LSTM layers of 32 in place of three LSTM layers of 16")]
    [InlineData("yoo", "nemgnet-b", "[result]", "with sign flips")]
    [InlineData("sengur", "normal-als", "asPublished", "Hamming 256")]
    public void A_paper_predicts_as_reproduce_does_until_a_method_cell_is_edited(
        string name,
        string experiments,
        string editedResults,
        string difference
    )
    {
        SkipWithoutJupyter();
        var paper = new PaperNotebook(name);
        var saveEdited = $"reproduction.Summarise({editedResults}).Save(@\"{In("edited")}\");";
        Run("notebooks", "run", WriteNotebook($"{name}.ipynb", [.. paper.Code, .. paper.AfterFirstEdit(), saveEdited]));
        ShowsCharts(name);
        Assert.True(File.Exists(In($"out/{name}-files/{name}-accuracy.pdf")));

        // A fold is named by its data, settings and seed, so the command trains anew whatever differs in any of them.
        Directory.CreateDirectory(In($"command/{name}"));
        Directory.Move(In($"out/{name}-files/checkpoints"), In($"command/{name}/checkpoints"));
        Variables["EMGLAB_BROWSER"] = "/no/browser";
        Run("reproduce", name, "--only", experiments, "--out", "command");

        var ofCommand = Study.Load(In($"command/{name}"));
        var unedited = Study.Load(In($"out/{name}-files/{name}"));
        Assert.Equal(ofCommand.Results.Count, unedited.Results.Count);
        Assert.All(ofCommand.Results, r => Assert.Equal(Rows(r), Rows(unedited.Find(r.Experiment, r.Model, r.Split)!)));
        Assert.DoesNotContain("Variation", unedited.Stamp);

        var edited = Study.Load(In("edited"));
        var changed = edited.Results.Last(result => result.Reading == "");
        var before = unedited.Results.Last(result => result.Reading == "" && result.Split == changed.Split);
        Assert.NotEqual(Rows(before), Rows(changed));
        Assert.Contains("Variation: ", edited.Stamp);
        Assert.Contains(difference, edited.Stamp);
    }

    private void ShowsCharts(string name)
    {
        var outputs = OutputsIn(In($"out/{name}.ipynb"));
        var shown = outputs.Select(output => output["data"]?["text/html"]?.ToString() ?? "").ToList();
        Assert.Contains(shown, html => html.Contains("figure"));
        Assert.DoesNotContain(shown, html => html.Contains("dni-treeview"));
    }
}
