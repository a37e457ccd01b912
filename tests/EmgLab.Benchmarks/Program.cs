using System.CommandLine;
using EmgLab;
using EmgLab.Benchmarks;
using EmgLab.Cli;

if (args is ["--worker", var work, var folder])
    return Workers.Run(work, folder);

var only = new Option<string>("--only") { Description = "Only rows whose work contains this text.", HelpName = "TEXT" };
var most = new Option<int>("--recordings")
{
    Description = "Use at most this many recordings.",
    HelpName = "N",
    DefaultValueFactory = _ => 475,
};
var scaling = new Option<bool>("--scaling")
{
    Description = "Instead, compare a simulated cohort with one ten times as large.",
};
return Shell.Run(
    args is [] ? ["--recordings=475"] : args,
    new Command("emglab-bench", "Measures EmgLab beside the usual tools, and checks that the answers agree.").With(
        [Flags.Data, Flags.Json, only, most, scaling],
        given =>
        {
            using var bench = new Bench(given.DataPath(), given.GetValue(most));
            var rows = bench.Run(given.GetValue(scaling), given.GetValue(only) ?? "");
            if (given.GetValue(Flags.Json))
                Shell.PrintJson(rows);
            else
                Shell.Print(
                    Table.Of(
                        "bench",
                        $"Median seconds on {Count(Environment.ProcessorCount, "core")} of {Processor.Name}; peak memory of each process.{(rows[0].Simulated ? " Simulated data." : "")}",
                        [
                            "Work",
                            "Baseline",
                            "Ours (s)",
                            "Baseline (s)",
                            "Ratio",
                            "Ours (MB)",
                            "Baseline (MB)",
                            "Disagreement",
                        ],
                        rows.Select(r =>
                            new object[]
                            {
                                r.Work,
                                r.Baseline,
                                Invariant($"{r.Seconds:0.000}"),
                                Invariant($"{r.BaselineSeconds:0.000}"),
                                r.Ratio,
                                r.PeakMegabytes,
                                r.BaselinePeakMegabytes,
                                double.IsNaN(r.Disagreement) ? "" : Invariant($"{r.Disagreement:0.0e0}"),
                            }
                        )
                    )
                );
            return rows.All(r => r.Agrees)
                ? Shell.Success
                : Shell.Complain(
                    $"The answers differ: {Some(rows.Where(r => !r.Agrees).Select(r => r.Work))}",
                    Shell.Failure
                );
        }
    )
);
