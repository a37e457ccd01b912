namespace EmgLab;

/// <summary>One training run's data.</summary>
/// <param name="Repeat">Which drawing of the split it belongs to, from 0.</param>
/// <param name="Index">Its place within that drawing, from 0.</param>
/// <param name="Train">What the model learns from.</param>
/// <param name="Validation">What the model may use to choose when to stop. May be empty.</param>
/// <param name="Test">What the model is scored on.</param>
public sealed record Fold(int Repeat, int Index, WindowSet Train, WindowSet Validation, WindowSet Test);
