using MathNet.Numerics.Statistics;

namespace EmgLab;

/// <summary>The table that a clinical paper starts with.</summary>
public static class Characteristics
{
    private const string Unknown = "unknown";

    /// <summary>"Table 1": subjects, age, sex, recordings, muscles and levels, with a column for each class.</summary>
    /// <exception cref="InputException">The cohort is empty, or a subject has two diagnoses or two sexes.</exception>
    public static Table CharacteristicsTable(this Cohort cohort)
    {
        if (cohort.Count == 0)
        {
            throw new InputException("The cohort has no recordings to describe.");
        }
        var people = Participant.In(cohort);
        var byClass = people.ToLookup(person => person.Diagnosis);
        List<Participant[]> classes = [.. cohort.Classes.Select(label => byClass[label].ToArray())];
        var columns = cohort.Classes.Zip(classes, (label, members) => (label.Title, Members: members)).ToList();
        if (byClass.Contains(null))
        {
            columns.Add(("no diagnosis", [.. byClass[null]]));
        }
        columns.Add(("All", [.. people]));

        var rows = RowsFor(people)
            .Select(row =>
                (IEnumerable<object>)
                    [
                        row.Name,
                        .. columns.Select(column => row.Cell(column.Members)),
                        row.Compared is null ? "" : LargestDifference(classes, row.Compared),
                    ]
            );
        var table = Table.Of(
            "characteristics",
            "The subjects and their recordings. SMD is the largest standardised mean difference between two classes: "
                + "the difference of their means over their pooled standard deviation.",
            ["Characteristic", .. columns.Select(column => column.Title), "SMD"],
            rows
        );
        return (Table)table.Stamped(Stamps.For(cohort.Simulated));
    }

    private static IEnumerable<Row> RowsFor(List<Participant> people)
    {
        var allNamed = people.TrueForAll(person => person.Recordings[0].Subject is not null);
        yield return new(allNamed ? "Subjects" : "Subjects (each unnamed recording as one)", group => group.Length);
        foreach (var row in AgeRows(people).Concat(SexRows(people)))
        {
            yield return row;
        }
        yield return new("Recordings", group => RecordingsOf(group).Count);
        yield return new("Recordings a subject, median (range)", group =>
            MedianAndRange([.. group.Select(person => (double)person.Recordings.Count)])
        );
        yield return new("Seconds a recording, median (range)", group =>
            MedianAndRange([.. RecordingsOf(group).Select(r => r.Seconds)])
        );
        foreach (
            var row in RecordingRows(people, "Muscle", r => r.Muscle)
                .Concat(RecordingRows(people, "Level", r => r.Level))
        )
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> AgeRows(List<Participant> people)
    {
        static double[] Ages(Participant[] group) => [.. group.Select(person => person.Age).OfType<double>()];
        if (people.Exists(person => person.Age is not null))
        {
            yield return new("Age in years, mean (SD)", group => MeanAndDeviation(Ages(group)), person => person.Age);
            yield return new("Age, 95 % interval of the mean", group => IntervalOfMean(Ages(group)));
            yield return new("Age, median (range)", group => MedianAndRange(Ages(group)));
        }
        if (people.Exists(person => person.Age is null))
        {
            yield return new("Age unknown, n (%)", group => Share(group, person => person.Age is null));
        }
    }

    private static IEnumerable<Row> SexRows(List<Participant> people) =>
        ValuesOf(people.Select(person => person.Sex))
            .Select(sex => new Row(
                $"Sex: {sex ?? Unknown}, n (%)",
                group => Share(group, person => person.Sex == sex),
                sex is null ? null : person => person.Sex is null ? null : Convert.ToInt32(person.Sex == sex)
            ));

    private static IEnumerable<Row> RecordingRows(
        List<Participant> people,
        string fact,
        Func<Recording, string?> valueOf
    )
    {
        var values = ValuesOf(RecordingsOf(people).Select(valueOf));
        if (values is [null])
        {
            return [];
        }
        return values.Select(value => new Row($"{fact}: {value ?? Unknown}, recordings (%)", group =>
            Share(RecordingsOf(group), r => valueOf(r) == value)
        ));
    }

    /// <summary>Each once, with the unknown last.</summary>
    private static List<string?> ValuesOf(IEnumerable<string?> values) =>
        [.. values.Distinct().OrderBy(value => value is null).ThenBy(value => value, StringComparer.Ordinal)];

    private static List<Recording> RecordingsOf(IEnumerable<Participant> group) =>
        [.. group.SelectMany(person => person.Recordings)];

    private static string Share<T>(IReadOnlyList<T> all, Func<T, bool> counts) =>
        Invariant($"{all.Count(counts)} ({100.0 * all.Count(counts) / all.Count:F0})");

    private static string MeanAndDeviation(double[] values) =>
        values.Length switch
        {
            0 => "n/a",
            1 => Invariant($"{values[0]:F1}"),
            _ => Invariant($"{values.Mean():F1} ({values.StandardDeviation():F1})"),
        };

    private static string IntervalOfMean(double[] values)
    {
        var mean = Estimate.OfMean(values);
        return values.Length < 2 ? "n/a" : Invariant($"{mean.Low:F1} to {mean.High:F1}");
    }

    private static string MedianAndRange(double[] values) =>
        values.Length == 0
            ? "n/a"
            : Invariant($"{Numbers.Median(values):0.#} ({values.Min():0.#} to {values.Max():0.#})");

    /// <summary>Not finite, and so shown as n/a, when a class has fewer than two values or none of them vary.</summary>
    private static double LargestDifference(List<Participant[]> classes, Func<Participant, double?> valueOf)
    {
        var values = classes.ConvertAll(members => members.Select(valueOf).OfType<double>().ToArray());
        if (values.Count < 2 || values.Exists(own => own.Length < 2))
        {
            return double.NaN;
        }
        static double Standardised(double[] first, double[] second)
        {
            var difference = Math.Abs(first.Average() - second.Average());
            return difference == 0 ? 0 : difference / Math.Sqrt((first.Variance() + second.Variance()) / 2);
        }
        return values.Max(first => values.Max(second => Standardised(first, second)));
    }

    /// <summary>A line of the table. <c>Compared</c> gives each subject's value for the standardised difference.</summary>
    private sealed record Row(
        string Name,
        Func<Participant[], object> Cell,
        Func<Participant, double?>? Compared = null
    );
}
