using System.Collections.Concurrent;

namespace EmgLab.Networks;

/// <summary>
/// The short real Fourier transforms for one number of taps, as matrices with a row for each term.
/// A complex product takes three real ones, so a frequency has three terms; 0 and the highest are real, and have one.
/// </summary>
internal sealed class FourierTables
{
    private static readonly ConcurrentDictionary<int, FourierTables> Known = new();

    private readonly List<(int Frequency, int Part)> terms = [];

    private FourierTables(int taps)
    {
        // Either choice makes both transforms a whole number of the product's row groups.
        Step = (taps + 11) % 4 == 0 ? 12 : 18;
        Size = Step + taps - 1;
        for (var frequency = 0; frequency <= Size / 2; frequency++)
        {
            var parts = IsReal(frequency) ? 1 : 3;
            terms.AddRange(Enumerable.Range(0, parts).Select(part => (frequency, part)));
        }
        Analysis = Table(Size, (cos, sin) => [cos, -sin, cos - sin], inverse: false);
        OfTaps = Table(taps, (cos, sin) => [cos, sin, cos + sin], inverse: false);
        Synthesis = Table(Step, (cos, sin) => [cos + sin, sin - cos, -sin], inverse: true);
    }

    /// <summary>The outputs that one transform gives.</summary>
    public int Step { get; }

    /// <summary>The inputs that it takes.</summary>
    public int Size { get; }

    public int Terms => terms.Count;

    /// <summary>From inputs to terms.</summary>
    public float[] Analysis { get; }

    /// <summary>From a filter's taps to terms.</summary>
    public float[] OfTaps { get; }

    /// <summary>Transposed, from the terms' products to outputs.</summary>
    public float[] Synthesis { get; }

    public static FourierTables For(int taps) => Known.GetOrAdd(taps, count => new(count));

    private bool IsReal(int frequency) => 2 * frequency % Size == 0;

    private float[] Table(int columns, Func<double, double, double[]> parts, bool inverse)
    {
        var values = new List<float>();
        foreach (var (frequency, part) in terms)
        {
            // A complex frequency stands for its mirror image too.
            var share = (IsReal(frequency) ? 1.0 : 2.0) / Size;
            for (var column = 0; column < columns; column++)
            {
                var (sin, cos) = Math.SinCos(2 * Math.PI * frequency * column / Size);
                values.Add((float)(parts(cos, sin)[part] * (inverse ? share : 1)));
            }
        }
        return [.. values];
    }
}
