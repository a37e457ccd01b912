namespace EmgLab;

/// <summary>A change that other equipment could make to a recording, and that should not change a diagnosis.</summary>
/// <param name="Name">For tables and charts.</param>
/// <param name="Change">From microvolts and hertz to as many samples. It must leave its input as it is.</param>
internal sealed record EquipmentChange(string Name, Func<float[], double, float[]> Change)
{
    private const double HumMicrovolts = 50;

    // A recording that is too slow for a high cut has had one already.
    private const double HighestShareOfRate = 0.45;

    public static IReadOnlyList<EquipmentChange> OfGain { get; } =
    [
        new("half the gain", (samples, _) => Array.ConvertAll(samples, value => value / 2)),
        new("twice the gain", (samples, _) => Array.ConvertAll(samples, value => value * 2)),
    ];

    public static IReadOnlyList<EquipmentChange> All { get; } =
    [
        new("low cut at 20 Hz", LowCut),
        new("high cut at 3 kHz", HighCut),
        new("50 Hz hum", (samples, rateHz) => WithHum(samples, rateHz, humHz: 50)),
        new("60 Hz hum", (samples, rateHz) => WithHum(samples, rateHz, humHz: 60)),
        new("low cut and 50 Hz hum", (samples, rateHz) => WithHum(LowCut(samples, rateHz), rateHz, humHz: 50)),
        .. OfGain,
        new("sampled at 8 kHz", SampledSlowly),
    ];

    /// <summary>The same windows, of recordings that were changed before their preprocessing.</summary>
    public WindowSet Apply(WindowSet windows) => windows.Changing(Changed);

    // An amplifier's filters are causal, and of low order.
    private static float[] LowCut(float[] samples, double rateHz) =>
        Butterworth.HighPass(Math.Min(20, HighestShareOfRate * rateHz), order: 2).Causal().Apply(samples, rateHz);

    private static float[] HighCut(float[] samples, double rateHz) =>
        3000 < HighestShareOfRate * rateHz
            ? Butterworth.LowPass(3000, order: 2).Causal().Apply(samples, rateHz)
            : [.. samples];

    private static float[] WithHum(float[] samples, double rateHz, double humHz)
    {
        var result = new float[samples.Length];
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = samples[i] + (float)(HumMicrovolts * Math.Sin(2 * Math.PI * humHz * i / rateHz));
        }
        return result;
    }

    // It returns to its own rate, so that every window keeps its place.
    private static float[] SampledSlowly(float[] samples, double rateHz)
    {
        const double SlowHz = 8000;
        if (rateHz <= SlowHz)
        {
            return [.. samples];
        }
        var slow = new Resampling(SlowHz).Apply(samples, rateHz);
        var restored = new Resampling(rateHz).Apply(slow, SlowHz);
        Array.Resize(ref restored, samples.Length);
        return restored;
    }

    private Recording Changed(Recording recording)
    {
        var source = recording.Signal.Source;
        Samples Load() => new(source.Use(samples => Change(samples.Values, source.RateHz)), []);
        var signal = new LazySignal(source.RateHz, source.Length, Load);
        foreach (var step in recording.Signal.Steps)
        {
            signal = new(signal, step);
        }
        return recording with { Signal = signal };
    }
}
