namespace EmgLab;

/// <summary>How much of a paper's protocol to run: a minute's demonstration, what fits on two cores, or all of it.</summary>
public enum Scale
{
    Quick,
    Reduced,
    Full,
}

public enum DeviationKind
{
    /// <summary>The paper is silent, and we chose.</summary>
    Assumption,

    /// <summary>We do something else than the paper, at every scale.</summary>
    Difference,

    /// <summary>A saving made at this scale.</summary>
    Reduction,
}

public sealed record Deviation(DeviationKind Kind, string Text);

/// <summary>An accuracy in percent that a paper reports, and which of our results answer it.</summary>
public sealed record Claim(
    string Label,
    double PublishedAccuracy,
    string Experiment,
    string Model,
    Level Split = Level.Window,
    Level Level = Level.Window
)
{
    /// <summary>Whether it stands for the paper in the overview.</summary>
    public bool Headline { get; init; }

    /// <summary>The experiment on unseen subjects, where it is not the same one.</summary>
    public string? UnseenExperiment { get; init; }

    /// <summary>The model on unseen subjects, where it is not the same one.</summary>
    public string? UnseenModel { get; init; }
}

/// <summary>Which recordings a run was given.</summary>
public sealed record DataSummary(string Digest, int Recordings, int Subjects);

/// <summary>Everything that one run of a paper, model or audit produced.</summary>
public sealed record Study(
    string Name,
    string Title,
    Scale Scale,
    int Seed,
    DataSummary Data,
    IReadOnlyList<ExperimentResult> Results
)
{
    public string Device { get; init; } = "cpu";
    public string Commit { get; init; } = Installation.Commit;
    public string Machine { get; init; } = Installation.Processor;
    public bool Simulated { get; init; }
    public IReadOnlyList<Deviation> Deviations { get; init; } = [];

    /// <summary>Empty for simulated data, which reproduces nothing.</summary>
    public IReadOnlyList<Claim> Published { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];
    public IReadOnlyList<Exhibit> Exhibits { get; init; } = [];

    /// <summary>What a reader must know before trusting any number here; empty for a full run on real data.</summary>
    public string Stamp => StampFor(Simulated, Scale);

    /// <summary>Reads a folder that <see cref="Save"/> wrote.</summary>
    public static Study Load(string folder) => StudyFiles.Read(folder);

    /// <summary>Writes the result files. An archive has them gzipped, and no picture of a real recording.</summary>
    public void Save(string folder, bool archive = false) =>
        StudyFiles.Write(archive ? ForArchive() : this, folder, archive);

    public ExperimentResult? Find(string experiment, string model, Level split) =>
        Results.FirstOrDefault(r => r.Experiment == experiment && r.Model == model && r.Split == split);

    public override string ToString() => Title;

    internal static string StampFor(bool simulated, Scale scale) =>
        string.Join(
            ". ",
            new[]
            {
                simulated ? "Simulated data" : null,
                scale switch
                {
                    Scale.Quick => "Quick scale: shows the method, proves nothing",
                    Scale.Reduced => "Reduced scale",
                    _ => null,
                },
            }.OfType<string>()
        );

    internal ExperimentResult? AsPublished(Claim claim) => Find(claim.Experiment, claim.Model, claim.Split);

    internal ExperimentResult? Unseen(Claim claim) =>
        Find(claim.UnseenExperiment ?? claim.Experiment, claim.UnseenModel ?? claim.Model, Level.Subject);

    internal Study ForArchive() =>
        this with
        {
            Exhibits = [.. Exhibits.Where(exhibit => Simulated || !exhibit.DrawsRecordings)],
        };
}
