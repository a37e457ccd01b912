using System.Text.RegularExpressions;

namespace EmgLab.Papers;

/// <summary>Papers that used N2001's biceps alone get that subset of it; other cohorts are left as they are.</summary>
internal static partial class Biceps
{
    public static Cohort Of(Cohort cohort) =>
        cohort.Where(r => !NameInN2001().IsMatch(r.Name) || r.Muscle == "biceps brachii");

    public static IEnumerable<Deviation> Deviations(Cohort cohort)
    {
        var muscles = Of(cohort).Select(r => r.Muscle).OfType<string>();
        if (muscles.Any(muscle => !muscle.Contains("biceps", StringComparison.Ordinal)))
        {
            yield return new(Difference, "The paper used the biceps alone; this cohort's other muscles are kept.");
        }
    }

    [GeneratedRegex("^N2001[ACM][0-9]{2}[A-Z]{2}[0-9]+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NameInN2001();
}
