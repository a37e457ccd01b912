using MathNet.Numerics.Statistics;

namespace EmgLab.Papers;

/// <summary>Summaries of one number a subject.</summary>
internal static class SubjectMeans
{
    /// <summary>Normal first, as everywhere.</summary>
    public static List<IGrouping<Diagnosis, MuscleExam>> ByDiagnosis(this IEnumerable<MuscleExam> exams)
    {
        var groups = exams.GroupBy(exam => exam.Diagnosis!).ToList();
        var order = new Cohort(groups.Select(group => group.First().Recordings[0])).Classes.ToList();
        return [.. groups.OrderBy(group => order.IndexOf(group.Key))];
    }

    /// <summary>Each subject's counted potentials, over all its muscles.</summary>
    public static List<List<MeasuredUnit>> UnitsBySubject(this IEnumerable<MuscleExam> exams) =>
        [.. exams.GroupBy(exam => exam.Subject).Select(own => own.SelectMany(exam => exam.Counted).ToList())];

    /// <summary>Says so on a table or figure when any of the recordings is simulated.</summary>
    public static T StampedFor<T>(this T display, IEnumerable<Recording> recordings)
        where T : Display => (T)display.Stamped(Stamps.For(recordings.Any(recording => recording.Simulated)));

    /// <summary>The mean with Student's 95 % interval, of the values that are numbers.</summary>
    public static Estimate MeanWithInterval(this IEnumerable<double> values) =>
        Estimate.OfMean(values.Where(double.IsFinite));

    /// <summary>As in "0.31 (0.20 to 0.42)", for what is no percentage.</summary>
    public static string Plain(this Estimate estimate) =>
        double.IsNaN(estimate.Low)
            ? "n/a"
            : Invariant($"{estimate.Value:F2} ({estimate.Low:F2} to {estimate.High:F2})");

    /// <summary>As in "9.9 ± 1.4", with three digits.</summary>
    public static string MeanAndDeviation(this IEnumerable<double> values)
    {
        var all = values.Where(double.IsFinite).ToList();
        if (all.Count == 0)
        {
            return "n/a";
        }
        var format = Math.Abs(all.Mean()) switch
        {
            >= 50 => "F0",
            >= 5 => "F1",
            _ => "F2",
        };
        string Shown(double value) => value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        return all.Count == 1 ? Shown(all[0]) : $"{Shown(all.Mean())} ± {Shown(all.StandardDeviation())}";
    }
}
