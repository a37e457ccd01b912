namespace EmgLab;

/// <summary>One point of a learning curve.</summary>
/// <param name="Number">Passes over the training set so far; fractional when evaluation counts updates.</param>
/// <param name="Loss">Mean cross-entropy in nats over the batches since the last point.</param>
/// <param name="Accuracy">The share right in those batches, from 0 to 1.</param>
/// <param name="ValidationLoss">NaN where there was no validation set.</param>
/// <param name="ValidationAccuracy">From 0 to 1; NaN where there was no validation set.</param>
/// <param name="LearningRate">That of the last update.</param>
public sealed record Epoch(
    double Number,
    double Loss,
    double Accuracy,
    double ValidationLoss,
    double ValidationAccuracy,
    double LearningRate
);
