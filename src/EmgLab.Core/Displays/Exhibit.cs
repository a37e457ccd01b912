namespace EmgLab;

/// <summary>A figure of one or more panels.</summary>
/// <param name="Name">The file name, without extension.</param>
/// <param name="Caption">Whole sentences that say what is shown, and in what unit.</param>
/// <param name="Panels">In reading order.</param>
/// <param name="Columns">How many panels stand side by side.</param>
public sealed record Exhibit(string Name, string Caption, IReadOnlyList<Panel> Panels, int Columns = 1)
    : Display(Name, Caption)
{
    /// <summary>Whether it shows recorded samples or their spectrogram. Archived results leave these out.</summary>
    public bool DrawsRecordings { get; init; }

    /// <summary>A panel's height over its width; 0.75 by default.</summary>
    public double Aspect { get; init; } = 0.75;

    /// <summary>Whether it needs two journal columns even with one panel a row.</summary>
    public bool Wide { get; init; }

    /// <summary>A line printed on the figure, such as "Simulated data".</summary>
    public string Stamp { get; init; } = "";
}
