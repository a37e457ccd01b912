namespace EmgLab.Networks;

public enum Optimiser
{
    Adam,
    AdamW,
    MomentumSgd,
}

/// <summary>Which point of training to keep.</summary>
public enum Keep
{
    Last,
    LowestValidationLoss,
    HighestValidationAccuracy,
}

/// <summary>How to treat classes of unequal size. All of it is worked out from the training side alone.</summary>
public enum Balance
{
    None,
    ClassWeights,

    /// <summary>Adds mixtures of neighbouring windows to the smaller classes, at most doubling each.</summary>
    Smote,

    /// <summary>Draws classes equally often, and the subjects within each.</summary>
    Subjects,
}

/// <summary>The settings of the one trainer. Patience counts evaluations, which are epochs unless <see cref="EvaluateEvery"/> is set.</summary>
public sealed record TrainingOptions
{
    public int Epochs { get; init; } = 10;
    public int BatchSize { get; init; } = 32;
    public Optimiser Optimiser { get; init; }
    public double LearningRate { get; init; } = 1e-3;
    public double WeightDecay { get; init; }

    /// <summary>Adam's epsilon: 1e-8 in Torch, 1e-7 in Keras.</summary>
    public double Epsilon { get; init; } = 1e-8;

    /// <summary>Train for exactly this many updates, however many epochs that is.</summary>
    public int? Updates { get; init; }

    /// <summary>Updates between evaluations.</summary>
    public int? EvaluateEvery { get; init; }

    /// <summary>Warm up to the learning rate, then lower it along a cosine to nearly zero.</summary>
    public bool OneCycle { get; init; }

    /// <summary>Divide the learning rate by ten, down to 1e-10, after this many evaluations without a lower validation loss.</summary>
    public int? PlateauPatience { get; init; }

    /// <summary>Stop after this many evaluations without a lower validation loss.</summary>
    public int? StopPatience { get; init; }

    public double ValidationShare { get; init; }

    /// <summary>Watch at most this many evenly spread validation windows during training.</summary>
    public int? ValidationWindows { get; init; }

    public Keep Keep { get; init; }

    /// <summary>Also report, as <c>+test-pick</c>, the checkpoint that does best on the test fold. Optimistic; only to reproduce a paper that does so.</summary>
    public bool AlsoPickOnTestFold { get; init; }

    public Balance Balance { get; init; }

    /// <summary>Train on random crops of this length; a window's answer is then the mean over its consecutive crops.</summary>
    public double? CropSeconds { get; init; }

    /// <summary>Invert half the training inputs at random.</summary>
    public bool FlipSigns { get; init; }

    /// <summary>Compute the passes in bfloat16, keeping weights and updates in single precision. For GPUs that have it; slow on most CPUs.</summary>
    public bool MixedPrecision { get; init; }

    public override string ToString() =>
        string.Join(
            ", ",
            new[]
            {
                Invariant(
                    $"{Optimiser} at {LearningRate}, epsilon {Epsilon}, weight decay {WeightDecay}, batch {BatchSize}"
                ),
                Updates is null ? $"{Epochs} epochs" : $"{Updates} updates",
                EvaluateEvery is null ? null : $"evaluated every {EvaluateEvery} updates",
                OneCycle ? "one-cycle schedule" : null,
                PlateauPatience is null ? null : $"plateau patience {PlateauPatience}",
                StopPatience is null ? null : $"stop patience {StopPatience}",
                ValidationShare > 0 ? Invariant($"validation share {ValidationShare}") : null,
                ValidationWindows is null ? null : $"at most {ValidationWindows} validation windows",
                $"keep {Keep}, balance {Balance}",
                AlsoPickOnTestFold ? "also picked on the test fold" : null,
                CropSeconds is null ? null : Invariant($"crops of {CropSeconds} s"),
                FlipSigns ? "sign flips" : null,
                MixedPrecision ? "mixed precision" : null,
            }.OfType<string>()
        );

    internal int CropLength(Window window) =>
        CropSeconds is { } seconds
            ? Math.Clamp(WindowSet.SamplesIn(seconds, window.Recording.SamplingRateHz), 1, window.Length)
            : window.Length;

    internal void Check()
    {
        if (
            Epochs < 1
            || BatchSize < 2
            || !(LearningRate > 0)
            || Updates < 1
            || EvaluateEvery < 1
            || ValidationWindows < 1
            || ValidationShare is < 0 or >= 1
        )
            throw new InputException(
                $"These training options cannot work (counts and rate must be positive, and a batch at least 2): {this}"
            );
    }
}
