using System.CommandLine.Parsing;
using EmgLab.Papers;

namespace EmgLab.Cli;

/// <summary>Turns reproduce, evaluate or audit into a job array. Every task runs the same command line, for one fold.</summary>
internal static class SlurmCommand
{
    private static readonly Option<string> Partition = new("--partition")
    {
        Description = "Slurm partition.",
        HelpName = "NAME",
        Recursive = true,
    };
    private static readonly Option<int> Gpus = new("--gpus")
    {
        Description = "GPUs a task; more than 0 trains on CUDA.",
        HelpName = "N",
        Recursive = true,
    };
    private static readonly Option<string> Time = new("--time")
    {
        Description = "Time limit of a task, as sbatch takes it.",
        HelpName = "LIMIT",
        Recursive = true,
    };
    private static readonly Option<string> Memory = new("--mem", "--memory")
    {
        Description = "Memory of a task, such as 16G.",
        HelpName = "SIZE",
        Recursive = true,
    };
    private static readonly Option<int> Cpus = new("--cpus")
    {
        Description = "Threads a task.",
        HelpName = "N",
        DefaultValueFactory = _ => 2,
        Recursive = true,
    };
    private static readonly Option<bool> DryRun = new("--dry-run")
    {
        Description = "Write the scripts and print the sbatch commands.",
        Recursive = true,
    };

    public static Command Create() =>
        new("slurm", "Run reproduce, evaluate or audit as a job array. Submitting again runs only what is missing.")
        {
            Partition,
            Gpus,
            Time,
            Memory,
            Cpus,
            DryRun,
            StudyCommands.Reproduce(Submit),
            StudyCommands.Evaluate(Submit),
            StudyCommands.Audit(Submit),
        };

    private static int Submit(ParseResult given, IReadOnlyList<Recipe> recipes)
    {
        var slurm = new Slurm(
            given.GetValue(Partition),
            given.GetValue(Gpus),
            given.GetValue(Time),
            given.GetValue(Memory),
            given.GetValue(Cpus)
        );
        if (slurm.Cpus < 1 || slurm.Gpus < 0)
            throw new InputException("--cpus must be at least 1, and --gpus at least 0.");
        // The login node's hardware says nothing about the compute nodes'.
        var device =
            given.GetValue(Flags.Device) is not Device.Auto and var named ? named
            : slurm.Gpus > 0 ? Device.Cuda
            : Device.Cpu;
        var jobs = StudyCommands.Jobs(given, recipes, given.Cohort(), device);
        var missing = Enumerable.Range(0, jobs.Count).Where(i => !jobs[i].IsFinished).ToList();
        var folder = Flags.Folder(Path.Combine(given.GetValue(Flags.Out)!, "slurm"));
        var submissions = slurm.Prepare(
            folder,
            [.. Program(), .. Arguments(given), $"{Flags.Device.Name}={device.Lower()}"],
            missing
        );
        Console.WriteLine($"{missing.Count} of {Count(jobs.Count, "fold")} to run. Scripts and logs: {folder}");
        if (given.GetValue(DryRun))
        {
            foreach (var submission in submissions)
                Console.WriteLine($"sbatch {string.Join(' ', submission.Select(Slurm.Word))}");
            return Shell.Success;
        }
        var ids = Slurm.Submit(submissions);
        if (ids.Count > 1)
            Console.WriteLine($"Folds: job {ids[0]}");
        Console.WriteLine($"Merge: job {ids[^1]}");
        return Shell.Success;
    }

    private static string[] Program() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(SlurmCommand).Assembly.Location]
            : [Environment.ProcessPath!];

    // What was typed after "slurm", less Slurm's own options, with the data named even when it came from the environment.
    private static IEnumerable<string> Arguments(ParseResult given) =>
        [
            given.CommandResult.Command.Name,
            .. given.CommandResult.Children.SelectMany(child =>
                child switch
                {
                    ArgumentResult argument => argument.Tokens.Select(token => token.Value),
                    OptionResult { Implicit: false, Option: { Recursive: false } option } result
                        when option != Flags.Device && option != Flags.Data => result
                        .Tokens.Select(token => $"{option.Name}={token.Value}")
                        .DefaultIfEmpty(option.Name),
                    _ => [],
                }
            ),
            .. given.DataPath() is { } data ? [$"{Flags.Data.Name}={data}"] : Array.Empty<string>(),
        ];
}
