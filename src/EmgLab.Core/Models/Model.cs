namespace EmgLab;

public enum Device
{
    Auto,
    Cpu,
    Cuda,
}

/// <summary>An untrained method. It holds settings only, so one instance serves every fold.</summary>
public abstract class Model
{
    public abstract string Name { get; }

    /// <summary>Everything that affects the result, in words. Stored with results, and part of every checkpoint's key.</summary>
    public abstract string Settings { get; }

    /// <summary>The share of the training side to hold out for stopping and scheduling.</summary>
    public virtual double ValidationShare => 0;

    /// <summary>True only for a model that reproduces a paper's choice of checkpoint on the test fold.</summary>
    internal virtual bool PeeksAtTest => false;

    public abstract TrainedModel Fit(TrainingTask task);

    /// <summary>Reads what <see cref="TrainedModel.Save"/> wrote.</summary>
    public abstract TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device);

    internal virtual string Fingerprint(WindowSet windows, Device device) => Settings + UserCode.Stamp(this);

    /// <summary>A measured guess at one fold's cost, where the model can make one.</summary>
    internal virtual Cost? Estimate(Fold fold, Device device) => null;
}

/// <summary>Time and peak memory, beyond the recordings themselves.</summary>
internal sealed record Cost(double Seconds, double Bytes);

/// <summary>All that a model may learn from. The test side is not in it.</summary>
public sealed record TrainingTask(WindowSet Train, WindowSet Validation, int Seed = 0, Device Device = Device.Auto)
{
    public IReadOnlyList<Diagnosis> Classes => Train.Classes;

    /// <summary>A folder of this fold's own for resuming, or null.</summary>
    public string? Checkpoints { get; init; }

    internal string Title { get; init; } = "training";

    /// <summary>Set only for a model that declares <see cref="Model.PeeksAtTest"/>.</summary>
    internal WindowSet? Peek { get; init; }
}

/// <summary>Losses and accuracies at one point of training; NaN where there was no validation set.</summary>
public sealed record Epoch(
    double Number,
    double Loss,
    double Accuracy,
    double ValidationLoss,
    double ValidationAccuracy,
    double LearningRate
);

/// <summary>A fitted model.</summary>
public abstract class TrainedModel(IReadOnlyList<Diagnosis> classes) : IDisposable
{
    public IReadOnlyList<Diagnosis> Classes { get; } = classes;

    public virtual IReadOnlyList<Epoch> History => [];

    /// <summary>For each window, a probability for each of <see cref="Classes"/>.</summary>
    public abstract double[][] Predict(WindowSet windows);

    /// <summary>Writes the fitted numbers, never code.</summary>
    public abstract void Save(Stream state);

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    internal byte[] ToBytes()
    {
        using var state = new MemoryStream();
        Save(state);
        return state.ToArray();
    }

    /// <summary>The model's answers, followed by any other ways of reading the same training run.</summary>
    internal virtual IEnumerable<Reading> Read(WindowSet test) => [new("", Predict(test))];

    protected virtual void Dispose(bool disposing) { }
}

/// <summary>Answers for a test set. <c>Suffix</c> extends the model's name; <c>Finest</c> is the finest level at which they differ.</summary>
internal sealed record Reading(string Suffix, double[][] Probabilities, Level Finest = Level.Window);
