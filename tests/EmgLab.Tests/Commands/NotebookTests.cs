using System.Text.Json.Nodes;

namespace EmgLab.Tests;

public class NotebookTests : Workspace
{
    public NotebookTests() => (Variables["EMGLAB_CHECKOUT"], Variables["EMGLAB_BROWSER"]) = (Checkout, Installation.Variable("EMGLAB_BROWSER"));

    public static TheoryData<string> Names => [.. Directory.GetFiles(Path.Combine(Checkout, "notebooks"), "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory, MemberData(nameof(Names))]
    public void It_is_stored_without_outputs_and_its_links_lead_somewhere(string name)
    {
        var text = File.ReadAllText(Path.Combine(Checkout, "notebooks", $"{name}.ipynb"));
        Assert.Empty(Outputs(text));
        Assert.All(System.Text.RegularExpressions.Regex.Matches(text, @"\]\((\.\./[^)#]+)"), link => Assert.True(Path.Exists(Path.Combine(Checkout, "notebooks", link.Groups[1].Value)), link.Value));
    }

    [SkippableTheory, MemberData(nameof(Names))]
    public void It_runs_in_the_real_kernel_and_shows_charts_offline(string name)
    {
        Skip.If(Notebooks.NotebookRunner.Nbconvert is null, Notebooks.NotebookRunner.Advice);
        Run("notebooks", "run", name);
        var shown = Outputs(File.ReadAllText(In($"out/{name}.ipynb"))).Select(output => output["data"]?["text/html"]?.ToString() ?? "").ToList();
        Assert.Contains(shown, html => html.Contains("figure"));
        Assert.DoesNotContain(shown, html => html.Contains("dni-treeview"));
    }

    [SkippableFact]
    public void A_failing_cell_fails_the_run()
    {
        Skip.If(Notebooks.NotebookRunner.Nbconvert is null, Notebooks.NotebookRunner.Advice);
        var (exit, _, errors) = Try("notebooks", "run", Write("bad.ipynb", """
            {"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [{"cell_type": "code", "metadata": {}, "execution_count": null, "outputs": [], "source": "throw new Exception(\"planted\");"}]}
            """));
        Assert.Equal(1, exit);
        Assert.Contains("planted", errors);
    }

    private static IEnumerable<JsonNode> Outputs(string notebook) => JsonNode.Parse(notebook)!["cells"]!.AsArray().SelectMany(cell => cell!["outputs"]?.AsArray() ?? []).OfType<JsonNode>();
}
