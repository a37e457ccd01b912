namespace EmgLab;

/// <summary>The metrics of one repeat, prepared so that they are cheap to recompute with subjects counted several times.</summary>
internal sealed class WeightedMetrics
{
    private readonly int classes;
    private readonly List<KeyValuePair<(int Subject, int Label, int Predicted), int>> cells;
    private readonly (double Score, int Subject, bool Positive)[][] ranked;

    public WeightedMetrics(IReadOnlyList<Prediction> rows, IReadOnlyList<Diagnosis> labels, SubjectResampler subjects)
    {
        var index = labels.Index().ToDictionary(c => c.Item, c => c.Index);
        classes = labels.Count;
        cells = [.. rows.CountBy(p => (subjects[p.Subject], index[p.Label], index[p.Predicted]))];
        ranked =
        [
            .. Positives.Select(c =>
                rows.Select(p => (p.Probabilities[c], subjects[p.Subject], p.Label == labels[c]))
                    .OrderBy(row => row.Item1)
                    .ToArray()
            ),
        ];
    }

    private IEnumerable<int> Positives => classes == 2 ? [1] : Enumerable.Range(0, classes);

    /// <summary>Accuracy, balanced accuracy, sensitivity, specificity, precision, F1, AUROC, MCC and the majority baseline.</summary>
    public double[] Compute(int[] weights)
    {
        double[] actual = new double[classes],
            called = new double[classes],
            right = new double[classes];
        foreach (var ((subject, label, predicted), count) in cells)
        {
            var weight = (double)weights[subject] * count;
            actual[label] += weight;
            called[predicted] += weight;
            if (label == predicted)
                right[label] += weight;
        }
        var (total, correct) = (actual.Sum(), right.Sum());
        static double Mean(IEnumerable<double> values) =>
            values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        double Macro(Func<int, double> metric) => Mean(Positives.Select(metric));
        var spread = Math.Sqrt((total * total - called.Sum(n => n * n)) * (total * total - actual.Sum(n => n * n)));
        return
        [
            correct / total,
            Mean(right.Zip(actual, (hit, all) => hit / all)),
            Macro(c => right[c] / actual[c]),
            Macro(c => 1 - (called[c] - right[c]) / (total - actual[c])),
            Macro(c => called[c] == 0 && actual[c] > 0 ? 0 : right[c] / called[c]),
            Macro(c => 2 * right[c] / (actual[c] + called[c])),
            Mean(ranked.Select(rows => Auroc(rows, weights))),
            total > 0 && spread == 0 ? 0 : (correct * total - called.Zip(actual, (a, b) => a * b).Sum()) / spread,
            actual.Max() / total,
        ];
    }

    // The chance that a positive outranks a negative, ties counting half.
    private static double Auroc((double Score, int Subject, bool Positive)[] rows, int[] weights)
    {
        double wins = 0,
            positives = 0,
            negatives = 0;
        for (var i = 0; i < rows.Length; )
        {
            long tiedPositives = 0,
                tiedNegatives = 0;
            for (var score = rows[i].Score; i < rows.Length && rows[i].Score.Equals(score); i++)
                if (rows[i].Positive)
                    tiedPositives += weights[rows[i].Subject];
                else
                    tiedNegatives += weights[rows[i].Subject];
            wins += tiedPositives * (negatives + tiedNegatives / 2.0);
            (positives, negatives) = (positives + tiedPositives, negatives + tiedNegatives);
        }
        return wins / (positives * negatives);
    }
}
