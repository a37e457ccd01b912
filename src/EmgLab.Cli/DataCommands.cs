namespace EmgLab.Cli;

/// <summary>Looking at recordings, and getting the public ones.</summary>
internal static class DataCommands
{
    public static Command Inspect()
    {
        var path = new Argument<string>("PATH") { Description = "A recording, folder, zip archive or cohort sheet." };
        return new Command("inspect", "List recordings with their labels, rate, size and warnings.") { path }.With(
            [Flags.Json, .. Flags.Reading],
            given =>
            {
                var cohort = Cohort.Open(given.GetRequiredValue(path), given.ReadOptions());
                var conflicts = Conflicts.In(cohort);
                foreach (var conflict in conflicts)
                    Feedback.Current.Warn(conflict.Message);
                var rows = cohort.MapParallel(r => new
                {
                    r.Name,
                    r.Subject,
                    r.Diagnosis,
                    r.Muscle,
                    r.Age,
                    r.Level,
                    r.Channel,
                    r.SamplingRateHz,
                    Samples = r.Length,
                    r.InvalidSamples,
                    r.RmsMicrovolts,
                    Warnings = r
                        .Warnings.Concat(
                            conflicts
                                .Where(conflict => conflict.Recordings.Contains(r.Id))
                                .Select(conflict => conflict.Message)
                        )
                        .ToList(),
                });
                if (given.GetValue(Flags.Json))
                    Shell.PrintJson(rows);
                else
                    Shell.Print(
                        Table.Of(
                            "recordings",
                            $"{cohort}.",
                            [
                                "Recording",
                                "Subject",
                                "Diagnosis",
                                "Muscle",
                                "Age",
                                "Level",
                                "Hz",
                                "Samples",
                                "RMS (uV)",
                                "Warnings",
                            ],
                            cohort.Zip(rows, (r, row) =>
                                new object?[]
                                {
                                    r.Id,
                                    r.Subject,
                                    r.Diagnosis,
                                    r.Muscle,
                                    Invariant($"{r.Age}"),
                                    r.Level,
                                    Invariant($"{r.SamplingRateHz:0.###}"),
                                    r.Length,
                                    r.RmsMicrovolts,
                                    string.Join("; ", row.Warnings),
                                }
                            )
                        )
                    );
                return Shell.Success;
            }
        );
    }

    public static Command Data() => new("data", "Download or check a public data set.") { Fetch(), Verify() };

    private static Command Fetch()
    {
        var name = new Argument<string>("SET").AcceptOnlyFromAmong("n2001");
        var folder = new Option<string>("--out")
        {
            Description = "The folder to fill.",
            HelpName = "DIR",
            DefaultValueFactory = _ => Path.Combine("data", "n2001"),
        };
        var source = new Option<string>("--url")
        {
            Description = "The address that lists the records, for a mirror.",
            HelpName = "URL",
            DefaultValueFactory = _ => N2001Fetcher.Home,
        };
        var all = new Option<bool>("--all")
        {
            Description = "Every record listed, not only the 475 biceps recordings of the manifest.",
        };
        return new Command("fetch", "Download EMGLAB N2001; run it again to resume.") { name }.With(
            [folder, source, all],
            given =>
            {
                if (
                    !Uri.TryCreate(given.GetValue(source)!.TrimEnd('/') + "/", UriKind.Absolute, out var address)
                    || address.Scheme is not ("http" or "https")
                )
                    throw new InputException("--url must be an http or https address.");
                using var downloader = new Downloader();
                var outcome = new N2001Fetcher(address, Manifest.Of("n2001"), downloader).Fetch(
                    Flags.Folder(given.GetValue(folder)!),
                    given.GetValue(all)
                );
                if (outcome.Empty.Count > 0)
                    Feedback.Current.Warn($"Empty on the server, and skipped: {Some(outcome.Empty, 12)}.");
                Console.WriteLine(
                    $"{Count(outcome.Fetched, "record")} in {given.GetValue(folder)}; those in the manifest match their hashes."
                );
                return outcome.Failed.Count == 0
                    ? Shell.Success
                    : Shell.Complain(
                        $"{Count(outcome.Failed.Count, "record")} failed:\n  {string.Join("\n  ", outcome.Failed)}",
                        Shell.BadInput
                    );
            }
        );
    }

    private static Command Verify()
    {
        var path = new Argument<string?>("PATH")
        {
            Description = "A folder or zip archive. Default: --data.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        return new Command("verify", "Check a folder against the manifest's sizes and hashes.") { path }.With(
            [Flags.Data],
            given =>
            {
                var found = Manifest.Verify(
                    given.GetValue(path)
                        ?? given.DataPath()
                        ?? throw new InputException("Name the folder to verify, or set EMGLAB_DATA.")
                );
                Console.WriteLine(
                    $"{found.DataSet}: {found.Sound} sound, {found.Damaged.Count} damaged, {found.Missing.Count} missing, {found.Unknown} not in the manifest."
                );
                string[] faults =
                [
                    .. found.Damaged,
                    .. found.Missing.Count > 0 ? [$"missing: {Some(found.Missing, 20)}"] : Array.Empty<string>(),
                ];
                return faults.Length == 0 ? Shell.Success : Shell.Complain(string.Join("\n  ", faults), Shell.BadInput);
            }
        );
    }
}
