using System.Text;

namespace EmgLab;

/// <summary>
/// Trains several models on the same windows and averages their probabilities.
/// Each member's own answers are reported too.
/// </summary>
public sealed class Ensemble : Model
{
    internal const string Kind = "ensemble";

    private readonly IReadOnlyList<Model> members;

    /// <summary>Every member gets a seed of its own, and has equal weight.</summary>
    /// <exception cref="InputException">There are no members, or two have the same name.</exception>
    public Ensemble(string name, params IReadOnlyList<Model> members)
    {
        if (members.Count == 0 || members.DistinctBy(member => member.Name).Count() < members.Count)
        {
            throw new InputException("An ensemble needs members, each with a name of its own.");
        }
        Name = name;
        this.members = [.. members];
    }

    /// <inheritdoc/>
    public override string Name { get; }

    /// <inheritdoc/>
    public override string Settings =>
        $"mean of {string.Join(" and ", members.Select(member => $"[{member.Settings}]"))}";

    /// <summary>The largest share that a member asks for.</summary>
    public override double ValidationShare => members.Max(member => member.ValidationShare);

    internal override IEnumerable<Model> Members => members;

    internal override IEnumerable<UserDefinedPart> UserDefinedParts =>
        members.SelectMany(member => member.UserDefinedParts);

    /// <inheritdoc/>
    public override TrainedModel Fit(TrainingTask task) =>
        new Trained(members, [.. members.Select((member, index) => member.Fit(TaskOfMember(task, index)))]);

    /// <inheritdoc/>
    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device)
    {
        using var reader = new BinaryReader(state, Encoding.UTF8, leaveOpen: true);
        var loaded = new List<TrainedModel>();
        foreach (var member in members)
        {
            loaded.Add(member.Load(new MemoryStream(reader.ReadBlock()), classes, device));
        }
        return new Trained(members, loaded);
    }

    internal override JsonDefinition Define() =>
        JsonDefinition.Of(
            new
            {
                Kind,
                Name,
                Members = members.Select(member => member.Define().Settings),
            }
        );

    internal override string Fingerprint(WindowSet windows, Device device) =>
        Digest.OfParts(members.Select(member => member.Name + member.Fingerprint(windows, device)));

    internal override TrainingCost? Estimate(TrainingTask task, WindowSet test)
    {
        var costs = members.Select(member => member.Estimate(task, test)).OfType<TrainingCost>().ToList();
        if (costs.Count == 0)
        {
            return null;
        }
        return new(
            costs.Sum(cost => cost.Seconds),
            costs.Max(cost => cost.Bytes),
            costs.Sum(cost => cost.LeastSeconds)
        );
    }

    private TrainingTask TaskOfMember(TrainingTask task, int index) =>
        task with
        {
            Seed = Seeds.Derive(task.Seed, "member", index),
            Checkpoints = task.Checkpoints is null ? null : Path.Combine(task.Checkpoints, $"member-{index}"),
            Title = $"{task.Title}, {members[index].Name}",
            Peek = null,
            Start = task.Start is null ? null : MembersOf(task.Start)[index],
        };

    private List<TrainedModel> MembersOf(TrainedModel start) =>
        start is Trained ensemble && ensemble.Members.Count == members.Count
            ? ensemble.Members
            : throw new InputException($"{Name} can start only from an ensemble of {Count(members.Count, "member")}.");

    private sealed class Trained(IReadOnlyList<Model> models, List<TrainedModel> members)
        : TrainedModel(members[0].Classes)
    {
        public List<TrainedModel> Members => members;

        public override IReadOnlyList<Epoch> History => members[0].History;

        internal override IEnumerable<string> ComputePaths => members.SelectMany(member => member.ComputePaths);

        public override double[][] Predict(WindowSet windows) => Read(windows).First().Probabilities;

        public override void Save(Stream state)
        {
            using var writer = new BinaryWriter(state, Encoding.UTF8, leaveOpen: true);
            foreach (var member in members)
            {
                writer.WriteBlock(member.ToBytes());
            }
        }

        internal override IEnumerable<ModelAnswers> Read(WindowSet test)
        {
            var alone = models
                .Zip(members, (model, member) =>
                    new ModelAnswers($"+{model.Name}{ModelAnswers.Alone}", member.Predict(test))
                )
                .ToList();
            double[] MeanAt(int window) => alone.Select(reading => reading.Probabilities[window]).MeanVector();
            return [new("", [.. Enumerable.Range(0, test.Count).Select(MeanAt)]), .. alone];
        }

        protected override void Dispose(bool disposing)
        {
            members.ForEach(member => member.Dispose());
            base.Dispose(disposing);
        }
    }
}
