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
        var rows = new double[windows.Count][];
        Enumerable.Range(0, windows.Count).GroupBy(i => windows[i].Recording.Signal).ToList().MapParallel(own =>
        {
            float[]? values = null;
            foreach (var i in own)
            {
                var (recording, start, length) = windows[i];
                if (!own.Key.Features.TryGetValue((this, start, length), out var row))
                {
                    values ??= own.Key.Peek().Values;
                    Compute(values.AsSpan(start, length), recording.SamplingRateHz, row = new double[Names.Count]);
                    if (Array.FindIndex(row, value => !double.IsFinite(value)) is >= 0 and var bad)
                        throw new InputException($"{windows[i]}: feature {Names[bad]} is not a finite number.");
                    own.Key.Features[(this, start, length)] = row;
                }
                rows[i] = [.. row];
            }
            return own.Key;
        });
        return rows;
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
