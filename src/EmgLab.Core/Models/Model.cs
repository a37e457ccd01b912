namespace EmgLab;

/// <summary>An untrained method. It holds settings only, so one instance serves every fold.</summary>
public abstract class Model
{
    /// <summary>What results, charts and saved files call it. Any text will do.</summary>
    public abstract string Name { get; }

    /// <summary>Everything that affects the result, in words. Stored with results and with a saved model.</summary>
    public abstract string Settings { get; }

    /// <summary>The share of the training side to hold out for stopping and scheduling; none by default.</summary>
    public virtual double ValidationShare => 0;

    /// <summary>True only for a model that reproduces a paper's choice of checkpoint on the test fold.</summary>
    internal virtual bool PeeksAtTest => false;

    /// <summary>The models that an ensemble, a vote or another wrapper holds.</summary>
    internal virtual IEnumerable<Model> Members => [];

    /// <summary>This model and those inside it, to any depth.</summary>
    internal IEnumerable<Model> WithAllMembers => Members.SelectMany(member => member.WithAllMembers).Prepend(this);

    /// <summary>
    /// Part of a checkpoint's key. When a change to our code alters what the same settings compute, give the kinds of
    /// model that it affects a higher number than any has so far. Raise it here when the change affects all.
    /// </summary>
    internal virtual int Revision => 1;

    /// <summary>The pieces that a researcher wrote, whose settings in words cannot be relied on.</summary>
    internal virtual IEnumerable<UserDefinedPart> UserDefinedParts =>
        [UserDefinedPart.Code($"the model {Quote(Name)}", this)];

    /// <summary>
    /// Learns from the task's training windows, and from nothing else. The caller disposes the result.
    /// </summary>
    public abstract TrainedModel Fit(TrainingTask task);

    /// <summary>Reads what <see cref="TrainedModel.Save"/> wrote.</summary>
    public abstract TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device);

    /// <summary>How a saved file describes this model.</summary>
    internal virtual JsonDefinition Define() => JsonDefinition.OfUserDefined(Name, Settings);

    /// <summary>The earlier design of this name, if a file holds one that a release used; otherwise this model.</summary>
    internal virtual Model DesignStoredAs(JsonDefinition stored) => this;

    /// <summary>The settings' part of a checkpoint's key. <see cref="UserDefinedParts"/> give the rest.</summary>
    internal virtual string Fingerprint(WindowSet windows, Device device) => Settings + UserCode.Mark(this);

    /// <summary>A measured guess at the cost of training and testing once, where the model can make one.</summary>
    internal virtual TrainingCost? Estimate(TrainingTask task, WindowSet test) => null;
}

/// <summary>Time and peak memory, beyond the recordings themselves.</summary>
/// <param name="Seconds">Without early stopping.</param>
/// <param name="Bytes">At the peak.</param>
/// <param name="LeastSeconds">With the earliest stop that its patience allows.</param>
internal sealed record TrainingCost(double Seconds, double Bytes, double LeastSeconds);
