namespace EmgLab.Papers;

/// <summary>A model together with the preprocessing that it expects.</summary>
public sealed class Method
{
    private readonly Func<Cohort, WindowSet> windows;
    private readonly Lazy<Model> model;

    /// <param name="model">Called on first use, so that listing methods loads no network code.</param>
    public Method(string name, Func<Cohort, WindowSet> windows, Func<Model> model) =>
        (Name, this.windows, this.model) = (name, windows, new(model));

    public string Name { get; }
    public Model Model => model.Value;

    /// <summary>What any result of this model must say about it.</summary>
    internal IReadOnlyList<Deviation> Caveats { get; init; } = [];

    /// <summary>Filters, resamples and cuts a cohort as this model needs.</summary>
    public WindowSet Windows(Cohort cohort) => windows(cohort);

    public override string ToString() => Name;
}
