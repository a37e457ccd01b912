using MathNet.Numerics.Statistics;

namespace EmgLab;

/// <summary>A value with its 95 % interval, as fractions. NaN where it is undefined.</summary>
/// <param name="Value">What was measured.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>The mean of independent values, such as one for each subject, with Student's interval.</summary>
    /// <returns>An interval of NaN for fewer than two values.</returns>
    public static Estimate OfMean(IEnumerable<double> values)
    {
        var all = values.ToList();
        var mean = all.Mean();
        var standardError = all.StandardDeviation() / Math.Sqrt(all.Count);
        var reach = all.Count < 2 ? double.NaN : Student.Multiplier(all.Count - 1) * standardError;
        return new(mean, mean - reach, mean + reach);
    }

    /// <summary>In per cent, as in "83.1 (70.2 to 91.5)", or "n/a".</summary>
    public override string ToString() =>
        double.IsNaN(Value) ? "n/a" : Invariant($"{100 * Value:F1} ({100 * Low:F1} to {100 * High:F1})");
}
