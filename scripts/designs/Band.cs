/// <summary>The frequencies that a design reads.</summary>
internal sealed record Band(string Name, double RateHz, double LowCutHz)
{
    private const double WidestFromHz = 10;

    public FeatureSet Features { get; } =
        new BandFeatures(LowCutHz)
            .And(new ClinicalFeatures())
            .And(new TimeDomainFeatures())
            .And(new SpectralFeatures());

    public WindowSet Windows(Cohort cohort) => Filtered(cohort.Resample(RateHz)).Windows(seconds: 1);

    public Cohort Filtered(Cohort cohort) =>
        LowCutHz == WidestFromHz
            ? cohort.Filter(Butterworth.HighPass(LowCutHz, order: 2))
            : cohort.Filter(Butterworth.HighPass(LowCutHz)).Filter(Butterworth.BandStop(45, 66, order: 3));
}
