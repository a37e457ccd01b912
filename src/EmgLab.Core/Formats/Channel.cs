namespace EmgLab;

/// <summary>One channel as a reader found it. <c>Decode</c> takes the microvolts in one of the file's units.</summary>
internal sealed record Channel(string? Label, double? RateHz, string? Unit, int Length, Func<double, Samples> Decode)
{
    /// <summary>The unit that the format implies when nobody states one.</summary>
    public string? DefaultUnit { get; init; }

    /// <summary>True when <c>Decode</c> reads the file itself and holds no data meanwhile.</summary>
    public bool OnDemand { get; init; }

    public IReadOnlyList<string> Assumptions { get; init; } = [];
    public IReadOnlyDictionary<string, string> Details { get; init; } = new Dictionary<string, string>();

    public static Channel Of(string? label, double? rateHz, string? unit, double[] values) =>
        new(label, rateHz, unit, Limits.CheckSamples(values.Length), scale =>
            Samples.Bridged(Array.ConvertAll(values, value => (float)(value * scale)))
        );
}
