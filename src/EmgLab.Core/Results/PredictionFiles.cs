using System.Globalization;
using System.Text;

namespace EmgLab;

/// <summary>The text of <c>predictions.csv</c> and <c>splits.csv</c>.</summary>
internal static class PredictionFiles
{
    private static readonly string[] Key = ["experiment", "model", "split", "repeat", "fold"];

    /// <summary>One probability column for each class of the run; a class outside an experiment has probability 0.</summary>
    public static byte[] Predictions(IReadOnlyList<ExperimentResult> results)
    {
        var classes = Diagnosis.Ordered(results.SelectMany(r => r.Classes));
        return Lines(
            [.. Key, "subject", "recording", "start", "label", "predicted", .. classes.Select(label => $"p_{label}")],
            from result in results
            let places = classes.Select(label => result.Classes.ToList().IndexOf(label)).ToArray()
            from p in result.Predictions
            select KeyOf(result, p.Repeat, p.Fold)
                .Concat([p.Subject, p.Recording, Invariant($"{p.Start}"), p.Label.Name, p.Predicted.Name])
                .Concat(places.Select(at => at < 0 ? "0" : Invariant($"{p.Probabilities[at]:0.#######}")))
        );
    }

    public static byte[] Splits(IReadOnlyList<ExperimentResult> results) =>
        Lines(
            [.. Key, "part", "subject", "recording", "windows"],
            from result in results
            from a in result.Assignments
            select KeyOf(result, a.Repeat, a.Fold).Concat([a.Part, a.Subject, a.Recording, Invariant($"{a.Windows}")])
        );

    /// <summary>Returns a reader of one result's rows, given its classes.</summary>
    public static Func<string, string, Level, IReadOnlyList<Diagnosis>, List<Prediction>> ReadPredictions(Stream stream)
    {
        var (heading, rows) = Grouped(stream);
        return (experiment, model, split, classes) =>
        {
            var columns = classes.Select(label => Array.IndexOf(heading, $"p_{label}")).ToArray();
            var named = classes.ToDictionary(label => label.Name);
            return
            [
                .. rows[(experiment, model, split.Lower())]
                    .Select(row => new Prediction(
                        Whole(row[3]),
                        Whole(row[4]),
                        row[5],
                        row[6],
                        Whole(row[7]),
                        named[row[8]],
                        named[row[9]],
                        Array.ConvertAll(columns, column => double.Parse(row[column], CultureInfo.InvariantCulture))
                    )),
            ];
        };
    }

    public static Func<string, string, Level, List<Assignment>> ReadSplits(Stream stream)
    {
        var rows = Grouped(stream).Rows;
        return (experiment, model, split) =>
            [
                .. rows[(experiment, model, split.Lower())]
                    .Select(row => new Assignment(Whole(row[3]), Whole(row[4]), row[5], row[6], row[7], Whole(row[8]))),
            ];
    }

    private static (string[] Heading, ILookup<(string, string, string), string[]> Rows) Grouped(Stream stream)
    {
        var all = Csv.Read(stream).ToList();
        return (all[0], all.Skip(1).ToLookup(row => (row[0], row[1], row[2])));
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static string[] KeyOf(ExperimentResult result, int repeat, int fold) =>
        [result.Experiment, result.Model, result.Split.Lower(), Invariant($"{repeat}"), Invariant($"{fold}")];

    private static byte[] Lines(string[] heading, IEnumerable<IEnumerable<string>> rows) =>
        Encoding.UTF8.GetBytes(string.Concat(rows.Prepend(heading).Select(Csv.Line)));
}
