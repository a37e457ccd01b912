namespace EmgLab;

/// <summary>Recognises a column of times, and finds the sampling rate in it.</summary>
internal static class TimeColumn
{
    // Slower than any EMG: an unlabelled column that implies less holds milliseconds or row numbers.
    private const double LowestPlausibleHz = 200;

    public static bool Rises(double[] column) =>
        column.Length > 1
        && column[^1] > column[0]
        && column.Zip(column.Skip(1)).All(pair => pair.Second >= pair.First);

    /// <summary>The rate, or null when the column's unit is unknown and seconds are implausible.</summary>
    public static double? Rate(double[] times, double? secondsPerUnit, Func<int, string> place)
    {
        if (times.Length < 2)
            return null;
        var step = (times[^1] - times[0]) / (times.Length - 1);
        var steps = times.Zip(times.Skip(1), (a, b) => b - a).ToArray();
        var error = times.Select((time, i) => Math.Abs(time - times[0] - i * step)).Max();
        var uneven = Enumerable.Range(0, steps.Length).Where(i => !(Math.Abs(steps[i] - step) < 0.5 * step)).ToList();
        // Times printed with few digits step unevenly all the way through, yet stay near a straight line.
        var rounded =
            uneven.Count > Math.Max(2, 0.02 * steps.Length)
            && Rises(times)
            && error <= steps.Where(s => s > 0).Min() * 1.01;
        if (uneven.Count > 0 && !rounded)
            throw new InputException(
                Invariant(
                    $"{place(uneven[0] + 1)}: time goes from {times[uneven[0]]} to {times[uneven[0] + 1]}, but samples must be evenly spaced"
                )
            );
        if (!rounded && error > 2 * step)
            throw new InputException("the time column changes its step; samples must be evenly spaced");

        var rate = 1 / (step * (secondsPerUnit ?? 1));
        if (secondsPerUnit is null && rate < LowestPlausibleHz)
            return null;
        // The roundest rate that the printed times allow.
        var slack = rate * Math.Max(1e-9, 2 * error / (times[^1] - times[0]));
        return Enumerable
            .Range(0, 7)
            .Select(digits => Math.Round(rate, digits))
            .FirstOrDefault(round => Math.Abs(round - rate) <= slack, rate);
    }

    /// <summary>Channels from the columns of an array, the first of which may be time.</summary>
    public static IEnumerable<Channel> Channels(List<double[]> columns, string? name, double? rateHz, string? unit)
    {
        if (columns.Count > 1 && Rises(columns[0]))
        {
            rateHz ??= Rate(columns[0], null, row => $"row {row + 1}");
            columns = columns[1..];
        }
        return columns.Select(
            (values, i) => Channel.Of(columns.Count == 1 || name is null ? name : $"{name}{i}", rateHz, unit, values)
        );
    }
}
