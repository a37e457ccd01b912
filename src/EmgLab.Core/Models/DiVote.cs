namespace EmgLab;

/// <summary>
/// Yoo's divide and vote round any model: window scores are averaged by recording, then by subject, and a logistic regression fitted on
/// the training subjects decides. It adds the readings <c>+features-all</c> and <c>+features-pd</c>, which keeps muscle groups apart.
/// </summary>
/// <param name="groupOf">A recording's group, by default proximal or distal. Use <c>r => r.Muscle</c> to keep every muscle apart.</param>
/// <param name="windowsPerRecording">How many windows of each training recording to score for fitting the vote; all by default.</param>
public sealed class DiVote(
    Model model,
    Func<Recording, string?>? groupOf = null,
    int windowsPerRecording = int.MaxValue
) : Model
{
    internal const string All = "+features-all",
        Grouped = "+features-pd";

    private readonly Func<Recording, string?> groupOf = groupOf ?? ProximalOrDistal;

    public override string Name => model.Name;
    public override string Settings =>
        $"{model.Settings}; DiVote{(windowsPerRecording < int.MaxValue ? $" fitted on {windowsPerRecording} windows a recording" : "")}";
    public override double ValidationShare => model.ValidationShare;
    internal override bool PeeksAtTest => model.PeeksAtTest;

    public override TrainedModel Fit(TrainingTask task)
    {
        var known = task.Train.With(
            task.Train.Concat(task.Validation)
                .GroupBy(w => w.Recording.Id)
                .SelectMany(own => own.Spread(windowsPerRecording))
        );
        var groups = GroupsOf(known.Recordings, groupOf);
        if (Caveat(known.Recordings, groupOf) is { } caveat)
            Feedback.WarnOnce(caveat);
        var inner = model.Fit(task);
        // Each reading of the inner model needs its own vote.
        var votes = inner
            .Read(known)
            .Select(reading => new Vote(
                Fit(known, reading, task.Classes, null),
                Fit(known, reading, task.Classes, groups)
            ))
            .ToList();
        return new Trained(this, inner, groups, votes);
    }

    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device)
    {
        using var reader = new BinaryReader(state, System.Text.Encoding.UTF8, leaveOpen: true);
        Stream Part() => new MemoryStream(System.Text.Encoding.UTF8.GetBytes(reader.ReadString()));
        var (groups, all, grouped) = (
            Json.Read<string[]>(Part()),
            new LogisticRegression().Load(Part()),
            new LogisticRegression().Load(Part())
        );
        return new Trained(this, model.Load(state, classes, device), groups, [new(all, grouped)]);
    }

    internal static string? ProximalOrDistal(Recording recording) => Muscles.GroupOf(recording.Muscle);

    /// <summary>A sentence for when grouping cannot add anything, or leaves recordings out; otherwise null.</summary>
    internal static string? Caveat(IReadOnlyList<Recording> recordings, Func<Recording, string?> groupOf) =>
        (GroupsOf(recordings, groupOf), recordings.Count(r => groupOf(r) is null)) switch
        {
            ([], _) => "No recording has a known muscle group, so features-PD has nothing to go on.",
            ([var only], 0) => $"The cohort has only one muscle group ({only}), so features-PD equals features-all.",
            (_, > 0 and var unknown) =>
                $"Features-PD leaves out {Count(unknown, "recording")} of no known muscle group.",
            _ => null,
        };

    internal override string Fingerprint(WindowSet windows, Device device) =>
        Digest.OfParts([
            model.Fingerprint(windows, device),
            Settings,
            .. windows.Recordings.Select(r => groupOf(r) ?? ""),
        ]);

    internal override Cost? Estimate(Fold fold, Device device) => model.Estimate(fold, device);

    /// <summary>Each subject's mean score: over all recordings, or for each group with equal scores where a group is missing.</summary>
    internal Dictionary<string, double[]> SubjectScores(WindowSet windows, double[][] probabilities, string[]? groups)
    {
        var classes = probabilities[0].Length;
        var recordings = windows
            .Zip(probabilities)
            .GroupBy(pair => pair.First.Recording.Id)
            .Select(own => (own.First().First.Recording, Mean: own.Select(pair => pair.Second).MeanVector()));
        double[] neutral = [.. Enumerable.Repeat(1.0 / classes, classes)];
        return recordings
            .GroupBy(r => r.Recording.Person)
            .ToDictionary(
                subject => subject.Key,
                subject =>
                    groups is null
                        ? subject.Select(r => r.Mean).MeanVector()
                        :
                        [
                            .. groups
                                .DefaultIfEmpty("")
                                .SelectMany(group =>
                                    subject
                                        .Where(r => groupOf(r.Recording) == group)
                                        .Select(r => r.Mean)
                                        .DefaultIfEmpty(neutral)
                                        .MeanVector()
                                ),
                        ]
            );
    }

    private static string[] GroupsOf(IEnumerable<Recording> recordings, Func<Recording, string?> groupOf) =>
        [.. recordings.Select(groupOf).OfType<string>().Distinct().Order(StringComparer.Ordinal)];

    private FittedClassifier Fit(WindowSet windows, Reading reading, IReadOnlyList<Diagnosis> classes, string[]? groups)
    {
        var scores = SubjectScores(windows, reading.Probabilities, groups);
        var subjects = windows.With(windows.DistinctBy(w => w.Recording.Person));
        return new LogisticRegression().Fit(
            [.. subjects.Select(w => scores[w.Recording.Person])],
            subjects.Labels(classes),
            classes.Count
        );
    }

    internal sealed record Vote(FittedClassifier All, FittedClassifier Grouped);

    internal sealed class Trained(DiVote method, TrainedModel inner, string[] groups, List<Vote> votes)
        : TrainedModel(inner.Classes)
    {
        public TrainedModel Inner => inner;
        public FittedClassifier AllVote => votes[0].All;
        public override IReadOnlyList<Epoch> History => inner.History;

        public override double[][] Predict(WindowSet windows) => inner.Predict(windows);

        public override void Save(Stream state)
        {
            using (var writer = new BinaryWriter(state, System.Text.Encoding.UTF8, leaveOpen: true))
                foreach (var part in new object[] { groups, votes[0].All, votes[0].Grouped })
                    writer.Write(Json.Write(part));
            inner.Save(state);
        }

        internal override IEnumerable<Reading> Read(WindowSet test) =>
            inner
                .Read(test)
                .Zip(votes)
                .SelectMany(pair =>
                    new[]
                    {
                        pair.First,
                        Voted(test, pair.First, All, pair.Second.All, null),
                        Voted(test, pair.First, Grouped, pair.Second.Grouped, groups),
                    }
                );

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }

        private Reading Voted(WindowSet test, Reading reading, string suffix, FittedClassifier vote, string[]? by)
        {
            var answers = method
                .SubjectScores(test, reading.Probabilities, by)
                .ToDictionary(subject => subject.Key, subject => vote.Predict(subject.Value));
            return new(reading.Suffix + suffix, [.. test.Select(w => answers[w.Recording.Person])], Level.Subject);
        }
    }
}
