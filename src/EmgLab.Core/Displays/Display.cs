using System.Globalization;

namespace EmgLab;

/// <summary>A table or a chart as plain data, so that it can be stored with a run and drawn again without training.</summary>
public abstract record Display
{
    private protected Display(string name, string caption) => (Name, Caption) = (name, caption);

    /// <summary>The file name, without extension.</summary>
    public string Name { get; init; }

    public string Caption { get; init; }

    /// <summary>The same with a caveat such as "Simulated data": in a table's caption, or printed on a figure.</summary>
    internal Display Stamped(string stamp) =>
        stamp.Length == 0 ? this
        : this is Exhibit exhibit ? exhibit with { Stamp = stamp }
        : Caption.EndsWith($"{stamp}.", StringComparison.Ordinal) ? this
        : this with { Caption = $"{Caption} {stamp}." };
}

/// <summary>Rows of text under column headings.</summary>
public sealed record Table(
    string Name,
    string Caption,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<string>> Rows
) : Display(Name, Caption)
{
    /// <summary>Formats cells the same in every locale; fractional numbers get two decimals.</summary>
    public static Table Of(
        string name,
        string caption,
        IReadOnlyList<string> columns,
        IEnumerable<IEnumerable<object?>> rows
    ) => new(name, caption, columns, [.. rows.Select(row => row.Select(Cell).ToArray())]);

    internal static string Percent(double share) => Cell(100 * share);

    private static string Cell(object? value) =>
        value switch
        {
            double number => double.IsFinite(number) ? number.ToString("F2", CultureInfo.InvariantCulture) : "n/a",
            Enum name => name.Lower(),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}

/// <summary>A figure of one or more panels, laid out in rows of <see cref="Columns"/>.</summary>
public sealed record Exhibit(string Name, string Caption, IReadOnlyList<Panel> Panels, int Columns = 1)
    : Display(Name, Caption)
{
    /// <summary>Whether it shows recorded samples or their spectrogram. Such figures are left out of archived results.</summary>
    public bool DrawsRecordings { get; init; }

    /// <summary>A panel's height over its width.</summary>
    public double Aspect { get; init; } = 0.75;

    /// <summary>Whether it needs two journal columns even with one panel a row.</summary>
    public bool Wide { get; init; }

    /// <summary>A line printed on the figure, such as "Simulated data".</summary>
    public string Stamp { get; init; } = "";
}

/// <summary>One pair of axes. Null labels hide the axes, for diagrams and images.</summary>
public sealed record Panel(string Title, string? XLabel, string? YLabel, IReadOnlyList<Series> Series)
{
    public Heatmap? Heatmap { get; init; }
    public IReadOnlyList<Label> Labels { get; init; } = [];

    /// <summary>Names for the positions 0, 1, 2 and so on along an axis. Named rows run downwards.</summary>
    public IReadOnlyList<string>? XNames { get; init; }

    public IReadOnlyList<string>? YNames { get; init; }
    public IReadOnlyList<double>? XRange { get; init; }
    public IReadOnlyList<double>? YRange { get; init; }
}

/// <summary>How a series is drawn. A guide is a thin grey line that carries no data.</summary>
public enum Mark
{
    Line,
    DashedLine,
    Guide,
    Points,
    Dots,
    Bars,
    HorizontalBars,
}

/// <summary>Series of one name share a colour and a legend entry. NaN breaks a line.</summary>
public sealed record Series(string Name, Mark Mark, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>The interval of each bar.</summary>
    public IReadOnlyList<Estimate>? Intervals { get; init; }
}

/// <summary>Values by row, then column. Without a colour label they are shares from 0 to 1 and get no colour bar.</summary>
public sealed record Heatmap(
    IReadOnlyList<double> X,
    IReadOnlyList<double> Y,
    IReadOnlyList<IReadOnlyList<double>> Values,
    string? ColourLabel = null
)
{
    /// <summary>The values at the two ends of the colour scale; the data's own by default.</summary>
    public IReadOnlyList<double>? Range { get; init; }
}

/// <summary>Text at a point of a panel.</summary>
public sealed record Label(double X, double Y, string Text, bool Boxed = false, bool Light = false);
