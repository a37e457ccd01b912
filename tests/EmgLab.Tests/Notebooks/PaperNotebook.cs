using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EmgLab.Tests;

/// <summary>The code cells of a paper's notebook, and the edits that it suggests.</summary>
internal sealed class PaperNotebook
{
    public static readonly string[] Names = ["tuncer", "hassan", "loubar", "yoo", "sengur"];

    public PaperNotebook(string name)
    {
        var path = Path.Combine(Checkout, "notebooks", $"{name}.ipynb");
        var cells = JsonNode.Parse(File.ReadAllText(path))!["cells"]!.AsArray();
        static string TextOf(JsonNode? cell) => string.Concat(cell!["source"]!.AsArray().Select(line => (string?)line));

        // The first cell loads EmgLab by a relative path.
        Code = [.. cells.Where(cell => (string?)cell!["cell_type"] == "code").Skip(1).Select(TextOf)];
        var suggestions = Regex.Matches(TextOf(cells[^1]), "replace `(.+?)` with `(.+?)`");
        Edits = [.. suggestions.Select(found => (found.Groups[1].Value, found.Groups[2].Value))];
    }

    public List<string> Code { get; }

    public List<(string Old, string New)> Edits { get; }

    /// <summary>What a reader runs after the first suggested edit: that cell, and on to the next training.</summary>
    public List<string> AfterFirstEdit()
    {
        var (old, replacement) = Edits[0];
        var edited = Code.FindIndex(cell => cell.Contains(old));
        var training = Code.FindIndex(edited, cell => cell.Contains("reproduction.Run("));
        return [Code[edited].Replace(old, replacement), .. Code[(edited + 1)..(training + 1)]];
    }
}
