namespace EmgLab;

/// <summary>
/// Trains any model as usual, then scores its test recordings again as other equipment would have recorded them: with
/// other filters, hum, gain and sampling rate. Each is a further reading of the result, such as <c>+50 Hz hum</c>.
/// </summary>
/// <param name="model">The model under test. It never trains on a changed recording.</param>
public sealed class StressTest(Model model) : Model
{
    /// <summary>The inner model's, since the stresses are readings of it.</summary>
    public override string Name => model.Name;

    /// <summary>Tests only half and twice the gain, in a third of the time; false by default.</summary>
    public bool GainOnly { get; init; }

    /// <inheritdoc/>
    public override string Settings =>
        $"{model.Settings}; stress test {(GainOnly ? "of the gain" : "with hum of 50 uV")}";

    /// <inheritdoc/>
    public override double ValidationShare => model.ValidationShare;

    internal override IEnumerable<Model> Members => [model];

    internal override IEnumerable<UserDefinedPart> UserDefinedParts => model.UserDefinedParts;

    private IReadOnlyList<EquipmentChange> Stresses => GainOnly ? EquipmentChange.OfGain : EquipmentChange.All;

    /// <inheritdoc/>
    public override TrainedModel Fit(TrainingTask task) => new Trained(model.Fit(task), Stresses);

    /// <inheritdoc/>
    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device) =>
        model.Load(state, classes, device);

    internal static bool Gave(string reading) => EquipmentChange.All.Any(stress => reading == ReadingOf(stress));

    internal override JsonDefinition Define() => model.Define();

    internal override string Fingerprint(WindowSet windows, Device device) =>
        Digest.OfParts([model.Fingerprint(windows, device), Settings, .. Stresses.Select(stress => stress.Name)]);

    internal override TrainingCost? Estimate(TrainingTask task, WindowSet test) => model.Estimate(task, test);

    private static string ReadingOf(EquipmentChange stress) => $"+{stress.Name}";

    private sealed class Trained(TrainedModel inner, IReadOnlyList<EquipmentChange> stresses)
        : TrainedModel(inner.Classes)
    {
        public override IReadOnlyList<Epoch> History => inner.History;
        internal override IEnumerable<string> ComputePaths => inner.ComputePaths;
        internal override DiVote.Trained? Voter => inner.Voter;

        public override double[][] Predict(WindowSet windows) => inner.Predict(windows);

        public override void Save(Stream state) => inner.Save(state);

        internal override IEnumerable<ModelAnswers> Read(WindowSet test)
        {
            yield return new("", inner.Predict(test));
            foreach (var stress in stresses)
            {
                Feedback.StopIfAsked();
                yield return new(ReadingOf(stress), inner.Predict(stress.Apply(test)));
            }
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
