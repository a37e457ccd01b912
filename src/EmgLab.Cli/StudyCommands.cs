using EmgLab.Figures;
using EmgLab.Networks;
using EmgLab.Papers;

namespace EmgLab.Cli;

/// <summary>The commands that run recipes. Each builds its recipes and hands them to a runner: this process, or Slurm.</summary>
internal static class StudyCommands
{
    public delegate int Runner(ParseResult given, IReadOnlyList<Recipe> recipes);

    private static readonly Option<bool> Archive = new("--archive")
    {
        Description = "Write the form kept in paper/results: gzipped, SVG only, and no picture of a recording.",
    };
    private static readonly Option<string> Checkpoints = new("--checkpoints")
    {
        Description = "Keep checkpoints here, not under the results.",
        HelpName = "DIR",
    };
    private static readonly Option<int?> Folds = new("--folds")
    {
        Description = "Default: 5, or fewer for a class with fewer subjects.",
        HelpName = "N",
    };
    private static readonly Option<int> Repeats = new("--repeats")
    {
        Description = "Draw the folds and seeds afresh this many times.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    // What a Slurm job adds to the command line.
    private static readonly Option<int?> Task = new("--task") { Hidden = true };
    private static readonly Option<bool> Merge = new("--merge") { Hidden = true };

    private static Option[] Common => [.. Flags.Training, Flags.Out, Checkpoints, Archive, Task, Merge];

    public static Command Reproduce(Runner run)
    {
        var papers = new Argument<string[]>("PAPER")
        {
            Description = $"{string.Join(", ", Catalog.Papers().Select(paper => paper.Name))}. Default: all.",
        };
        return new Command("reproduce", "Run papers as published and on unseen subjects.") { papers }.With(
            Common,
            given =>
                run(
                    given,
                    given.GetValue(papers) is [_, ..] names
                        ?
                        [
                            .. names
                                .Select(name => Catalog.Paper(name, given.GetValue(Flags.Scale)))
                                .DistinctBy(paper => paper.Name),
                        ]
                        : Catalog.Papers(given.GetValue(Flags.Scale))
                )
        );
    }

    public static Command Evaluate(Runner run)
    {
        var (models, split) = (
            Models(required: true),
            Flags.Choice("--split", "What the folds keep together.", Level.Subject)
        );
        return new Command("evaluate", "Cross-validate models on a cohort, on identical folds.").With(
            [models, split, Folds, Repeats, .. Common],
            given =>
                run(
                    given,
                    [
                        new Evaluation(
                            Methods(given, given.GetRequiredValue(models)),
                            given.GetValue(split),
                            given.GetValue(Folds),
                            given.GetValue(Repeats),
                            given.GetValue(Flags.Scale)
                        ),
                    ]
                )
        );
    }

    public static Command Audit(Runner run)
    {
        var models = Models(required: false);
        var other = new Option<string>("--other")
        {
            Description = "Another hospital's recordings, to train on one and test on the other.",
            HelpName = "PATH",
        };
        var splits = new Option<string>("--splits")
        {
            Description = "A split of your own to check for leaks: a CSV with recording and part.",
            HelpName = "FILE",
        };
        return new Command(
            "audit",
            "Measure leaks, confounds and what survives unseen patients. Default models: band-logistic and knn."
        ).With([models, Folds, other, splits, .. Common], given => run(
                given,
                [
                    new Audit(
                        Methods(given, given.GetValue(models) is [_, ..] names ? names : ["band-logistic", "knn"]),
                        given.GetValue(Flags.Scale)
                    )
                    {
                        Folds = given.GetValue(Folds),
                        Other = given.GetValue(other) is { } path ? Cohort.Open(path, given.ReadOptions()) : null,
                        SplitFile = given.GetValue(splits),
                    },
                ]
            ));
    }

    public static int RunHere(ParseResult given, IReadOnlyList<Recipe> recipes)
    {
        Backend.Resolve(given.GetValue(Flags.Device));
        var (cohort, exit) = (given.Cohort(), Shell.Success);
        if (given.GetValue(Task) is { } task)
        {
            (
                Jobs(given, recipes, cohort, given.GetValue(Flags.Device)).ElementAtOrDefault(task)
                ?? throw new InputException($"This run has no fold number {task}.")
            ).Run();
            return exit;
        }
        if (
            given.GetValue(Merge)
            && Jobs(given, recipes, cohort, given.GetValue(Flags.Device)).Where(job => !job.IsFinished).ToList()
                is [_, ..] missing
        )
            return Shell.Complain(
                $"{Count(missing.Count, "fold")} did not finish, the first being {missing[0].Title}. Submit again to run only those.",
                Shell.Failure
            );
        foreach (var recipe in recipes)
        {
            try
            {
                var folder = Path.Combine(Flags.Folder(given.GetValue(Flags.Out)!), recipe.Name);
                var study = recipe.Run(cohort, OptionsFor(given, recipe));
                var page = study.Publish(folder, given.GetValue(Archive));
                Console.WriteLine(study.Title);
                Shell.Print(study.AccuracyTable());
                foreach (
                    var table in recipe is Papers.Audit or Evaluation
                        ? study.Tables.Where(table => table.Name != "controls")
                        : []
                )
                    Shell.Print(Summaries.stamped(study.Stamp, table));
                Console.WriteLine($"Figures and tables: {page}\n");
            }
            catch (InputException error)
            {
                // One paper that does not fit the data is no reason to withhold the others.
                exit = Shell.Complain(
                    $"{recipe.Name} on {given.DataPath() ?? "the simulated cohort"}: {error.Message}",
                    Shell.BadInput
                );
            }
        }
        return exit;
    }

    /// <summary>Every fold of a run, in an order that each process works out alike.</summary>
    public static List<FoldJob> Jobs(ParseResult given, IReadOnlyList<Recipe> recipes, Cohort cohort, Device device) =>
        [
            .. recipes.SelectMany(recipe =>
                recipe
                    .Plan(cohort, given.GetValue(Flags.Seed))
                    .SelectMany(experiment => experiment.Jobs(OptionsFor(given, recipe) with { Device = device }))
            ),
        ];

    private static RunOptions OptionsFor(ParseResult given, Recipe recipe) =>
        given.RunOptions(
            Path.Combine(given.GetValue(Checkpoints) ?? given.GetValue(Flags.Out)!, recipe.Name, "checkpoints")
        );

    private static Option<string[]> Models(bool required) =>
        new("--model")
        {
            Description = $"{string.Join(", ", Catalog.Methods())}. Repeat it to compare several.",
            HelpName = "NAME",
            Required = required,
        };

    private static List<Method> Methods(ParseResult given, IEnumerable<string> names) =>
        [.. names.Select(name => Catalog.Method(name, given.GetValue(Flags.Scale))).DistinctBy(method => method.Name)];
}
