namespace EmgLab.Papers;

/// <summary>Writes and submits a job array, and a job that follows it. Slurm does all the scheduling.</summary>
internal sealed record Slurm(string? Partition, int Gpus, string? Time, string? Memory, int Cpus)
{
    /// <summary>One word for a POSIX shell, whatever it holds.</summary>
    public static string Word(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Returns the two sbatch command lines, or only the merge's when no task is left. <paramref name="command"/> gets --task or --merge added.</summary>
    public List<string[]> Prepare(string folder, IReadOnlyList<string> command, IReadOnlyList<int> tasks)
    {
        // Slurm reads % and \ in a log's path as patterns.
        if (folder.Contains('\\'))
            throw new InputException(
                $"{folder}: Slurm cannot write logs to a path with a backslash; choose another --out."
            );
        string[] Job(string name, string log, string ending, params string[] options)
        {
            var script = Path.Combine(folder, $"{name}.sh");
            AtomicFile.Write(
                script,
                Invariant(
                    $"""
                    #!/bin/bash
                    export OMP_NUM_THREADS={Cpus} DOTNET_PROCESSOR_COUNT={Cpus}
                    folds=({string.Join(' ', tasks)})
                    cd {Word(Environment.CurrentDirectory)} || exit
                    exec {string.Join(' ', command.Select(Word))} {ending}

                    """
                )
            );
            (string Name, string? Value)[] shared =
            [
                ("partition", Partition),
                ("time", Time),
                ("mem", Memory),
                ("gres", Gpus > 0 ? Invariant($"gpu:{Gpus}") : null),
            ];
            return
            [
                "--parsable",
                $"--job-name=emglab-{name}",
                Invariant($"--cpus-per-task={Cpus}"),
                $"--output={Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), log)}",
                .. shared.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}"),
                .. options,
                script,
            ];
        }
        var merge = Job("merge", "merge-%j.log", "--merge");
        return tasks.Count == 0
            ? [merge]
            :
            [
                Job(
                    "folds",
                    "fold-%A-%a.log",
                    "--task \"${folds[$SLURM_ARRAY_TASK_ID]}\"",
                    Invariant($"--array=0-{tasks.Count - 1}")
                ),
                merge,
            ];
    }

    /// <summary>Submits each job to run after the one before, however that ends, and returns their ids.</summary>
    public static List<string> Submit(IEnumerable<string[]> jobs)
    {
        var sbatch = Installation.FindProgram("sbatch")
            ?? throw new InputException(
                "sbatch was not found. Run this on a cluster's login node, or add --dry-run to only write the scripts."
            );
        var ids = new List<string>();
        foreach (var job in jobs)
        {
            var (exit, output, errors) = Installation.Run(
                sbatch,
                ids.Count == 0 ? job : [$"--dependency=afterany:{ids[^1]}", .. job]
            );
            if (exit != 0)
                throw new InputException(
                    $"Slurm refused the job: {errors.Trim()}{(ids.Count > 0 ? $" The folds are submitted as job {ids[0]}." : "")}"
                );
            ids.Add(output.Trim().Split(';')[0]);
        }
        return ids;
    }
}
