namespace EmgLab;

/// <summary>Where 95 % of further healthy subjects are expected to lie: Student's prediction interval.</summary>
/// <param name="Low">Its lower limit.</param>
/// <param name="High">Its upper limit.</param>
/// <param name="Controls">How many controls it rests on.</param>
/// <param name="IsForAge">Whether it is that of a straight line over age, at the subject's age.</param>
public sealed record NormalRange(double Low, double High, int Controls, bool IsForAge)
{
    internal const int FewestControls = 5;
    private const int FewestControlsForAge = 10;
    private const double LeastSpanYears = 20;

    /// <summary>Null with too few controls, or when all have one value. A line over age is never extended beyond the controls' ages.</summary>
    internal static NormalRange? Of(IEnumerable<(double Value, double? Age)> controls, double? age, bool logarithmic)
    {
        var all = controls
            .Select(control => (Value: logarithmic ? Math.Log(control.Value) : control.Value, control.Age))
            .Where(control => double.IsFinite(control.Value))
            .ToList();
        if (all.Count < FewestControls || all.TrueForAll(control => control.Value == all[0].Value))
        {
            return null;
        }
        var aged = all.FindAll(control => control.Age is not null);
        double[] ages = [.. aged.Select(control => control.Age!.Value)];
        var agesAllow =
            ages.Length >= FewestControlsForAge
            && ages.Max() - ages.Min() >= LeastSpanYears
            && age >= ages.Min()
            && age <= ages.Max();
        var range = agesAllow
            ? AtAge([.. aged.Select(control => control.Value)], ages, age!.Value)
            : ForAllAges([.. all.Select(control => control.Value)]);
        return logarithmic ? range with { Low = Math.Exp(range.Low), High = Math.Exp(range.High) } : range;
    }

    private static NormalRange ForAllAges(double[] values)
    {
        var mean = values.Average();
        var squares = values.Sum(value => Math.Pow(value - mean, 2));
        var reach = Reach(squares, degreesOfFreedom: values.Length - 1, leverage: 1.0 / values.Length);
        return new(mean - reach, mean + reach, values.Length, IsForAge: false);
    }

    private static NormalRange AtAge(double[] values, double[] ages, double age)
    {
        var (intercept, slope) = MathNet.Numerics.Fit.Line(ages, values);
        var squares = values.Zip(ages, (value, years) => Math.Pow(value - intercept - slope * years, 2)).Sum();
        var meanAge = ages.Average();
        var leverage = 1.0 / ages.Length + Math.Pow(age - meanAge, 2) / ages.Sum(years => Math.Pow(years - meanAge, 2));
        var reach = Reach(squares, degreesOfFreedom: values.Length - 2, leverage);
        var expected = intercept + slope * age;
        return new(expected - reach, expected + reach, values.Length, IsForAge: true);
    }

    private static double Reach(double squares, int degreesOfFreedom, double leverage) =>
        Student.Multiplier(degreesOfFreedom) * Math.Sqrt(squares / degreesOfFreedom * (1 + leverage));
}
