namespace EmgLab;

/// <summary>A turn is an extreme from which the signal then moves back by at least a given step.</summary>
/// <param name="MeanAmplitude">The mean distance from one turn to the next, in microvolts.</param>
internal readonly record struct Turns(int Count, double MeanAmplitude)
{
    private enum Direction
    {
        Unknown,
        Rising,
        Falling,
    }

    public static Turns In(ReadOnlySpan<float> microvolts, double step)
    {
        double high = microvolts[0];
        double low = microvolts[0];
        var direction = Direction.Unknown;
        var lastTurn = 0.0;
        var travelled = 0.0;
        var count = 0;
        foreach (var value in microvolts)
        {
            high = Math.Max(high, value);
            low = Math.Min(low, value);
            var turnsDown = direction != Direction.Falling && high - value >= step;
            var turnsUp = direction != Direction.Rising && value - low >= step;
            if (!turnsDown && !turnsUp)
            {
                continue;
            }

            // The first extreme only marks where counting starts.
            var extreme = turnsDown ? high : low;
            if (direction != Direction.Unknown)
            {
                count++;
                travelled += Math.Abs(extreme - lastTurn);
            }
            direction = turnsDown ? Direction.Falling : Direction.Rising;
            lastTurn = extreme;
            high = value;
            low = value;
        }
        return new(count, count > 0 ? travelled / count : 0);
    }
}
