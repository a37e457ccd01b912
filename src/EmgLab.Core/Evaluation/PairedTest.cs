namespace EmgLab;

/// <summary>
/// Whether two models differ on the same subjects. Each subject gives one number: its share of windows right.
/// </summary>
/// <param name="Difference">
/// The first model's mean share less the second's. Its 95 % interval allows for a rare subject on whom the two
/// disagree entirely, so it may include zero when <paramref name="P"/> is small.
/// </param>
/// <param name="P">Two-sided, from flipping the subjects' signs: exact up to 16 subjects, sampled above.</param>
/// <param name="Subjects">How many subjects both results tested.</param>
public sealed record PairedTest(Estimate Difference, double P, int Subjects)
{
    private const int ExactSubjects = 16;
    private const double RoundingAllowance = 1e-12;

    /// <summary>Compares two results on the subjects that both tested.</summary>
    /// <exception cref="InputException">They have fewer than two subjects in common.</exception>
    public static PairedTest Of(ExperimentResult first, ExperimentResult second)
    {
        var firstShares = SharesRight(first);
        var secondShares = SharesRight(second);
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
                rows.Add([first.Model, second.Model, test.Subjects, test.Difference, Invariant($"{test.P:0.0000}")]);
            }
        }
        return Table.Of(
            "paired-tests",
            "Paired differences in subjects' share of windows right, in points. "
                + "The p values are from a sign-flip test, not corrected for the number of pairs.",
            ["Model", "Less", "Subjects", "Difference", "p"],
            rows
        );
    }

    internal static PairedTest Of(double[] differences) =>
        new(MeanDifference(differences), SignFlipP(differences), differences.Length);

    internal static Estimate MeanDifference(double[] differences) =>
        SubjectResampler.Mean(differences, least: -1, most: 1);

    private static Dictionary<string, double> SharesRight(ExperimentResult result) =>
        result
            .Predictions.GroupBy(p => p.Subject)
            .ToDictionary(own => own.Key, own => own.Average(p => p.Label == p.Predicted ? 1.0 : 0));

    private static double SignFlipP(double[] differences)
    {
        var random = Seeds.Stream(0, "paired test");
        bool Flips(int pattern, int subject)
        {
            if (differences.Length <= ExactSubjects)
            {
                return ((pattern >> subject) & 1) == 1;
            }
            // Pattern 0 is the observed one, so that p is never zero.
            return pattern > 0 && random.Next(2) == 1;
        }

        var observed = Math.Abs(differences.Sum()) - RoundingAllowance;
        var patterns = 1 << Math.Min(differences.Length, ExactSubjects);
        var asExtreme = 0;
        for (var pattern = 0; pattern < patterns; pattern++)
        {
            var sum = 0.0;
            for (var subject = 0; subject < differences.Length; subject++)
            {
                sum += Flips(pattern, subject) ? -differences[subject] : differences[subject];
            }
            if (Math.Abs(sum) >= observed)
            {
                asExtreme++;
            }
        }
        return (double)asExtreme / patterns;
    }
}
