namespace EmgLab;

/// <summary>Whether two models differ on the same subjects. Each subject gives one number: its share of windows right.</summary>
/// <param name="Difference">The first model's mean share less the second's, with a 95 % interval from resampling subjects.</param>
/// <param name="P">Two-sided, from flipping the subjects' signs: exact up to 16 subjects, sampled above.</param>
public sealed record PairedTest(Estimate Difference, double P, int Subjects)
{
    private const int ExactSubjects = 16;

    public static PairedTest Of(ExperimentResult first, ExperimentResult second)
    {
        static Dictionary<string, double> Shares(ExperimentResult result) =>
            result
                .Predictions.GroupBy(p => p.Subject)
                .ToDictionary(own => own.Key, own => own.Average(p => p.Label == p.Predicted ? 1.0 : 0));
        var (ours, theirs) = (Shares(first), Shares(second));
        var subjects = ours.Keys.Intersect(theirs.Keys).Order(StringComparer.Ordinal).ToList();
        return subjects.Count >= 2
            ? Of([.. subjects.Select(s => ours[s] - theirs[s])])
            : throw new InputException("A paired test needs at least two subjects that both results tested.");
    }

    /// <summary>Every pair of the results.</summary>
    public static Table Tabulate(IReadOnlyList<ExperimentResult> results) =>
        Table.Of(
            "paired-tests",
            "Paired differences in subjects' share of windows right, in points. The p values are from a sign-flip test, not corrected for the number of pairs.",
            ["Model", "Less", "Subjects", "Difference", "p"],
            from first in results.Index()
            from second in results.Skip(first.Index + 1)
            let test = Of(first.Item, second)
            select new object[]
            {
                first.Item.Model,
                second.Model,
                test.Subjects,
                test.Difference,
                Invariant($"{test.P:0.0000}"),
            }
        );

    internal static PairedTest Of(double[] differences)
    {
        var (random, count) = (Seeds.Stream(0, "paired test"), differences.Length);
        var (observed, patterns) = (Math.Abs(differences.Sum()) - 1e-12, 1 << Math.Min(count, ExactSubjects));
        // Pattern 0 is the observed one, so that p is never zero.
        bool Flips(int pattern, int subject) =>
            count <= ExactSubjects ? (pattern >> subject & 1) == 1 : pattern > 0 && random.Next(2) == 1;
        var extreme = Enumerable
            .Range(0, patterns)
            .Count(pattern => Math.Abs(differences.Select((d, i) => Flips(pattern, i) ? -d : d).Sum()) >= observed);
        var resampled = Enumerable
            .Range(0, Scores.Resamples)
            .Select(_ => differences.Average(_ => differences[random.Next(count)]));
        return new(Estimate.From(differences.Average(), resampled), (double)extreme / patterns, count);
    }
}
