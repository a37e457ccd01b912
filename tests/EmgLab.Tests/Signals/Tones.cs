namespace EmgLab.Tests;

/// <summary>Sine waves, whose level after a linear step is known without any reference.</summary>
internal static class Tones
{
    /// <summary>The rate at which the reference fixtures treat their signal.</summary>
    public const double ReferenceRateHz = 4000;

    private const double PeakMicrovolts = 100;

    public static double ToneRms => PeakMicrovolts / Math.Sqrt(2);

    /// <summary>One second long.</summary>
    public static float[] Tone(double hz, double rateHz)
    {
        float At(int i) => (float)(PeakMicrovolts * Math.Sin(2 * Math.PI * hz * i / rateHz));
        return [.. Enumerable.Range(0, (int)rateHz).Select(At)];
    }

    public static double Rms(float[] samples) => Math.Sqrt(samples.Average(value => (double)value * value));
}
