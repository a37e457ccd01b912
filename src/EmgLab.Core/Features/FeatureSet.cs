namespace EmgLab;

/// <summary>Turns a window into a fixed list of numbers. Derive from it for features of your own.</summary>
public abstract class FeatureSet
{
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>Identifies the set and its settings in result files and checkpoints.</summary>
    public virtual string Description => GetType().Name;

    /// <summary>Fills <paramref name="features"/> in the order of <see cref="Names"/>. Called from several threads.</summary>
    public abstract void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features);

    /// <summary>One row a window, computed on all cores and remembered for later folds.</summary>
    public double[][] Extract(IReadOnlyList<Window> windows)
    {
        double[]? Known(Window w) => w.Recording.Signal.Features.GetValueOrDefault((this, w.Start, w.Length));
        windows
            .Where(w => Known(w) is null)
            .GroupBy(w => w.Recording.Signal)
            .ToList()
            .MapParallel(own =>
                own.Key.Use(samples =>
                {
                    foreach (var window in own)
                    {
                        var row = new double[Names.Count];
                        Compute(samples.Values.AsSpan(window.Start, window.Length), own.Key.RateHz, row);
                        if (Array.FindIndex(row, value => !double.IsFinite(value)) is >= 0 and var bad)
                            throw new InputException($"{window}: feature {Names[bad]} is not a finite number.");
                        own.Key.Features[(this, window.Start, window.Length)] = row;
                    }
                    return own.Key;
                })
            );
        return [.. windows.Select(w => Known(w)!.ToArray())];
    }

    /// <summary>These features followed by <paramref name="other"/>.</summary>
    public FeatureSet And(FeatureSet other) => new Joined(this, other);

    internal virtual string Fingerprint => Description + UserCode.Stamp(this);

    private sealed class Joined(FeatureSet first, FeatureSet second) : FeatureSet
    {
        public override IReadOnlyList<string> Names { get; } = [.. first.Names, .. second.Names];
        public override string Description => $"{first.Description} + {second.Description}";
        internal override string Fingerprint => first.Fingerprint + second.Fingerprint;

        public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
        {
            first.Compute(microvolts, samplingRateHz, features[..first.Names.Count]);
            second.Compute(microvolts, samplingRateHz, features[first.Names.Count..]);
        }
    }
}
