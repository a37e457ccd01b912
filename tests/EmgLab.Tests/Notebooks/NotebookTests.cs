using System.Text.RegularExpressions;

namespace EmgLab.Tests;

/// <summary>The notebooks that come with EmgLab.</summary>
public class NotebookTests : NotebookWorkspace
{
    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(NotebookFolder, "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory, MemberData(nameof(Names))]
    public void It_is_stored_without_outputs_and_its_links_lead_somewhere(string name)
    {
        var path = Path.Combine(NotebookFolder, $"{name}.ipynb");
        Assert.Empty(OutputsIn(path));

        var links = Regex.Matches(File.ReadAllText(path), @"\]\((?<target>\.\./[^)#]+)");
        var targets = links.Select(link => link.Groups["target"].Value);
        Assert.All(targets, target => Assert.True(Path.Exists(Path.Combine(NotebookFolder, target)), target));
    }

    [SkippableTheory, MemberData(nameof(Names))]
    public void It_runs_in_the_real_kernel_and_shows_charts_offline(string name)
    {
        SkipWithoutJupyter();
        Run("notebooks", "run", name);
        var outputs = OutputsIn(In($"out/{name}.ipynb"));
        var shown = outputs.Select(output => output["data"]?["text/html"]?.ToString() ?? "").ToList();
        Assert.Contains(shown, html => html.Contains("figure"));
        Assert.DoesNotContain(shown, html => html.Contains("dni-treeview"));
    }
}
