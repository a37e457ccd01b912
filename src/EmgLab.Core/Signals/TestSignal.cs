namespace EmgLab;

/// <summary>
/// Invented signals on which a researcher's own code shows what it computes. Saved models hold its answers to them,
/// so they must never change.
/// </summary>
internal static class TestSignal
{
    /// <summary>Spikes, hum, an offset and noise, in microvolts. Each further number is larger and slower.</summary>
    public static float[] Make(int number, int length, double rateHz)
    {
        var random = new Random(number);
        var height = 40 * Math.Pow(2, number);
        var spikeSeconds = 0.0005 * (1 + number);
        var pauseSeconds = 0.03 + 0.01 * number;
        var samples = new float[length];
        for (var i = 0; i < length; i++)
        {
            var seconds = i / rateHz;
            var fromSpike = (seconds % pauseSeconds - pauseSeconds / 2) / spikeSeconds;
            var spike = 2 * fromSpike * Math.Exp(-fromSpike * fromSpike);
            var hum = 0.05 * Math.Sin(2 * Math.PI * 50 * seconds);
            var noise = 0.4 * (random.NextDouble() - 0.5);
            samples[i] = (float)(height * (spike + hum + noise + 0.02));
        }
        return samples;
    }
}
