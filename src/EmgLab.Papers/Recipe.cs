namespace EmgLab.Papers;

/// <summary>A study as data: which experiments to run, what was published, and where we differ. A new paper is one subclass.</summary>
public abstract class Recipe(Scale scale)
{
    public Scale Scale => scale;

    /// <summary>The name on the command line and of the output folder.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    /// <summary>Our assumptions, differences from the paper, and the savings at this scale.</summary>
    public virtual IEnumerable<Deviation> Deviations => [];

    public virtual IEnumerable<Claim> Published => [];

    /// <summary>The BibTeX entry of the paper, or null.</summary>
    public virtual string? Citation => null;

    /// <summary>The models that this paper adds to the <see cref="Catalog"/>.</summary>
    public virtual IEnumerable<Method> Methods => [];

    /// <summary>The experiments, not yet run.</summary>
    public IReadOnlyList<Experiment> Plan(Cohort cohort, int seed = 0) =>
        [.. Experiments(cohort, seed).Select(experiment => experiment with { Scale = Scale })];

    /// <summary>The paper's own tables and figures, beyond those that every result gets.</summary>
    public IEnumerable<Display> Illustrate(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) =>
        Illustrations(cohort, results, options).Select(display => display.Stamped(Stamps.For(cohort.Simulated, Scale)));

    /// <summary>Runs the whole plan. At full scale it first says how long that will take.</summary>
    public Study Run(Cohort cohort, RunOptions? options = null)
    {
        options ??= new();
        Backend.Resolve(options.Device);
        var plan = Plan(cohort, options.Seed);
        // Every split is checked before any training starts.
        var jobs = plan.Select(experiment => experiment.Jobs(options)).ToList();
        if (Scale == Scale.Full)
            Forecast.Announce(Name, jobs, options.Device);
        var study = Summarise(cohort, plan.Select(experiment => experiment.Run(options)), options);
        var displays = Illustrate(cohort, study.Results, options).ToList();
        return study with { Tables = [.. displays.OfType<Table>()], Exhibits = [.. displays.OfType<Exhibit>()] };
    }

    /// <summary>Sets finished experiments beside the published figures.</summary>
    public Study Summarise(Cohort cohort, IEnumerable<ExperimentResult> results, RunOptions? options = null)
    {
        options ??= new();
        var stamp = Stamps.For(cohort.Simulated, Scale);
        var all = results
            .SelectMany(result => result.OtherReadings.Prepend(result))
            .Select(result => result with { Stamp = stamp, OtherReadings = [] })
            .ToList();
        return new(Name, Title, Scale, options.Seed, new(cohort.Digest(), cohort.Count, cohort.Subjects.Count), all)
        {
            Device = Backend.Resolve(options.Device).Lower(),
            Simulated = cohort.Simulated,
            Deviations = [.. Deviations, .. DeviationsOn(cohort)],
            Published = cohort.Simulated ? [] : [.. Published],
        };
    }

    public override string ToString() => Title;

    /// <summary>What <see cref="Plan"/> returns, before it is marked with the scale.</summary>
    protected abstract IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed);

    /// <summary>What <see cref="Illustrate"/> returns, before it is stamped.</summary>
    protected virtual IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    ) => [];

    /// <summary>Deviations that depend on the data.</summary>
    protected virtual IEnumerable<Deviation> DeviationsOn(Cohort cohort) => [];

    /// <summary>The value for this recipe's scale.</summary>
    protected T Pick<T>(T quick, T reduced, T full) =>
        Scale switch
        {
            Scale.Quick => quick,
            Scale.Reduced => reduced,
            _ => full,
        };

    /// <summary>The savings, which apply below full scale only.</summary>
    protected IEnumerable<Deviation> Reductions(params FormattableString[] savings) =>
        Scale == Scale.Full ? [] : savings.Select(saving => new Deviation(Reduction, Invariant(saving)));

    /// <summary>A fixed number of updates under a one-cycle schedule: a plateau schedule would never trigger in so short a run.</summary>
    private protected static TrainingOptions Shortened(TrainingOptions published, int updates, double learningRate) =>
        published with
        {
            Updates = updates,
            EvaluateEvery = (updates + 7) / 8,
            LearningRate = learningRate,
            OneCycle = true,
            PlateauPatience = null,
            StopPatience = null,
            ValidationWindows = Math.Clamp(updates / 4, 16, 120),
        };
}
