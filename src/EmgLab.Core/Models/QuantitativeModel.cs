using System.Text.Json;

namespace EmgLab;

/// <summary>
/// The clinician's method as a model: a logistic regression on the mean measures of a recording's potentials. A
/// recording that cannot be decomposed goes to a second regression, on the measures of its interference pattern.
/// Every window gets the answer of its whole recording.
/// </summary>
/// <param name="name">Two models in one study need different names.</param>
public sealed class QuantitativeModel(string name = "qemg") : Model
{
    internal const string Kind = "quantitative EMG";

    private const string IgnoresPreprocessingSetting = "ignoresPreprocessing";
    private const int FewestRecordingsOfAClass = 3;
    private const double ReferenceAge = 25;

    private static readonly UnitMeasure[] GrowWithAge =
    [
        UnitMeasure.Amplitude,
        UnitMeasure.Duration,
        UnitMeasure.Thickness,
    ];

    /// <inheritdoc/>
    public override string Name => name;

    /// <summary>Amplitude, duration, thickness, phases and turns by default. With none, nothing is decomposed.</summary>
    public IReadOnlyList<UnitMeasure> Measures { get; init; } =
    [UnitMeasure.Amplitude, UnitMeasure.Duration, UnitMeasure.Thickness, UnitMeasure.Phases, UnitMeasure.Turns];

    /// <summary>The shares of this many <see cref="PotentialTypes"/> are further inputs; none by default.</summary>
    public int Types { get; init; }

    /// <summary>
    /// The share by which amplitude, duration and thickness are taken to grow each year from the age of 25. Where the
    /// age is known, that growth is taken off. 0 by default.
    /// </summary>
    public double GrowthPerYear { get; init; }

    /// <summary>
    /// Measures each recording as it was read, whatever was done to its windows; false by default. Filters change the
    /// potentials, so set this in an <see cref="Ensemble"/> whose other members need a filter.
    /// </summary>
    public bool IgnoresPreprocessing { get; init; }

    /// <inheritdoc/>
    public override string Settings =>
        "logistic regression, C = 1, standardised, balanced classes, on "
        + (UsesPotentials ? $"{string.Join(", ", InputNames)} of a recording's potentials, or else on " : "")
        + "its interference pattern"
        + (GrowthPerYear == 0 ? "" : Invariant($"; less a growth of {100 * GrowthPerYear:G3} % a year"))
        + (IgnoresPreprocessing ? "; before any preprocessing" : "");

    internal override IEnumerable<UserDefinedPart> UserDefinedParts => [];

    private bool UsesPotentials => Measures.Count > 0 || Types > 0;

    private IEnumerable<string> InputNames =>
        Measures
            .Select(measure => measure.IsSkewed ? $"log {measure.Name}" : measure.Name)
            .Concat(Enumerable.Range(1, Types).Select(type => $"share of type {type}"));

    /// <summary>What a trained model of this kind has learnt, as a table that can be read.</summary>
    /// <exception cref="InputException">It is of another kind.</exception>
    public static Table Coefficients(TrainedModel trained) =>
        trained is Trained own
            ? own.Coefficients()
            : throw new InputException("Only a trained QuantitativeModel has these coefficients.");

    /// <summary>The potentials that the model reads in a recording; none if it reads the interference pattern.</summary>
    public static IReadOnlyList<MeasuredUnit> UnitsRead(Recording recording) => QuantitativeInputs.UnitsOf(recording);

    /// <inheritdoc/>
    public override TrainedModel Fit(TrainingTask task)
    {
        var recordings = ToMeasure(task.Train);
        var classes = task.Classes.ToList();
        int LabelOf(Recording recording) => classes.IndexOf(recording.Diagnosis!);

        var patterns = recordings.MapParallel(QuantitativeInputs.OfPattern);
        var onPattern = RegressionWithGaps.Fit(patterns, [.. recordings.Select(LabelOf)], classes.Count);

        var decomposed = UsesPotentials ? UnitsIn(recordings).Where(units => units.Count > 0).ToList() : [];
        int[] labels = [.. decomposed.Select(units => LabelOf(units[0].Recording))];
        var fewest = classes.Select((_, label) => labels.Count(own => own == label)).Min();
        if (fewest < FewestRecordingsOfAClass)
        {
            return new Trained(this, new(onPattern, OnPotentials: null, TypeMeans: null), classes);
        }
        var types = Types == 0 ? null : PotentialTypes.Fit(decomposed.SelectMany(units => units), Types, task.Seed);
        var onPotentials = RegressionWithGaps.Fit(
            [.. decomposed.Select(units => Row(units, types))],
            labels,
            classes.Count
        );
        return new Trained(this, new(onPattern, onPotentials, types?.Means), classes);
    }

