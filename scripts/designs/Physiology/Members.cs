/// <summary>The three members of emglab, with their band and their budgets.</summary>
internal static class Members
{
    public static Band Band { get; } = new("80-3000", RateHz: 6000, LowCutHz: 80);

    public static TrainingOptions OnWaveform => new ScaleNet().Training;

    public static TrainingOptions OnFeatures => new FeatureNet(Band.Features).Training;

    /// <param name="updates">Times the usual number.</param>
    /// <param name="rate">Times the usual peak of the learning rate.</param>
    public static Ensemble Of(string name, double updates = 1, double rate = 1)
    {
        TrainingOptions Scaled(TrainingOptions usual) =>
            usual with
            {
                Updates = (int)Math.Round(usual.Updates!.Value * updates),
                LearningRate = usual.LearningRate * rate,
            };
        return new(
            name,
            new ScaleNet { Training = Scaled(OnWaveform) },
            new FeatureNet(Band.Features) { Training = Scaled(OnFeatures) },
            Logistic(Band.Features)
        );
    }

    public static FeatureModel Logistic(FeatureSet features) =>
        new(features, new LogisticRegression(c: 0.1, standardise: true, balanced: true));
}
