namespace EmgLab;

/// <summary>All that a model may learn from. The test side is not in it.</summary>
/// <param name="Train">The windows to fit on.</param>
/// <param name="Validation">Windows for stopping and scheduling; empty unless the model asks for a share.</param>
/// <param name="Seed">For every random draw, so that the same task gives the same model.</param>
/// <param name="Device">Where a network trains.</param>
public sealed record TrainingTask(WindowSet Train, WindowSet Validation, int Seed = 0, Device Device = Device.Auto)
{
    /// <summary>The training classes, in the order that probabilities must follow.</summary>
    public IReadOnlyList<Diagnosis> Classes => Train.Classes;

    /// <summary>A folder of this fold's own for resuming, or null.</summary>
    public string? Checkpoints { get; init; }

    /// <summary>
    /// An earlier training of the same model, to fine-tune; null by default. A network starts from its weights, and a
    /// classifier on features is fitted afresh. It must have the same classes, and must not have seen a test subject.
    /// </summary>
    public TrainedModel? Start { get; init; }

    internal string Title { get; init; } = "training";

    /// <summary>Takes each fault that a training finds. An experiment stores them with the fold.</summary>
    internal Action<TrainingFault> Report { get; init; } =
        fault => Feedback.WarnOnce($"In training, {fault.Problem}. {fault.Evidence}");

    /// <summary>Set only for a model that declares <see cref="Model.PeeksAtTest"/>.</summary>
    internal WindowSet? Peek { get; init; }
}