    /// <inheritdoc/>
    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device) =>
        new Trained(this, Json.Read<State>(state), classes);

    internal static QuantitativeModel Build(JsonDefinition definition)
    {
        static UnitMeasure Named(string name) =>
            UnitMeasure.All.FirstOrDefault(measure => measure.Name == name)
            ?? throw new JsonException($"there is no measure called {Quote(name)}");
        return new(definition.Get<string>("name"))
        {
            Measures = [.. definition.Get<string[]>("measures").Select(Named)],
            Types = definition.Get<int>("types"),
            GrowthPerYear = definition.Get<double>("growthPerYear"),
            IgnoresPreprocessing = definition.Settings.ContainsKey(IgnoresPreprocessingSetting),
        };
    }

    internal override JsonDefinition Define()
    {
        var definition = JsonDefinition.Of(
            new
            {
                Kind,
                Name,
                Measures = Measures.Select(measure => measure.Name),
                Types,
                GrowthPerYear,
            }
        );

        // Written only when set, so that files without it keep their definition.
        if (IgnoresPreprocessing)
        {
            definition.Settings[IgnoresPreprocessingSetting] = true;
        }
        return definition;
    }

    internal override string Fingerprint(WindowSet windows, Device device) =>
        Invariant($"{Json.Write(Define().Settings)} decomposer {Decomposer.Revision}");

    private static List<MeasuredUnit>[] UnitsIn(IReadOnlyList<Recording> recordings) =>
        recordings.MapParallel(recording =>
        {
            Feedback.Current.Progress($"measuring the potentials of {recording.Id}");
            return QuantitativeInputs.UnitsOf(recording);
        });

    private IReadOnlyList<Recording> ToMeasure(WindowSet windows) =>
        IgnoresPreprocessing
            ? [.. windows.Recordings.Select(recording => recording with { Signal = recording.Signal.Source })]
            : windows.Recordings;

    private double[] Row(List<MeasuredUnit> units, PotentialTypes? types)
    {
        var growth = 1 + GrowthPerYear * ((units[0].Recording.Age ?? ReferenceAge) - ReferenceAge);
        double MeanOf(UnitMeasure measure)
        {
            var values = units.Select(unit => measure.Of(unit) / (GrowWithAge.Contains(measure) ? growth : 1));
            return measure.IsSkewed ? values.Average(Math.Log) : values.Average();
        }
        return [.. Measures.Select(MeanOf), .. types?.Shares(units) ?? []];
    }

    /// <param name="OnPotentials">Null when a class had too few recordings that could be decomposed.</param>
    private sealed record State(RegressionWithGaps OnPattern, RegressionWithGaps? OnPotentials, float[][]? TypeMeans);

    private sealed class Trained(QuantitativeModel model, State state, IReadOnlyList<Diagnosis> classes)
        : TrainedModel(classes)
    {
        private readonly PotentialTypes? types = state.TypeMeans is null ? null : new(state.TypeMeans);

        public override double[][] Predict(WindowSet windows)
        {
            var answers = model.ToMeasure(windows).MapParallel(Answer);
            var byId = windows.Recordings.Zip(answers).ToDictionary(pair => pair.First.Id, pair => pair.Second);
            return [.. windows.Select(window => byId[window.Recording.Id].ToArray())];
        }

        public override void Save(Stream stream) => JsonSerializer.Serialize(stream, state, Json.Compact);

        public Table Coefficients()
        {
            static IEnumerable<object[]> Rows(
                string part,
                IEnumerable<string> inputs,
                RegressionWithGaps? regression
            ) =>
                regression is null
                    ? []
                    : inputs.Select(
                        object[] (input, i) =>
                            [
                                part,
                                input,
                                regression.Means[i],
                                regression.Deviations[i],
                                .. regression.LogOddsPerDeviation(i).Skip(1),
                            ]
                    );
            return Table.Of(
                "coefficients",
                $"How far one standard deviation (SD) of each input raises the log-odds of a class against {Classes[0].Title}. "
                    + "Logarithms are natural. Inputs that go together share their weight.",
                ["Regression", "Input", "Mean", "SD", .. Classes.Skip(1).Select(label => label.Title)],
                [
                    .. Rows("potentials", model.InputNames, state.OnPotentials),
                    .. Rows("pattern", QuantitativeInputs.PatternNames, state.OnPattern),
                ]
            );
        }

        private double[] Answer(Recording recording) =>
            state.OnPotentials is not null && QuantitativeInputs.UnitsOf(recording) is { Count: > 0 } units
                ? state.OnPotentials.Predict(model.Row(units, types))
                : state.OnPattern.Predict(QuantitativeInputs.OfPattern(recording));
    }
}
