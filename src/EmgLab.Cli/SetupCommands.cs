using EmgLab.Notebooks;

namespace EmgLab.Cli;

/// <summary>Notebooks, and checking the installation.</summary>
internal static class SetupCommands
{
    /// <summary>The checkout, when the launcher started us; otherwise the working folder.</summary>
    public static string Checkout => Installation.Variable("EMGLAB_CHECKOUT") ?? Environment.CurrentDirectory;

    public static Command Notebooks() =>
        new("notebooks", "Run the notebooks, or register their kernel.")
        {
            RunNotebooks(),
            new Command("install", "Register the C# and F# kernels for VS Code and Jupyter.").With([], _ =>
            {
                Kernel.Register(Kernel.UserData);
                Console.WriteLine($"The kernels EmgLab (C#) and EmgLab (F#) are registered in {Kernel.UserData}.");
                return Shell.Success;
            }),
        };

    public static Command Doctor() =>
        new Command("doctor", "Check backend, device, kernel, browser and data.").With(
            [Flags.Data, .. Flags.Reading],
            given =>
            {
                foreach (var finding in EmgLab.Notebooks.Doctor.Examine(given.DataPath(), given.ReadOptions()))
                    Console.WriteLine(
                        $"{finding.Part, -8} {finding.State}{(finding.Fix is null ? "" : $"\n         fix: {finding.Fix}")}"
                    );
                return Shell.Success;
            }
        );

    /// <summary>Lists in the help a command that the launcher handles itself.</summary>
    public static Command InCheckoutOnly(string name, string description) =>
        new Command(name, description) { TreatUnmatchedTokensAsErrors = false }.With([], _ =>
            throw new InputException($"{name} needs the sources: run ./emglab {name} in a checkout.")
        );

    private static Command RunNotebooks()
    {
        var names = new Argument<string[]>("NAME")
        {
            Description = "Names of our notebooks, or paths of your own. Default: all of ours.",
        };
        return new Command("run", "Execute notebooks in the real kernel; fails when a cell does.") { names }.With(
            [Flags.Out, .. Flags.Training],
            given =>
            {
                var notebooks = NotebookRunner.Find(Path.Combine(Checkout, "notebooks"), given.GetValue(names) ?? []);
                var data = given.DataPath();
                if (data is not null)
                    _ = given.Cohort();
                var output = Flags.Folder(given.GetValue(Flags.Out)!);
                if (
                    notebooks.Any(notebook =>
                        Path.GetDirectoryName(notebook) == Path.TrimEndingDirectorySeparator(output)
                    )
                )
                    throw new InputException(
                        "--out must not be the notebooks' own folder: the executed copies would replace them."
                    );
                var exit = Shell.Success;
                foreach (var notebook in notebooks)
                {
                    var name = Path.GetFileNameWithoutExtension(notebook);
                    Feedback.Current.Inform($"Running {name}");
                    var error = NotebookRunner.Run(
                        notebook,
                        output,
                        new()
                        {
                            ["EMGLAB_DATA"] = data is null ? null : Path.GetFullPath(data),
                            ["EMGLAB_RATE"] = Invariant($"{given.GetValue(Flags.Rate)}"),
                            ["EMGLAB_UNIT"] = given.GetValue(Flags.Unit),
                            ["EMGLAB_CHANNEL"] = given.GetValue(Flags.Channel),
                            ["EMGLAB_OUT"] = Path.Combine(output, $"{name}-files"),
                            ["EMGLAB_SCALE"] = given.GetValue(Flags.Scale).Lower(),
                            ["EMGLAB_DEVICE"] = given.GetValue(Flags.Device).Lower(),
                            ["EMGLAB_SEED"] = Invariant($"{given.GetValue(Flags.Seed)}"),
                        }
                    );
                    if (error is null)
                        Console.WriteLine($"{name}: {Path.Combine(output, name)}.html");
                    else
                        exit = Shell.Complain($"{notebook} failed in {error}", Shell.Failure);
                }
                return exit;
            }
        );
    }
}
