namespace EmgLab.Papers;

/// <summary>What the recipes' trainings below full scale have in common.</summary>
internal static class ShortRun
{
    /// <summary>A limit that leaves everything in.</summary>
    public const int All = int.MaxValue;

    /// <summary>Torch's. With Keras's 0.01, batch norm's statistics would never catch up in a short run.</summary>
    public const double NormMomentum = 0.1;

    public const double CropSeconds = 0.25;

    public static FormattableString CropsAt(double rateHz)
    {
        var answer = "a window's answer is the mean over its four crops";
        return $"Resampled to {rateHz} Hz; trained on random crops of {CropSeconds} s, and {answer}.";
    }

    public static string Schedule(double peakRate) => Invariant($"a one-cycle schedule peaking at {peakRate}");
}
