using System.Text.Json.Nodes;

namespace EmgLab.Notebooks;

/// <summary>Executes notebooks in the real kernel, through Jupyter's nbconvert.</summary>
internal static class NotebookRunner
{
    public const string Advice = "Install Jupyter (on Debian: sudo apt-get install jupyter-nbconvert jupyter-client).";

    public static string? Nbconvert => Installation.FindProgram("jupyter-nbconvert");

    /// <summary>Each name is a notebook in <paramref name="folder"/> or the path of one; no names means all in the folder.</summary>
    public static IReadOnlyList<string> Find(string folder, IReadOnlyList<string> names)
    {
        var all = Directory.Exists(folder)
            ? Directory.GetFiles(folder, "*.ipynb").Order(StringComparer.Ordinal).ToList()
            : [];
        if (names.Count == 0)
            return all.Count > 0 ? all : throw new InputException($"{folder} holds no notebooks. Name a .ipynb file.");
        return
        [
            .. names.Select(name =>
                name.EndsWith(".ipynb", StringComparison.Ordinal) && File.Exists(name)
                    ? Path.GetFullPath(name)
                    : all.Find(path => Path.GetFileNameWithoutExtension(path) == Path.GetFileNameWithoutExtension(name))
                        ?? throw new InputException(
                            $"There is no notebook {Quote(name)}. Choose from: {string.Join(", ", all.Select(Path.GetFileNameWithoutExtension))}."
                        )
            ),
        ];
    }

    /// <summary>Writes the executed notebook and its HTML into <paramref name="output"/>. Returns the first cell's error, or null.</summary>
    public static string? Run(string notebook, string output, Dictionary<string, string?> environment)
    {
        var nbconvert = Nbconvert ?? throw new InvalidOperationException($"jupyter-nbconvert was not found. {Advice}");
        var jupyterData = Path.Combine(Installation.Cache, "jupyter");
        Kernel.Register(jupyterData);
        environment = new(environment) { ["JUPYTER_PATH"] = jupyterData };
        // Through a file, because the kernel writes to nbconvert's standard output too.
        string Convert(params string[] arguments)
        {
            var scratch = Directory.CreateTempSubdirectory("emglab").FullName;
            try
            {
                var (exit, _, errors) = Installation.Run(
                    nbconvert,
                    ["--output-dir", scratch, .. arguments],
                    environment
                );
                if (exit != 0)
                    throw new InvalidOperationException(
                        $"{notebook} could not be run: {string.Join('\n', errors.TrimEnd().Split('\n').TakeLast(8))}"
                    );
                return File.ReadAllText(Directory.GetFiles(scratch).Single());
            }
            finally
            {
                Directory.Delete(scratch, recursive: true);
            }
        }

        // Errors are allowed so that the notebook is written either way, with the failing cell to look at.
        var copy = Path.Combine(output, Path.GetFileName(notebook));
        var executed = JsonNode.Parse(
            Convert(
                "--to",
                "notebook",
                "--execute",
                "--allow-errors",
                "--ExecutePreprocessor.timeout=-1",
                "--ExecutePreprocessor.startup_timeout=300",
                $"--ExecutePreprocessor.kernel_name=emglab-{(File.ReadAllText(notebook).Contains("\"F#\"", StringComparison.Ordinal) ? "fsharp" : "csharp")}",
                notebook
            )
        )!;
        var cells = executed["cells"]!.AsArray();
        MoveLinks(cells, Path.GetRelativePath(output, Path.GetDirectoryName(notebook)!));
        AtomicFile.Write(copy, executed.ToJsonString());
        AtomicFile.Write(Path.ChangeExtension(copy, "html"), Convert("--to", "html", copy));
        return cells
            .Index()
            .SelectMany(cell =>
                (cell.Item!["outputs"]?.AsArray() ?? [])
                    .Where(o => (string?)o!["output_type"] == "error")
                    .Select(o => $"cell {cell.Index + 1}: {o!["evalue"]}")
            )
            .FirstOrDefault();
    }

    // The copy lies in another folder, from which the prose must still find the recorded charts.
    private static void MoveLinks(JsonArray cells, string wayBack)
    {
        var prefix = string.Join('/', wayBack.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        foreach (var cell in cells.Where(cell => (string?)cell!["cell_type"] == "markdown"))
        {
            var prose = cell!["source"] is JsonArray lines
                ? string.Concat(lines.Select(line => (string?)line))
                : (string)cell["source"]!;
            cell["source"] = prose.Replace("](../", $"]({prefix}/../", StringComparison.Ordinal);
        }
    }
}
