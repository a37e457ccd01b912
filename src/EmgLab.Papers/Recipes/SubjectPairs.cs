using System.Globalization;

namespace EmgLab.Papers;

/// <summary>Loubar and Toubal's subject split: one subject of each class validates, another tests, for six numbered pairs.</summary>
internal static class SubjectPairs
{
    private static readonly (int Validation, int Test)[] Pairs = [(4, 3), (3, 4), (6, 3), (3, 6), (7, 3), (3, 7)];
    private static readonly int[] Numbers = [3, 4, 6, 7];

    public static Split Split { get; } = Split.Custom(Level.Subject, windows =>
        {
            EmgLab.Split.RequireSubjects(windows);
            var classes = SubjectsByClass(windows.Recordings);
            if (classes.Any(subjects => subjects.Count < 3))
                throw new InputException(
                    $"Too few subjects: the subject pairs need three of each class, and one class has {classes.Min(subjects => subjects.Count)}."
                );
            return Pairs.Select(
                (pair, repeat) =>
                {
                    var (validation, test) = (
                        classes.Select(own => Numbered(own, pair.Validation)).ToHashSet(),
                        classes.Select(own => Numbered(own, pair.Test)).ToHashSet()
                    );
                    return new Fold(
                        repeat,
                        0,
                        windows.Where(w =>
                            !validation.Contains(w.Recording.Person) && !test.Contains(w.Recording.Person)
                        ),
                        windows.Where(w => validation.Contains(w.Recording.Person)),
                        windows.Where(w => test.Contains(w.Recording.Person))
                    );
                }
            );
        });

    public static IEnumerable<Deviation> Deviations(Cohort cohort) =>
        SubjectsByClass(cohort).All(HasNumbers)
            ? []
            :
            [
                new(
                    Difference,
                    "A class has no subjects numbered 3, 4, 6 and 7, so its first subjects by name take their places."
                ),
            ];

    /// <summary>The honest summary beside the one that the thesis headlines.</summary>
    public static Table MeanAndBest(IReadOnlyList<(ExperimentResult Result, double[]? Thesis)> tasks) =>
        Table.Of(
            "mean-and-best",
            "Window accuracy in percent over the six subject pairs. The mean is the result; the best pair is chosen by its test score, and is optimistic.",
            ["Task", "Source", "Mean of six", "Best of six", "Worst of six"],
            tasks.SelectMany(task =>
                new[]
                {
                    (Source: "the thesis's", Scores: task.Thesis),
                    (Source: "ours", Scores: Accuracies(task.Result)),
                }
                    .Where(row => row.Scores is not null)
                    .Select(row =>
                        new object[]
                        {
                            task.Result.Experiment,
                            row.Source,
                            row.Scores!.Average(),
                            row.Scores!.Max(),
                            row.Scores!.Min(),
                        }
                    )
            )
        );

    /// <summary>A row for each pair, then curves, confusion matrices and class scores of the best and the worst.</summary>
    public static IEnumerable<Display> Details(ExperimentResult result, double[]? thesis)
    {
        var (name, accuracies) = (result.Experiment, Accuracies(result));
        string Pair(int repeat) => $"({Pairs[repeat].Validation}, {Pairs[repeat].Test})";
        string[] headings = ["Pair", "Epochs", "Seconds", "Train", "Validation", "Test", "F1", "The thesis's test"];
        var columns = headings.Length - (thesis is null ? 1 : 0);
        yield return Table.Of(
            $"pairs-{name}",
            $"{name}: each pair of validation and test subject numbers; scores in percent.",
            headings[..columns],
            result.Folds.Select(f =>
                new object?[]
                {
                    Pair(f.Repeat),
                    f.History[^1].Number,
                    (int)f.FitSeconds,
                    100 * f.History[^1].Accuracy,
                    100 * f.History.MinBy(e => e.ValidationLoss)!.ValidationAccuracy,
                    accuracies[f.Repeat],
                    100 * result.Where(p => p.Repeat == f.Repeat).Score().F1.Value,
                    thesis?[f.Repeat],
                }[..columns]
            )
        );

        var extremes = new[] { ("best", accuracies.ArgMax()), ("worst", Array.IndexOf(accuracies, accuracies.Min())) }
            .Select(pick =>
                (Title: $"{pick.Item1} pair {Pair(pick.Item2)}", Result: result.Where(p => p.Repeat == pick.Item2))
            )
            .ToList();
        yield return new Exhibit(
            $"best-and-worst-{name}",
            $"{name}: loss, accuracy and test windows of the best and the worst subject pair.",
            [
                .. extremes.SelectMany(e =>
                    new[]
                    {
                        Panels.Loss(e.Result.Folds[0], e.Title),
                        Panels.Accuracy(e.Result.Folds[0], e.Title),
                        Panels.Confusion(e.Result, Level.Window, e.Title),
                    }
                ),
            ],
            3
        )
        {
            Aspect = 0.95,
        };
        yield return Table.Of(
            $"class-scores-{name}",
            $"{name}: scores of each class in percent, for the best and the worst subject pair.",
            ["Pair", "Class", "Precision", "Recall", "F1"],
            from extreme in extremes
            let counts = extreme.Result.Confusion()
            from c in Enumerable.Range(0, counts.Count)
            let right = 100.0 * counts[c][c]
            let called = counts.Sum(row => row[c])
            select new object[]
            {
                extreme.Title,
                result.Classes[c],
                right / called,
                right / counts[c].Sum(),
                2 * right / (called + counts[c].Sum()),
            }
        );
    }

    private static double[] Accuracies(ExperimentResult result) =>
        [
            .. result
                .Predictions.GroupBy(p => p.Repeat)
                .Select(own => own.Average(p => p.Label == p.Predicted ? 100.0 : 0)),
        ];

    private static List<List<string>> SubjectsByClass(IEnumerable<Recording> recordings) =>
        [
            .. recordings
                .GroupBy(r => r.Diagnosis, r => r.Person)
                .Select(own => own.Distinct().Order(StringComparer.Ordinal).ToList()),
        ];

    private static bool HasNumbers(List<string> subjects) =>
        Numbers.All(number => subjects.Exists(subject => NumberOf(subject) == number));

    private static string Numbered(List<string> subjects, int number) =>
        HasNumbers(subjects) ? subjects.First(subject => NumberOf(subject) == number)
        : Array.IndexOf(Numbers, number) is > 0 and var place ? subjects[1 + (place - 1) % (subjects.Count - 1)]
        : subjects[0];

    private static int NumberOf(string subject) =>
        int.TryParse(
            subject.AsSpan(subject.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1),
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : -1;
}
