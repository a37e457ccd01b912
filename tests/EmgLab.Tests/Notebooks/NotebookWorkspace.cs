using System.Text.Json;
using System.Text.Json.Nodes;
using EmgLab.Notebooks;

namespace EmgLab.Tests;

/// <summary>A workspace whose commands find our notebooks, and the real browser.</summary>
public abstract class NotebookWorkspace : Workspace
{
    protected NotebookWorkspace()
    {
        Variables["EMGLAB_CHECKOUT"] = Checkout;
        Variables["EMGLAB_BROWSER"] = Installation.Variable("EMGLAB_BROWSER");
    }

    protected static string NotebookFolder => Path.Combine(Checkout, "notebooks");

    protected static void SkipWithoutJupyter() => Skip.If(NotebookRunner.Nbconvert is null, NotebookRunner.Advice);

    protected static IEnumerable<JsonNode> OutputsIn(string notebook)
    {
        var cells = JsonNode.Parse(File.ReadAllText(notebook))!["cells"]!.AsArray();
        return cells.SelectMany(cell => cell!["outputs"]?.AsArray() ?? []).OfType<JsonNode>();
    }

    /// <summary>Writes a C# notebook whose first cell loads EmgLab.</summary>
    protected string WriteNotebook(string name, params string[] sources)
    {
        var setup = File.ReadAllText(Path.Combine(NotebookFolder, "setup.csx")).Replace("\"../", $"\"{Checkout}/");
        var cells = sources
            .Prepend(setup)
            .Select(source => new
            {
                cell_type = "code",
                metadata = new { },
                execution_count = (int?)null,
                outputs = Array.Empty<int>(),
                source,
            });
        var notebook = new
        {
            nbformat = 4,
            nbformat_minor = 4,
            metadata = new { },
            cells,
        };
        return Write(name, JsonSerializer.Serialize(notebook));
    }
}
