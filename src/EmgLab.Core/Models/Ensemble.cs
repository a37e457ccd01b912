namespace EmgLab;

/// <summary>Trains several models on the same windows and averages their probabilities. Each member's own answers are reported too.</summary>
public sealed class Ensemble(string name, params IReadOnlyList<Model> members) : Model
{
    private readonly IReadOnlyList<Model> members =
        members.Count > 0 && members.DistinctBy(member => member.Name).Count() == members.Count
            ? members
            : throw new InputException("An ensemble needs members, each with a name of its own.");

    public override string Name => name;

    public override string Settings =>
        $"mean of {string.Join(" and ", members.Select(member => $"[{member.Settings}]"))}";

    public override double ValidationShare => members.Max(member => member.ValidationShare);

    public override TrainedModel Fit(TrainingTask task) =>
        new Trained(
            members,
            [
                .. members.Select(
                    (member, i) =>
                        member.Fit(
                            task with
                            {
                                Seed = Seeds.Derive(task.Seed, "member", i),
                                Checkpoints = task.Checkpoints is null
                                    ? null
                                    : Path.Combine(task.Checkpoints, Invariant($"member-{i}")),
                                Title = $"{task.Title}, {member.Name}",
                                Peek = null,
                            }
                        )
                ),
            ]
        );

    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device)
    {
        using var reader = new BinaryReader(state, System.Text.Encoding.UTF8, leaveOpen: true);
        return new Trained(
            members,
            [.. members.Select(member => member.Load(new MemoryStream(reader.ReadBlock()), classes, device))]
        );
    }

    internal override string Fingerprint(WindowSet windows, Device device) =>
        Digest.OfParts(members.Select(member => member.Name + member.Fingerprint(windows, device)));

    internal override Cost? Estimate(Fold fold, Device device) =>
        members.Select(member => member.Estimate(fold, device)).OfType<Cost>().ToList() is [_, ..] costs
            ? new(costs.Sum(cost => cost.Seconds), costs.Max(cost => cost.Bytes))
            : null;

    private sealed class Trained(IReadOnlyList<Model> models, List<TrainedModel> members)
        : TrainedModel(members[0].Classes)
    {
        public override IReadOnlyList<Epoch> History => members[0].History;

        public override double[][] Predict(WindowSet windows) => Read(windows).First().Probabilities;

        public override void Save(Stream state)
        {
            using var writer = new BinaryWriter(state, System.Text.Encoding.UTF8, leaveOpen: true);
            foreach (var member in members)
                writer.WriteBlock(member.ToBytes());
        }

        internal override IEnumerable<Reading> Read(WindowSet test)
        {
            var each = models
                .Zip(members, (model, member) => new Reading($"+{model.Name}-alone", member.Predict(test)))
                .ToList();
            return
            [
                new("", [.. test.Select((_, i) => each.Select(reading => reading.Probabilities[i]).MeanVector())]),
                .. each,
            ];
        }

        protected override void Dispose(bool disposing)
        {
            members.ForEach(member => member.Dispose());
            base.Dispose(disposing);
        }
    }
}
