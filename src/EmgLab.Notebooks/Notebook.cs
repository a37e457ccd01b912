using EmgLab.Figures;
using EmgLab.Networks;
using EmgLab.Papers;
using Microsoft.DotNet.Interactive.Formatting;

namespace EmgLab.Notebooks;

/// <summary>Sets a .NET Interactive kernel up for EmgLab, and holds the settings that the notebooks share.</summary>
public static class Notebook
{
    private const int MostRows = 30;

    /// <summary>From <c>EMGLAB_SCALE</c>; quick by default.</summary>
    public static Scale Scale => Setting("EMGLAB_SCALE", Scale.Quick);

    /// <summary>Where notebooks save figures and checkpoints: <c>EMGLAB_OUT</c>, or <c>out</c> beside the notebook.</summary>
    public static string Out => Installation.Variable("EMGLAB_OUT") ?? "out";

    /// <summary>Seed and device from <c>EMGLAB_SEED</c> and <c>EMGLAB_DEVICE</c>, with checkpoints, so that running a cell again repeats no training.</summary>
    public static RunOptions Options =>
        new()
        {
            Seed =
                Installation.Variable("EMGLAB_SEED") is not { } seed ? 0
                : int.TryParse(seed, out var number) ? number
                : throw new InputException($"EMGLAB_SEED must be a whole number, not {Quote(seed)}."),
            Device = Setting("EMGLAB_DEVICE", Device.Auto),
            Checkpoints = Path.Combine(Out, "checkpoints"),
        };

    /// <summary>Opens <c>EMGLAB_DATA</c>, with <c>EMGLAB_RATE</c>, <c>EMGLAB_UNIT</c> and <c>EMGLAB_CHANNEL</c> if set; without it, simulates a cohort.</summary>
    public static Cohort OpenData() =>
        Installation.Variable("EMGLAB_DATA") is not { } path
            ? Cohort.Simulate()
            : Cohort.Open(
                path,
                new()
                {
                    RateHz =
                        Installation.Variable("EMGLAB_RATE") is not { } rate ? null
                        : TryNumber(rate, out var hz) ? hz
                        : double.NaN,
                    Unit = Installation.Variable("EMGLAB_UNIT"),
                    Channel = Installation.Variable("EMGLAB_CHANNEL"),
                }
            );

    /// <summary>Loads Torch, shows our types as tables and charts, and sends progress and interrupts through the kernel.</summary>
    public static void Start()
    {
        Backend.Load();
        Feedback.Default = new KernelFeedback();
        Show<Table>(table => table.ToHtml());
        Show<Exhibit>(exhibit => exhibit.ToHtml());
        Show<Cohort>(cohort => cohort.Summary().ToHtml());
        Show<Window>(window => window.Plot().ToHtml());
        Show<Recording>(recording =>
            Describe(recording).ToHtml() + new Window(recording, 0, recording.Length).Plot().ToHtml()
        );
        Show<WindowSet>(windows => Describe(windows).ToHtml());
        Show<ExperimentResult>(result => ResultFigures.MetricsTable([result]).ToHtml());
        Show<Study>(study => study.AccuracyTable().ToHtml() + study.AccuracyChart().ToHtml());
        Show<Recipe>(recipe => Summaries.deviations(recipe.Deviations).ToHtml());
        Show<Model>(model =>
            Table
                .Of("model", model.Name, ["Settings"], model.Settings.Split("; ").Select(part => new[] { part }))
                .ToHtml()
        );
        ShowMany<Display>(all =>
            string.Concat(all.Select(one => one is Table table ? table.ToHtml() : ((Exhibit)one).ToHtml()))
        );
        ShowMany<ExperimentResult>(results => results.AccuracyTable().ToHtml());
        ShowMany<Experiment>(plan =>
            Table
                .Of(
                    "plan",
                    "The experiments, not yet run.",
                    ["", "Experiment", "Model", "Split", "Windows"],
                    plan.Select((e, i) => new object[] { i, e.Name, e.Model.Name, e.Split, e.Windows.Count })
                )
                .ToHtml()
        );
        ShowMany<Verdict>(verdicts => Verdict.Tabulate([.. verdicts.Take(MostRows)]).ToHtml());
    }

    private static void Show<T>(Func<T, string> html) =>
        Formatter.Register<T>((value, writer) => writer.Write(html(value)), HtmlFormatter.MimeType);

    private static void ShowMany<T>(Func<IEnumerable<T>, string> html) => Show(html);

    private static Table Describe(Recording r) =>
        Table.Of(
            "recording",
            r.Id,
            ["Subject", "Diagnosis", "Muscle", "Age", "Level", "Rate (Hz)", "Seconds", "RMS (µV)", "Warnings"],
            [
                [
                    r.Subject,
                    r.Diagnosis,
                    r.Muscle,
                    (int?)r.Age,
                    r.Level,
                    r.SamplingRateHz,
                    r.Seconds,
                    r.RmsMicrovolts,
                    string.Join("; ", r.Warnings),
                ],
            ]
        );

    private static Table Describe(WindowSet windows) =>
        Table.Of(
            "windows",
            $"{windows}: {windows.Preprocessing}.",
            ["Class", "Subjects", "Recordings", "Windows"],
            windows
                .GroupBy(w => w.Recording.Diagnosis)
                .Select(own =>
                    new object?[]
                    {
                        own.Key,
                        own.DistinctBy(w => w.Recording.Person).Count(),
                        own.DistinctBy(w => w.Recording.Id).Count(),
                        own.Count(),
                    }
                )
        );

    private static T Setting<T>(string variable, T fallback)
        where T : struct, Enum =>
        Installation.Variable(variable) is not { } text ? fallback
        : Enum.TryParse<T>(text, ignoreCase: true, out var value) && Enum.IsDefined(value) ? value
        : throw new InputException(
            $"{variable} must be one of {string.Join(", ", Enum.GetValues<T>().Select(v => v.Lower()))}, not {Quote(text)}."
        );
}
