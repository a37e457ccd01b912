namespace EmgLab.Tests;

/// <summary>Training that takes a moment, and still uses validation, a schedule and a kept checkpoint.</summary>
internal static class Brief
{
    public static TrainingOptions Options { get; } =
        new()
        {
            Epochs = 4,
            BatchSize = 8,
            ValidationShare = 0.3,
            Keep = Keep.LowestValidationLoss,
            PlateauPatience = 1,
        };

    public static RunOptions OnCpu { get; } = new() { Device = Device.Cpu };

    public static DilatedCnn Cnn(TrainingOptions training) => new(filters: 8) { Training = training };

    /// <summary>All the normal recordings, and one of each patient.</summary>
    public static WindowSet Unbalanced(Cohort cohort) =>
        cohort.Where(r => r.Diagnosis == Diagnosis.Normal || r.Name.EndsWith('0')).Windows(1);
}
