/// <summary>The baseline, and every design that was tried for emglab. Each reads one-second windows.</summary>
internal static class Candidates
{
    private static readonly Band Wide = new("wide", RateHz: 12_000, LowCutHz: 10);
    private static readonly Band From40 = new("40-3000", RateHz: 6000, LowCutHz: 40);
    private static readonly Band From80 = new("80-3000", RateHz: 6000, LowCutHz: 80);
    private static readonly Band From80Up = new("80-6000", RateHz: 12_000, LowCutHz: 80);

    public static IEnumerable<Method> All =>
        [
            Catalog.Method("band-logistic", Scale.Full),
            Of(From40, Logistic),
            Of(From80, Logistic),
            Of(From80Up, Logistic),
            Of(From40, OnFeatures),
            Of(From80, OnFeatures),
            Of(From80Up, OnFeatures),
            Of(From40, OnWaveform),
            Of(From80, OnWaveform),
            Of(Wide, OnWaveform, OnFeatures),
            Of(From40, OnWaveform, Logistic),
            Of(From80, OnWaveform, Logistic),
            Of(From40, OnWaveform, OnFeatures, Logistic),
            Of(From80, OnWaveform, OnFeatures, Logistic),
        ];

    private static Method Of(Band band, params Func<Band, Model>[] parts)
    {
        Model[] members = [.. parts.Select(part => part(band))];
        var name = $"{string.Join(" & ", members.Select(member => member.Name))} ({band.Name})";
        return new(name, band.Windows, () => new Ensemble(name, members));
    }

    private static FeatureModel Logistic(Band band) =>
        new(band.Features, new LogisticRegression(c: 0.1, standardise: true, balanced: true));

    private static FeatureNet OnFeatures(Band band) => new(band.Features);

    private static ScaleNet OnWaveform(Band band) => new();
}
