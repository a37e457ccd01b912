namespace EmgLab.Papers;

/// <summary>How well one fact about a recording predicts its label without the signal.</summary>
/// <param name="Scores">Of a logistic regression on that fact, by recording, leaving one subject out. Null when the fact does not vary.</param>
/// <param name="P">How often diagnoses shuffled between subjects go with the fact as closely as the true ones.</param>
public sealed record Confound(string Fact, Scores? Scores, double P)
{
    private const int Shuffles = 2000;

    // Five probes share a false-alarm rate of 5 %.
    private const double Threshold = 0.01;

    public bool Found => P < Threshold;

    /// <summary>Probes level, age, muscle, file length and the pattern of missing muscles.</summary>
    public static IReadOnlyList<Confound> In(Cohort cohort)
    {
        cohort = Evaluation.Labelled(cohort);
        var muscles = cohort.ToLookup(r => r.Person, r => r.Muscle);
        Func<Recording, double[]?> Categories(
            Func<Recording, string?> valueOf,
            Func<Recording, string?, bool>? has = null
        )
        {
            var values = cohort.Select(valueOf).Distinct().ToList();
            return r => [.. values.Select(value => has?.Invoke(r, value) ?? valueOf(r) == value ? 1.0 : 0)];
        }
        return
        [
            Probe("level", cohort, Categories(r => r.Level)),
            Probe("age", cohort, r => r.Age is { } age ? [age] : null),
            Probe("muscle", cohort, Categories(r => r.Muscle)),
            Probe("file length", cohort, r => [r.Signal.Source.Length]),
            Probe(
                "missing muscles",
                cohort,
                Categories(r => r.Muscle, (r, muscle) => muscles[r.Person].Contains(muscle))
            ),
        ];
    }

    public static Table Tabulate(IEnumerable<Confound> confounds) =>
        Table.Of(
            "confounds",
            Invariant(
                $"The label predicted from one fact and no signal, on unseen subjects, in percent of recordings. A confound is found when p < {Threshold}."
            ),
            ["Fact", "Accuracy", "Majority", "Balanced accuracy", "p", "Verdict"],
            confounds.Select(c =>
                c.Scores is { } s
                    ?
                    [
                        c.Fact,
                        s.Accuracy,
                        Invariant($"{100 * s.MajorityBaseline:F1}"),
                        s.BalancedAccuracy,
                        Invariant($"{c.P:0.0000}"),
                        c.Found ? "confound" : "none found",
                    ]
                    : new object[] { c.Fact, "", "", "", "", "unknown, or the same for all" }
            )
        );

    private static Confound Probe(string fact, Cohort cohort, Func<Recording, double[]?> valuesOf)
    {
        var known = cohort.Where(r => valuesOf(r) is not null);
        var (classes, rows) = (known.Classes, known.Select(r => valuesOf(r)!).ToArray());
        if (
            classes.Count < 2
            || known.DistinctBy(r => r.Person).Count() < 3
            || rows.All(row => row.SequenceEqual(rows[0]))
        )
            return new(fact, null, 1);
        var labels = known.Select(r => classes.ToList().IndexOf(r.Diagnosis!)).ToArray();
        var subjects = Enumerable
            .Range(0, rows.Length)
            .GroupBy(i => known[i].Person, (_, own) => own.ToArray())
            .ToList();
        var predictions = subjects.MapParallel(own =>
        {
            var others = Enumerable.Range(0, rows.Length).Except(own).ToList();
            var fitted = new LogisticRegression(standardise: true, balanced: true).Fit(
                [.. others.Select(i => rows[i])],
                [.. others.Select(i => labels[i])],
                classes.Count
            );
            return Array.ConvertAll(own, i =>
                fitted.Predict(rows[i]) is var p
                    ? new Prediction(0, 0, known[i].Person, known[i].Id, 0, classes[labels[i]], classes[p.ArgMax()], p)
                    : null!
            );
        });
        return new(
            fact,
            Scores.Of([.. predictions.SelectMany(own => own)], classes),
            Permutation(
                [.. subjects.Select(own => own.Select(i => rows[i]).MeanVector())],
                [.. subjects.Select(own => labels[own[0]])]
            )
        );
    }

    // The statistic is the spread between the classes' means of the subjects' standardised values.
    private static double Permutation(double[][] subjects, int[] labels)
    {
        var (scaled, random) = (
            Array.ConvertAll(subjects, Scaler.Standard(subjects).Apply),
            Seeds.Stream(0, "confound")
        );
        double Spread(int[] assigned) =>
            scaled
                .Zip(assigned)
                .GroupBy(pair => pair.Second, pair => pair.First)
                .Sum(own => own.Count() * own.MeanVector().Sum(mean => mean * mean));
        var observed = Spread(labels) - 1e-9;
        return (1.0 + Enumerable.Range(0, Shuffles).Count(_ => Spread(labels.Shuffled(random)) >= observed))
            / (1 + Shuffles);
    }
}
