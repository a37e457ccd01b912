using System.Text;

namespace EmgLab;

/// <summary>
/// Makes any model as sure as it is right on validation subjects, by temperature scaling. A window's most probable
/// class stays the same.
/// </summary>
/// <param name="model">If it keeps no validation subjects itself, it trains without a fifth of them.</param>
public sealed class Calibrated(Model model) : Model
{
    internal const string Kind = "calibrated";
    private const double UsualValidationShare = 0.2;

    /// <summary>The inner model's.</summary>
    public override string Name => model.Name;

    /// <inheritdoc/>
    public override string Settings => $"{model.Settings}; calibrated by a temperature";

    /// <summary>The inner model's if it asks for one, and otherwise a fifth.</summary>
    public override double ValidationShare => InnerValidates ? model.ValidationShare : UsualValidationShare;

    internal override bool PeeksAtTest => model.PeeksAtTest;

    internal override IEnumerable<Model> Leaves => model.Leaves;

    internal override IEnumerable<OwnPart> OwnParts => model.OwnParts;

    private bool InnerValidates => model.ValidationShare > 0;

    /// <inheritdoc/>
    /// <exception cref="InputException">The task has no validation windows.</exception>
    public override TrainedModel Fit(TrainingTask task)
    {
        var validation = task.Validation;
        if (validation.Count == 0)
        {
            throw new InputException($"{Name} cannot be calibrated: there are too few subjects to keep any back.");
        }
        var inner = model.Fit(InnerValidates ? task : task with { Validation = validation.With([]) });
        var temperature = Temperature.Fit(
            inner.Predict(validation),
            validation.Labels(task.Classes),
            [.. validation.Select(window => window.Recording.Person)]
        );
        return new Trained(inner, temperature);
    }

    /// <inheritdoc/>
    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device)
    {
        using var reader = new BinaryReader(state, Encoding.UTF8, leaveOpen: true);
        var value = reader.ReadDouble();
        if (!double.IsFinite(value) || value <= 0)
        {
            throw new InvalidDataException("its temperature is not a positive number");
        }
        return new Trained(model.Load(new MemoryStream(reader.ReadBlock()), classes, device), new(value));
    }

    internal override Definition Define() => Definition.Of(new { Kind, Model = model.Define().Settings });

    internal override string Fingerprint(WindowSet windows, Device device) =>
        Digest.OfParts([model.Fingerprint(windows, device), Settings]);

    internal override Cost? Estimate(TrainingTask task, WindowSet test) => model.Estimate(task, test);

    internal sealed class Trained(TrainedModel inner, Temperature temperature) : TrainedModel(inner.Classes)
    {
        public TrainedModel Inner => inner;
        public override IReadOnlyList<Epoch> History => inner.History;
        internal override IEnumerable<string> ComputePaths => inner.ComputePaths;

        public override double[][] Predict(WindowSet windows) => Scaled(inner.Predict(windows));

        public override void Save(Stream state)
        {
            using var writer = new BinaryWriter(state, Encoding.UTF8, leaveOpen: true);
            writer.Write(temperature.Value);
            writer.WriteBlock(inner.ToBytes());
        }

        // The temperature was fitted to the model's own answers, and does not hold for its other readings.
        internal override IEnumerable<Reading> Read(WindowSet test) =>
            inner
                .Read(test)
                .Select(reading =>
                    reading.Suffix == "" ? reading with { Probabilities = Scaled(reading.Probabilities) } : reading
                );

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }

        private double[][] Scaled(double[][] answers) => Array.ConvertAll(answers, temperature.Apply);
    }
}
