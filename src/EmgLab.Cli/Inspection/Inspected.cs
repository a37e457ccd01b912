namespace EmgLab.Cli;

/// <summary>A recording read from a file, with its own warnings and those that it shares with others.</summary>
internal sealed record Inspected(Recording Recording, IReadOnlyList<string> Warnings)
{
    public Interpretation Read => Recording.Interpretation!;
}
