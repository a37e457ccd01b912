/// <summary>One data set, with ALS counted as neuropathy so that both have the same three classes.</summary>
internal sealed record Hospital(string Name, Cohort Cohort)
{
    private readonly HashSet<string?> subjects = [.. Cohort.Subjects];

    public static Hospital Open(string name, string path) =>
        new(
            name,
            Cohort
                .Open(path)
                .Relabel(r => r.Diagnosis == Diagnosis.Als ? r with { Diagnosis = Diagnosis.Neuropathy } : r)
        );

    public WindowSet Own(WindowSet windows) => windows.Where(window => subjects.Contains(window.Recording.Subject));
}
