namespace EmgLab.Notebooks;

/// <summary>A private copy of the pinned .NET Interactive kernel, and its Jupyter registration.</summary>
internal static class Kernel
{
    private const string Tool = "Microsoft.dotnet-interactive",
        Version = "1.0.712001",
        FSharpCore = "FSharp.Core.dll";

    // The kernel ignores an interrupt message, and exits on SIGINT. So it runs in a shell's background, where it is deaf to SIGINT,
    // and the shell passes an interrupt on as a signal that does nothing until KernelFeedback listens for it.
    private static readonly string[] Launcher =
    [
        "/bin/sh",
        "-c",
        """ "$@" & kernel=$!; trap 'kill -s WINCH $kernel' INT; trap 'kill $kernel' TERM HUP; while kill -0 $kernel 2>/dev/null; do wait $kernel; done """,
        "emglab-kernel",
    ];

    private static string Folder => Path.Combine(Installation.Cache, "kernel", Version);

    /// <summary>Jupyter's per-user data folder, where VS Code looks for kernels.</summary>
    public static string UserData =>
        Installation.Variable("JUPYTER_DATA_DIR")
        ?? Path.Combine(
            Installation.Variable("XDG_DATA_HOME")
                ?? Path.Combine(
                    Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                    OperatingSystem.IsMacOS() ? "Library" : ".local/share"
                ),
            "jupyter"
        );

    public static bool IsRegistered =>
        Program() is not null && File.Exists(Path.Combine(UserData, "kernels", "emglab-csharp", "kernel.json"));

    /// <summary>Installs the kernel if need be, and writes its C# and F# specifications under a Jupyter data folder.</summary>
    public static void Register(string jupyterData)
    {
        var dotnet = Installation.FindProgram("dotnet")
            ?? throw new InvalidOperationException("The dotnet command is not on PATH.");
        var program = Install(dotnet);
        foreach (var (language, title) in new[] { ("csharp", "C#"), ("fsharp", "F#") })
            AtomicFile.Write(
                Path.Combine(jupyterData, "kernels", $"emglab-{language}", "kernel.json"),
                Json.Write(
                    new Dictionary<string, object>
                    {
                        ["argv"] = (string[])
                            [
                                .. Launcher,
                                dotnet,
                                program,
                                "jupyter",
                                "--default-kernel",
                                language,
                                "--http-local-only",
                                "{connection_file}",
                            ],
                        ["display_name"] = $"EmgLab ({title})",
                        ["language"] = title,
                        ["interrupt_mode"] = "signal",
                        ["env"] = new Dictionary<string, string>
                        {
                            ["DOTNET_gcServer"] = "0",
                            ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
                            ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
                        },
                    },
                    indented: true
                )
            );
    }

    private static string Install(string dotnet)
    {
        using var exclusive = FolderLock.Take(Folder);
        if (Program() is null)
        {
            Feedback.Current.Inform($"Installing the notebook kernel into {Folder}");
            var (exit, output, errors) = Installation.Run(
                dotnet,
                ["tool", "install", Tool, "--version", Version, "--tool-path", Folder]
            );
            if (exit != 0)
                throw new InvalidOperationException($"The kernel could not be installed: {errors}{output}");
        }
        var program = Program()!;
        // The kernel ships an FSharp.Core that is too old for Plotly.NET and Deedle.
        var (ours, its) = (
            Path.Combine(AppContext.BaseDirectory, FSharpCore),
            Path.Combine(Path.GetDirectoryName(program)!, FSharpCore)
        );
        if (Digest.OfFile(ours) != Digest.OfFile(its))
            AtomicFile.Write(its, File.ReadAllBytes(ours));
        return program;
    }

    private static string? Program() =>
        Path.Combine(Folder, ".store", Tool.ToLowerInvariant()) is var store && Directory.Exists(store)
            ? Directory
                .EnumerateFiles(store, "Microsoft.DotNet.Interactive.App.dll", SearchOption.AllDirectories)
                .FirstOrDefault()
            : null;
}
