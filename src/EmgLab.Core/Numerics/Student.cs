using MathNet.Numerics.Distributions;

namespace EmgLab;

/// <summary>Student's t distribution, which allows for a variance that was measured on few subjects.</summary>
internal static class Student
{
    /// <summary>How many standard errors a 95 % interval reaches to each side.</summary>
    public static double Multiplier(int degreesOfFreedom) => StudentT.InvCDF(0, 1, degreesOfFreedom, 0.975);

    public static double TwoSidedP(double t, int degreesOfFreedom) =>
        double.IsInfinity(t) ? 0 : 2 * StudentT.CDF(0, 1, degreesOfFreedom, -Math.Abs(t));
}
