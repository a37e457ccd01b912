namespace EmgLab.Papers;

/// <summary>
/// What one of a paper's models may spend at a scale. A notebook builds its own method, and takes only this from the
/// recipe. The defaults leave everything as published.
/// </summary>
public sealed record Budget
{
    private const double KerasMomentum = 0.01;
    private const double TorchMomentum = 0.1;
    private const int FewestUpdates = 16;
    private const int FewestWatched = 16;

    /// <summary>The rate to resample to; N2001's own by default.</summary>
    public double RateHz { get; init; } = SamplingRates.N2001;

    /// <summary>For <see cref="Cohort.TakePerClass"/>; all by default.</summary>
    public int RecordingsPerClass { get; init; } = int.MaxValue;

    /// <summary>For <see cref="WindowSet.TakePerRecording"/>; all by default.</summary>
    public int WindowsPerRecording { get; init; } = int.MaxValue;

    /// <summary>From one window's start to the next; null where they do not overlap.</summary>
    public double? HopSeconds { get; init; }

    /// <summary>Folds by subject; five by default.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>How often the paper's own split and the seeds are drawn afresh; once by default.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>The filters of a network's first layer, or an LSTM's units; 0 where the width is fixed.</summary>
    public int Width { get; init; }

    /// <summary>How many samples an LSTM reads at a step; one by default.</summary>
    public int SamplesPerStep { get; init; } = 1;

    /// <summary>How many windows of each training recording a vote is fitted on; all by default.</summary>
    public int VoteWindows { get; init; } = int.MaxValue;

    /// <summary>Updates under a one-cycle schedule; null for the paper's own epochs and schedule.</summary>
    public int? Updates { get; init; }

    /// <summary>Caps the passes over the windows, so that a small cohort takes less time; no cap by default.</summary>
    public int? MostEpochs { get; init; }

    /// <summary>The peak of the one-cycle schedule; 0.003 by default.</summary>
    public double PeakRate { get; init; } = 3e-3;

    /// <summary>Windows an update; the paper's by default.</summary>
    public int? BatchSize { get; init; }

    /// <summary>The paper's by default. Another may learn in fewer <see cref="Updates"/>.</summary>
    public Optimiser? Optimiser { get; init; }

    /// <summary>The length of the random crops that are trained on; whole windows by default.</summary>
    public double? CropSeconds { get; init; }

    /// <summary>Keras's for the paper's epochs, else Torch's: at 0.01 the statistics lag behind a short run.</summary>
    public double NormMomentum => Updates is null ? KerasMomentum : TorchMomentum;

    /// <summary>Points on the learning curve.</summary>
    internal int Evaluations { get; init; } = 8;

    /// <summary>The most validation windows to score at each of them.</summary>
    internal int MostWatched { get; init; } = 600;

    /// <summary>Whether to test batch norm's statistics, at the cost of one more pass over the windows.</summary>
    internal bool RemeasuresNorms { get; init; }

    /// <summary>A paper's training options, cut to this budget.</summary>
    /// <param name="published">Returned as they are when the budget has no limit.</param>
    /// <param name="windows">The experiment's windows, which <see cref="MostEpochs"/> refers to.</param>
    public TrainingOptions Shorten(TrainingOptions published, WindowSet? windows = null)
    {
        if (RemeasuresNorms)
        {
            published = published with { AlsoRemeasureNorms = true };
        }
        if (Updates is not { } updates)
        {
            return published with { Epochs = Math.Min(published.Epochs, MostEpochs ?? int.MaxValue) };
        }
        var batchSize = BatchSize ?? published.BatchSize;
        if (MostEpochs is { } epochs && windows is not null)
        {
            var updatesInEpochs = (long)epochs * windows.Count / batchSize;
            updates = (int)Math.Min(updates, Math.Max(FewestUpdates, updatesInEpochs));
        }
        return published.Shortened(updates, PeakRate) with
        {
            BatchSize = batchSize,
            Optimiser = Optimiser ?? published.Optimiser,
            CropSeconds = CropSeconds,
            EvaluateEvery = (updates + Evaluations - 1) / Evaluations,
            ValidationWindows = Math.Clamp(updates / 4, FewestWatched, MostWatched),
        };
    }

    /// <summary>The training in words, for a recipe's list of savings.</summary>
    internal string Training()
    {
        var batch = BatchSize is null ? "" : $" of batch {BatchSize}";
        var rule = Optimiser is null ? "" : $" by {Optimiser}";
        var cap = MostEpochs is null ? "" : $", or {MostEpochs} passes over all windows if that is fewer,";
        return Invariant($"{Updates:N0} updates{batch}{rule}{cap} under a one-cycle schedule peaking at {PeakRate}");
    }

    internal string RateAndCrops() =>
        Invariant($"resampled to {RateHz} Hz and trained on random crops of {CropSeconds} s; ")
        + "a window's answer is the mean over its crops";
}
