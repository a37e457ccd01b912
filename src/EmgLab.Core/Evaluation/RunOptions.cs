namespace EmgLab;

/// <summary>Settings that apply to any run.</summary>
public sealed record RunOptions
{
    /// <summary>Decides the folds, the starting weights and the order of batches; 0 by default.</summary>
    public int Seed { get; init; }

    /// <summary>Where networks train; by default a GPU when there is one.</summary>
    public Device Device { get; init; }

    /// <summary>A folder for finished folds and the last epoch, so that a killed run goes on; or null.</summary>
    public string? Checkpoints { get; init; }
}
