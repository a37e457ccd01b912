namespace EmgLab;

/// <summary>What a reader understood of one file. The dialect names the format or the device that wrote it.</summary>
internal sealed record FileContents(string Dialect, IReadOnlyList<Channel> Channels)
{
    /// <summary>What the file holds besides its channels, and why it is none: "column 'Frame' is a counter".</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];
}
