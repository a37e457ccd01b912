using MathNet.Numerics.Distributions;

namespace EmgLab;

/// <summary>The Clopper-Pearson 95 % interval of a share of independent trials.</summary>
internal static class ExactInterval
{
    private const double Tail = 0.025;

    /// <summary>With no trials, it runs from 0 to 1. An effective number of trials need not be whole.</summary>
    public static (double Low, double High) Of(double successes, double trials)
    {
        var failures = trials - successes;
        var low = successes <= 0 ? 0 : Beta.InvCDF(successes, failures + 1, Tail);
        var high = failures <= 0 ? 1 : Beta.InvCDF(successes + 1, failures, 1 - Tail);
        return (low, high);
    }
}
