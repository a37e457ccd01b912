using System.Collections.Concurrent;

namespace EmgLab;

/// <summary>Samples that load on demand and may be dropped again, so that a cohort can be larger than memory.</summary>
internal sealed class Signal
{
    /// <summary>How many samples stay in memory across all signals: 1.2 GB.</summary>
    public const long ResidentSamples = 300_000_000;

    private static readonly Queue<(WeakReference<Signal> Signal, int Length)> Resident = new();
    private static long residentLength;

    private readonly Func<Samples> load;
    private readonly Lazy<string> digest;
    private readonly Lazy<Quality> quality;
    private readonly Lock loading = new();
    private volatile Samples? held;

    public Signal(double rateHz, int length, Func<Samples> load)
    {
        (RateHz, Length, this.load, Source) = (rateHz, length, load, this);
        digest = new(() =>
            EmgLab.Digest.OfParts(Invariant($"{rateHz:R}"), Use(samples => EmgLab.Digest.Of(samples.Values)))
        );
        quality = new(() => Use(samples => Quality.Of(samples, rateHz)));
    }

    /// <summary>The result of a processing step on <paramref name="parent"/>.</summary>
    public Signal(Signal parent, ProcessingStep step)
    {
        (RateHz, Length) = step.Shape(parent.RateHz, parent.Length);
        Source = parent.Source;
        load = () => new(parent.Use(samples => step.Apply(samples.Values, parent.RateHz)), []) { IsCopy = true };
        digest = new(() => EmgLab.Digest.OfParts(parent.Digest, Json.Write(step)));
        quality = parent.quality;
    }

    public double RateHz { get; }
    public int Length { get; }

    /// <summary>The signal as it was read, before any processing.</summary>
    public Signal Source { get; }

    public string Digest => digest.Value;

    /// <summary>The quality of <see cref="Source"/>.</summary>
    public Quality Quality => quality.Value;

    /// <summary>Feature vectors already computed, by feature set and window.</summary>
    public ConcurrentDictionary<(FeatureSet Set, int Start, int Length), double[]> Features { get; } = new(1, 0);

    public float[] Values
    {
        get
        {
            if (held is { } ready)
                return ready.Values;
            lock (loading)
                return (held ?? Keep(load())).Values;
        }
    }

    /// <summary>Lends the samples for a single use, without taking room from others. <paramref name="work"/> must not keep them.</summary>
    public T Use<T>(Func<Samples, T> work)
    {
        if (held is { } ready)
            return work(ready);
        var samples = load();
        var result = work(samples);
        if (samples.IsCopy)
            Spare.Give(samples.Values);
        return result;
    }

    public Samples Keep(Samples samples)
    {
        held = samples;
        lock (Resident)
        {
            Resident.Enqueue((new(this), Length));
            residentLength += Length;
            while (residentLength > ResidentSamples && Resident.Count > 1)
            {
                var (oldest, length) = Resident.Dequeue();
                residentLength -= length;
                if (oldest.TryGetTarget(out var signal))
                    signal.held = null;
            }
        }
        return samples;
    }
}
