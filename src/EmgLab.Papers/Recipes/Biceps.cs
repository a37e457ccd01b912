namespace EmgLab.Papers;

/// <summary>Papers that used N2001's biceps alone get that subset from the whole database; other cohorts are left as they are.</summary>
internal static class Biceps
{
    public static Cohort Of(Cohort cohort) =>
        cohort.Where(r => !Naming.IsN2001(r.Name) || r.Muscle == "biceps brachii");

    public static IEnumerable<Deviation> Deviations(Cohort cohort) =>
        Of(cohort).Any(r => r.Muscle?.Contains("biceps", StringComparison.Ordinal) == false)
            ? [new(Difference, "The paper used the biceps alone; this cohort's other muscles are kept.")]
            : [];
}
