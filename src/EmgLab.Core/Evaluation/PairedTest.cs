using MathNet.Numerics.Statistics;

namespace EmgLab;

/// <summary>
/// Whether two models differ on the same subjects, by Student's paired t test. Each subject gives one number for each
/// model: the share of its windows that are right.
/// </summary>
/// <param name="Difference">
/// The first model's mean share less the second's. Its 95 % interval holds zero exactly when <paramref name="P"/> is
/// above 0.05.
/// </param>
/// <param name="P">Two-sided.</param>
/// <param name="Subjects">How many subjects both results tested.</param>
public sealed record PairedTest(Estimate Difference, double P, int Subjects)
{
    private const double SmallestShownP = 0.0001;

    internal string ShownP => P < SmallestShownP ? Invariant($"< {SmallestShownP:0.0000}") : Invariant($"{P:0.0000}");

    /// <summary>Compares two results on the subjects that both tested.</summary>
    /// <exception cref="InputException">They have fewer than two subjects in common.</exception>
    public static PairedTest Of(ExperimentResult first, ExperimentResult second) => Of(first, second, Level.Window);

    /// <summary>The same by each subject's share of recordings, say, for models whose windows differ in length.</summary>
    /// <exception cref="InputException">They have fewer than two subjects in common.</exception>
    public static PairedTest Of(ExperimentResult first, ExperimentResult second, Level counted)
    {
        var firstShares = SharesRight(first, counted);
        var secondShares = SharesRight(second, counted);
        var subjects = firstShares.Keys.Intersect(secondShares.Keys).Order(StringComparer.Ordinal).ToArray();
        if (subjects.Length < 2)
        {
            throw new InputException("A paired test needs at least two subjects that both results tested.");
        }
        return Of(Array.ConvertAll(subjects, subject => firstShares[subject] - secondShares[subject]));
    }

    /// <summary>A row for every pair of the results.</summary>
    public static Table Tabulate(IReadOnlyList<ExperimentResult> results)
    {
        var rows = new List<object[]>();
        foreach (var (index, first) in results.Index())
        {
            foreach (var second in results.Skip(index + 1))
            {
                var test = Of(first, second);
                var p = new RoundedNumber(test.P, test.ShownP);
                rows.Add([first.Model, second.Model, test.Subjects, test.Difference, p]);
            }
        }
        return Table.Of(
            "paired-tests",
            "Paired differences in subjects' share of windows right, in points. The 95 % intervals and p values are "
                + "from Student's paired t test, and are not corrected for the number of pairs.",
            ["Model", "Less", "Subjects", "Difference", "p"],
            rows
        );
    }

    internal static PairedTest Of(double[] differences)
    {
        var mean = Estimate.OfMean(differences);
        var difference = mean with { Low = Math.Max(-1, mean.Low), High = Math.Min(1, mean.High) };
        var standardError = differences.StandardDeviation() / Math.Sqrt(differences.Length);
        var p = mean.Value == 0 ? 1 : Student.TwoSidedP(mean.Value / standardError, differences.Length - 1);
        return new(difference, p, differences.Length);
    }

    private static Dictionary<string, double> SharesRight(ExperimentResult result, Level counted) =>
        result
            .At(counted)
            .GroupBy(p => p.Subject)
            .ToDictionary(own => own.Key, own => own.Average(p => p.Label == p.Predicted ? 1.0 : 0));
}
