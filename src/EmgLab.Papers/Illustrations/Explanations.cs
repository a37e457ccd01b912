namespace EmgLab.Papers;

/// <summary>Figures of what a trained model has learnt.</summary>
public static class Explanations
{
    private static readonly int[] Blocks = [0, 2, 4, 6, 9, 12];

    /// <summary>UMAP of nEMGNet's input and of five of its blocks' outputs.</summary>
    public static Exhibit BlockEmbeddings(TrainedModel trained, WindowSet windows, int points = 400, int seed = 0)
    {
        var sample = windows.Spread(points).ToList();
        return new(
            "umap",
            $"UMAP of {sample.Count} test segments of the first fold, at the input and after five blocks. The axes have no unit.",
            [
                .. Blocks.Select(block =>
                {
                    var embedded = sample
                        .Zip(Umap.Embed(Insight.BlockOutputs(trained, sample, block), seed: seed))
                        .ToLookup(pair => pair.First.Label, pair => pair.Second);
                    return new Panel(
                        block == 0 ? "Input" : $"Block {block}",
                        "UMAP 1",
                        "UMAP 2",
                        [.. windows.Classes.Select(label => Scatter(label, Mark.Dots, embedded[label]))]
                    );
                }),
            ],
            3
        )
        {
            Aspect = 0.95,
            Stamp = Pictures.StampOf(sample[0]),
        };
    }

    /// <summary>Beside a typical window of each class, the input that the network finds most like that class.</summary>
    public static Exhibit PreferredInputs(TrainedModel trained, WindowSet windows, int steps = 1500, int seed = 0)
    {
        var generated = Insight.PreferredInputs(trained, windows[0].Length, steps, seed);
        var typical = Pictures.Typical(windows).ToDictionary(w => w.Label);
        return new(
            "feature-visualisation",
            $"Inputs generated in {steps} steps to raise each class's score (left), and a recorded segment of that class (right).",
            [
                .. trained
                    .Classes.Index()
                    .Where(c => typical.ContainsKey(c.Item))
                    .SelectMany(c =>
                        new Panel[]
                        {
                            new(
                                $"generated {Panels.Title(c.Item)}",
                                "Time (ms)",
                                "Voltage (mV)",
                                [
                                    Panels.Envelope(
                                        Panels.Title(c.Item),
                                        [.. generated[c.Index].Select(value => (double)value)],
                                        1000 / windows[0].Recording.SamplingRateHz
                                    ),
                                ]
                            ),
                            new(
                                $"recorded {Panels.Title(c.Item)}",
                                "Time (ms)",
                                "Voltage (µV)",
                                [Panels.Trace(typical[c.Item])]
                            ),
                        }
                    ),
            ],
            2
        )
        {
            DrawsRecordings = true,
            Aspect = 0.42,
            Stamp = Pictures.StampOf(windows[0]),
        };
    }

    /// <summary>The mean score of each class for each muscle, apart by the subjects' true class.</summary>
    public static Exhibit MuscleScores(ExperimentResult result, Cohort cohort)
    {
        var muscleOf = cohort.ToDictionary(r => r.Id, r => r.Muscle ?? "muscle not given");
        var rows = result
            .Classes.SelectMany(label =>
                result
                    .At(Level.Recording)
                    .Where(p => p.Label == label)
                    .GroupBy(p => muscleOf[p.Recording])
                    .OrderBy(own => own.Key, StringComparer.Ordinal)
                    .Select(own =>
                        (
                            Name: $"{Panels.Title(label)}: {own.Key}",
                            Scores: own.Select(p => p.Probabilities).MeanVector()
                        )
                    )
            )
            .ToList();
        return new(
            "muscle-scores",
            "Mean class scores of the test recordings, by true class and muscle.",
            [
                new("", "Score for", "", [])
                {
                    Heatmap = new(
                        [.. result.Classes.Select((_, i) => (double)i)],
                        [.. rows.Select((_, i) => (double)i)],
                        [.. rows.Select(row => row.Scores)]
                    ),
                    XNames = [.. result.Classes.Select(Panels.Title)],
                    YNames = [.. rows.Select(row => row.Name)],
                    Labels =
                    [
                        .. rows.SelectMany(
                            (row, y) =>
                                row.Scores.Select(
                                    (score, x) => new Label(x, y, Invariant($"{score:F2}"), Light: score > 0.55)
                                )
                        ),
                    ],
                },
            ]
        )
        {
            Wide = true,
            Aspect = 0.12 + 0.04 * rows.Count,
            Stamp = result.Stamp,
        };
    }

