namespace EmgLab.Benchmarks;

/// <summary>One pass over a simulated cohort of any size, the time to simulate included.</summary>
internal static class ScalingWork
{
    private const int RecordingsPerSubject = 20;

    public static Measurement Run(string job, int recordings)
    {
        var subjectsPerClass = (int)Math.Ceiling(recordings / (3.0 * RecordingsPerSubject));
        var everyone = Cohort.Simulate(subjectsPerClass, RecordingsPerSubject, Inputs.Length / Simulator.RateHz);
        var cohort = new Cohort(everyone.Spread(recordings));
        Action work = job == "features" ? () => Features(cohort) : () => OneEpoch(cohort);
        return new([Measurement.Time(work)], []);
    }

    private static void Features(Cohort cohort) => new WaveletFeatures().Extract(Inputs.Filtered(cohort));

    private static void OneEpoch(Cohort cohort)
    {
        var windows = Papers.Catalog.Method("scale-net").Windows(cohort);
        var model = new ScaleNet
        {
            Training = ScaleNet.Usual with { Updates = null, EvaluateEvery = null, Epochs = 1 },
        };
        model.Fit(new(windows, windows.With([]), Device: Device.Cpu)).Dispose();
    }
}
