namespace EmgLab;

/// <summary>Turns a window into a fixed list of numbers. Derive from it for features of your own.</summary>
public abstract class FeatureSet
{
    /// <summary>A name for each feature, in the order of a row.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>Names the set and its settings in result files; its class's name by default.</summary>
    public virtual string Description => GetType().Name;

    /// <summary>The sets that this one is made of, in order.</summary>
    internal virtual IEnumerable<FeatureSet> Members => [this];

    /// <summary>Those of its members that a researcher wrote.</summary>
    internal IEnumerable<FeatureSet> OwnSets => Members.Where(UserCode.Wrote);

    /// <summary>Its part of a checkpoint's key. What a researcher's set computes is added to that separately.</summary>
    internal string Fingerprint => string.Concat(Members.Select(set => set.Description + UserCode.Mark(set)));

    /// <summary>Fills <paramref name="features"/> in the order of <see cref="Names"/>, on several threads.</summary>
    public abstract void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features);

    /// <summary>One row a window, computed on all cores. Those of a set of your own are never stale.</summary>
    /// <exception cref="InputException">A feature is not a finite number.</exception>
    public double[][] Extract(IReadOnlyList<Window> windows)
    {
        var cache = FeatureCache.For(this);
        var missing = windows.Where(window => cache.Find(this, window) is null);
        var bySignal = missing.GroupBy(window => window.Recording.Signal).ToList();
        bySignal.MapParallel(own => own.Key.Use(samples => ComputeInto(cache, own, samples.Values)));
        return [.. windows.Select(window => cache.Find(this, window)!.ToArray())];
    }

    /// <summary>These features followed by <paramref name="other"/>.</summary>
    public FeatureSet And(FeatureSet other) => new Joined(this, other);

    private FeatureCache ComputeInto(FeatureCache cache, IEnumerable<Window> windows, float[] samples)
    {
        foreach (var window in windows)
        {
            var row = new double[Names.Count];
            Compute(samples.AsSpan(window.Start, window.Length), window.Recording.SamplingRateHz, row);
            var bad = Array.FindIndex(row, value => !double.IsFinite(value));
            if (bad >= 0)
            {
                throw new InputException($"{window}: feature {Names[bad]} is not a finite number.");
            }
            cache.Add(this, window, row);
        }
        return cache;
    }

    private sealed class Joined(FeatureSet first, FeatureSet second) : FeatureSet
    {
        // Not stored, since a researcher's set may change its number of features.
        public override IReadOnlyList<string> Names => [.. first.Names, .. second.Names];
        public override string Description => $"{first.Description} + {second.Description}";
        internal override IEnumerable<FeatureSet> Members => first.Members.Concat(second.Members);

        public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
        {
            var boundary = first.Names.Count;
            first.Compute(microvolts, samplingRateHz, features[..boundary]);
            second.Compute(microvolts, samplingRateHz, features[boundary..]);
        }
    }
}