    /// <summary>Subjects' mean scores on the three-class simplex, with the plain mean's and features-all's decision boundaries.</summary>
    public static Exhibit Simplex(ExperimentResult result)
    {
        using var trained = result.FirstModel();
        if (trained is not DiVote.Trained vote || result.Classes.Count != 3)
            throw new InputException("The simplex needs a DiVote result with three classes.");
        static double[] Project(IReadOnlyList<double> p) => [p[1] + p[2] / 2, p[2] * Math.Sqrt(3) / 2];
        Series Path(string name, Mark mark, IEnumerable<double[]> corners) =>
            new(name, mark, [.. corners.Select(p => Project(p)[0])], [.. corners.Select(p => Project(p)[1])]);
        var subjects = result
            .At(Level.Subject)
            .Where(p => p.Repeat == 0)
            .ToLookup(p => p.Label, p => Project(p.Probabilities));
        return new(
            "simplex",
            "Each subject's mean score when it was in the test fold. Solid: where the plain mean changes its answer. Dashed: where the first fold's features-all vote does.",
            [
                new(
                    "",
                    null,
                    null,
                    [
                        Path(
                            "",
                            Mark.Guide,
                            [
                                [1, 0, 0],
                                [0, 1, 0],
                                [0, 0, 1],
                                [1, 0, 0],
                            ]
                        ),
                        Path("plain mean", Mark.Guide, Boundary(p => Array.ConvertAll(p, score => score))),
                        Path(
                            "features-all",
                            Mark.DashedLine,
                            Boundary(p => Array.ConvertAll(vote.AllVote.Predict(p), Math.Log))
                        ),
                        .. result.Classes.Select(label => Scatter(label, Mark.Points, subjects[label])),
                    ]
                )
                {
                    Labels =
                    [
                        new(0.06, -0.06, Panels.Title(result.Classes[0])),
                        new(0.92, -0.06, Panels.Title(result.Classes[1])),
                        new(0.5, 0.92, Panels.Title(result.Classes[2])),
                    ],
                    XRange = [-0.06, 1.06],
                    YRange = [-0.12, 0.98],
                },
            ]
        )
        {
            Aspect = 0.98,
            Stamp = result.Stamp,
        };
    }

    // Both rules are linear in the scores, so each pair of classes meets along one segment: cut it to the triangle, then to where the third class loses.
    private static IEnumerable<double[]> Boundary(Func<double[], double[]> scores)
    {
        double[][] corners =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        double[] Zero(double[] a, double[] b, Func<double[], double> f) =>
            [.. a.Zip(b, (from, to) => from + (to - from) * f(a) / (f(a) - f(b)))];
        for (var third = 0; third < 3; third++)
        {
            var (i, j, k) = ((third + 1) % 3, (third + 2) % 3, third);
            double Tie(double[] p) => scores(p)[i] - scores(p)[j] + 1e-12;
            double Lead(double[] p) => scores(p)[i] - scores(p)[k];
            var ends = corners
                .Select((a, n) => (a, b: corners[(n + 1) % 3]))
                .Where(edge => Tie(edge.a) * Tie(edge.b) < 0)
                .Select(edge => Zero(edge.a, edge.b, Tie))
                .ToList();
            if (ends.Count < 2 || ends.TrueForAll(end => Lead(end) < 0))
                continue;
            foreach (var end in ends)
                yield return Lead(end) >= 0 ? end : Zero(ends[0], ends[1], Lead);
            yield return [double.NaN, double.NaN, double.NaN];
        }
    }

    private static Series Scatter(Diagnosis label, Mark mark, IEnumerable<double[]> points) =>
        new(
            Panels.Title(label),
            mark,
            [.. points.Select(p => Math.Round(p[0], 4))],
            [.. points.Select(p => Math.Round(p[1], 4))]
        );
}
