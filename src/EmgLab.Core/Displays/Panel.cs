namespace EmgLab;

/// <summary>One pair of axes. Null labels hide the axes, for diagrams and images.</summary>
/// <param name="Title">Printed above the panel. May be empty.</param>
/// <param name="XLabel">The horizontal quantity and its unit.</param>
/// <param name="YLabel">The vertical quantity and its unit.</param>
/// <param name="Series">The lines, points and bars. May be empty.</param>
public sealed record Panel(string Title, string? XLabel, string? YLabel, IReadOnlyList<Series> Series)
{
    /// <summary>A grid of colours on the same axes as the series; none by default.</summary>
    public Heatmap? Heatmap { get; init; }

    /// <summary>Text placed within the axes.</summary>
    public IReadOnlyList<Label> Labels { get; init; } = [];

    /// <summary>Names for the horizontal positions 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? XNames { get; init; }

    /// <summary>Names for the vertical positions 0, 1, 2 and so on, which then run downwards.</summary>
    public IReadOnlyList<string>? YNames { get; init; }

    /// <summary>The values at the left and right ends; fitted to the data by default.</summary>
    public IReadOnlyList<double>? XRange { get; init; }

    /// <summary>The values at the bottom and the top; fitted to the data by default.</summary>
    public IReadOnlyList<double>? YRange { get; init; }
}

/// <summary>Values on a grid, shown as colours.</summary>
/// <param name="X">The position of each column.</param>
/// <param name="Y">The position of each row.</param>
/// <param name="Values">By row, then column.</param>
/// <param name="ColourLabel">The colour bar's title. Without one, values are shares from 0 to 1 with no bar.</param>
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
/// <param name="X">In the units of the horizontal axis.</param>
/// <param name="Y">In the units of the vertical axis.</param>
/// <param name="Text">Centred on the point. It may have several lines.</param>
/// <param name="Boxed">Whether it has a frame, as a step of a diagram does.</param>
/// <param name="Light">Whether it is white, to stand on a dark cell.</param>
public sealed record Label(double X, double Y, string Text, bool Boxed = false, bool Light = false);
