using System.Collections.ObjectModel;

namespace EmgLab;

/// <summary>One channel of one recording, in microvolts, with what is known about its subject. Samples load on demand.</summary>
public sealed record Recording
{
    /// <summary>Wraps samples held in memory. Non-finite values count as invalid and are bridged.</summary>
    public Recording(string name, ReadOnlySpan<float> microvolts, double samplingRateHz)
        : this(name, InMemory(name, microvolts.ToArray(), samplingRateHz)) { }

    internal Recording(string name, Signal signal) => (Name, Id, Signal) = (name, name, signal);

    /// <summary>The record's or file's name without extension.</summary>
    public string Name { get; }

    /// <summary>Unique in a cohort: the name, with folder and channel where the name alone is ambiguous.</summary>
    public string Id { get; init; }

    public string? Subject { get; init; }
    public Diagnosis? Diagnosis { get; init; }
    public string? Muscle { get; init; }
    public double? Age { get; init; }

    /// <summary>The level of contraction, such as <c>low</c>.</summary>
    public string? Level { get; init; }

    public string? Channel { get; init; }

    /// <summary>Further header comments and cohort-sheet columns, by lower-case name.</summary>
    public IReadOnlyDictionary<string, string> Details { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    public bool Simulated { get; init; }

    public double SamplingRateHz => Signal.RateHz;
    public int Length => Signal.Length;
    public double Seconds => Length / SamplingRateHz;
    public ReadOnlySpan<float> Samples => Signal.Values;

    /// <summary>How many samples the file marks as invalid.</summary>
    public int InvalidSamples => Signal.Quality.Invalid.Length;

    /// <summary>The RMS of the valid samples as read, before any filter, mean kept.</summary>
    public double RmsMicrovolts => Signal.Quality.RmsMicrovolts;

    /// <summary>Flat or clipped stretches, invalid samples, a corrupt tail or a wrong checksum.</summary>
    public IReadOnlyList<string> Defects => Signal.Quality.Defects;

    /// <summary>The <see cref="Defects"/>, and whatever had to be assumed to read the file.</summary>
    public IReadOnlyList<string> Warnings => [.. Assumptions, .. Defects];

    internal IReadOnlyList<string> Assumptions { get; init; } = [];
    internal Signal Signal { get; init; }

    /// <summary>The subject, or the recording itself where none is known. Splits by subject refuse the latter.</summary>
    internal string Person => Subject ?? Id;

    public override string ToString() => Id;

    private static Signal InMemory(string name, float[] values, double rateHz)
    {
        if (values.Length == 0)
            throw new InputException($"{name}: there are no samples.");
        if (!(rateHz > 0 && double.IsFinite(rateHz)))
            throw new InputException($"{name}: the sampling rate must be a positive number of hertz.");
        var samples = EmgLab.Samples.Bridged(values);
        return new(rateHz, values.Length, () => samples);
    }
}
