namespace EmgLab.Tests;

/// <summary>A temporary folder with short ways to make a signal and to open what a test wrote.</summary>
public abstract class ReadingWorkspace : Workspace
{
    private protected Listener Listener { get; } = new();

    /// <summary>All warnings so far, a line each.</summary>
    protected string Said => string.Join('\n', Listener.Heard);

    /// <summary>Whole microvolts of seeded noise.</summary>
    protected static double[] Wave(int seed, int length = 200)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(-300, 300))];
    }

    protected static double[] Ramp(double step, int length = 200) =>
        [.. Enumerable.Range(0, length).Select(i => i * step)];

    protected static double[] Times(double factor, double[] values) => Array.ConvertAll(values, v => v * factor);

    protected Cohort Open(string path, ReadOptions? options = null) => Listener.While(() => Cohort.Open(path, options));

    protected Cohort OpenMat(Dictionary<string, object> variables, ReadOptions? options = null) =>
        Open(Write("lab.mat", MatFile.Of(variables)), options);

    /// <summary>Text files that state rate and unit, each with other samples.</summary>
    protected void WriteSignals(params string[] names)
    {
        foreach (var (seed, name) in names.Index())
        {
            Write(name, "# rate: 1000 Hz\n# unit: uV\n" + string.Join('\n', Wave(seed).Select(value => (int)value)));
        }
    }
}
