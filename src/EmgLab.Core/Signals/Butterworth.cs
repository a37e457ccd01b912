using System.Numerics;
using System.Text.Json.Serialization;

namespace EmgLab;

/// <summary>A Butterworth filter in second-order sections, designed for each signal's own rate. Zero-phase unless made <see cref="Causal"/>.</summary>
public sealed class Butterworth : ProcessingStep
{
    internal enum Band
    {
        LowPass,
        HighPass,
        BandPass,
        BandStop,
    }

    [JsonConstructor]
    internal Butterworth(Band kind, double lowHz, double highHz, int order, bool zeroPhase)
    {
        if (order is < 1 or > 24)
            throw new InputException($"A filter's order must be 1 to 24, not {order}.");
        if (!(lowHz > 0 && (kind is Band.LowPass or Band.HighPass || highHz > lowHz)))
            throw new InputException("A filter's edges must be above 0 Hz, the lower one first.");
        (Kind, LowHz, HighHz, Order, ZeroPhase) = (kind, lowHz, highHz, order, zeroPhase);
    }

    [JsonInclude]
    internal Band Kind { get; }

    [JsonInclude]
    internal double LowHz { get; }

    [JsonInclude]
    internal double HighHz { get; }

    [JsonInclude]
    internal int Order { get; }

    [JsonInclude]
    internal bool ZeroPhase { get; }

    public static Butterworth LowPass(double hz, int order = 4) => new(Band.LowPass, hz, hz, order, true);

    public static Butterworth HighPass(double hz, int order = 4) => new(Band.HighPass, hz, hz, order, true);

    public static Butterworth BandPass(double lowHz, double highHz, int order = 4) =>
        new(Band.BandPass, lowHz, highHz, order, true);

    public static Butterworth BandStop(double lowHz, double highHz, int order = 4) =>
        new(Band.BandStop, lowHz, highHz, order, true);

    /// <summary>The same filter run forwards only, from rest, as hardware would.</summary>
    public Butterworth Causal() => new(Kind, LowHz, HighHz, Order, false);

    public override float[] Apply(ReadOnlySpan<float> samples, double samplingRateHz)
    {
        var result = Spare.Take(samples.Length);
        Cascade.Filter(Design(samplingRateHz), samples, result, ZeroPhase);
        return result;
    }

    public override string ToString() =>
        Invariant(
            $"{(ZeroPhase ? "zero-phase" : "causal")} Butterworth {Kind.Lower()} of order {Order} at {LowHz}{(HighHz > LowHz ? Invariant($" to {HighHz}") : "")} Hz"
        );

    internal override (double RateHz, int Length) Shape(double rateHz, int length) =>
        HighHz < rateHz / 2
            ? (rateHz, length)
            : throw new InputException(
                Invariant(
                    $"a filter edge of {HighHz} Hz needs a sampling rate above {2 * HighHz} Hz, but the rate is {rateHz} Hz."
                )
            );

    /// <summary>Analogue prototype, frequency transform, then the bilinear transform; each section has unit gain in the pass band.</summary>
    internal Section[] Design(double rateHz)
    {
        Shape(rateHz, 0);
        var (low, high) = (Math.Tan(Math.PI * LowHz / rateHz), Math.Tan(Math.PI * HighHz / rateHz));
        var (width, centre) = (high - low, Math.Sqrt(low * high));
        var centreOnCircle = Bilinear(new(0, centre));
        var passes = Kind switch
        {
            Band.HighPass => -1,
            Band.BandPass => centreOnCircle,
            _ => Complex.One,
        };
        var (zero1, zero2) = Kind switch
        {
            Band.LowPass => (-Complex.One, -Complex.One),
            Band.HighPass => (Complex.One, Complex.One),
            Band.BandPass => (Complex.One, -Complex.One),
            _ => (centreOnCircle, Complex.Conjugate(centreOnCircle)),
        };
        Section Conjugates(Complex pole) =>
            Section.From(zero1, zero2, Bilinear(pole), Complex.Conjugate(Bilinear(pole)), passes);

        var sections = new List<Section>();
        for (var k = 0; k < (Order + 1) / 2; k++)
        {
            var real = 2 * k + 1 == Order;
            var prototype = real ? -1 : Complex.FromPolarCoordinates(1, Math.PI * (0.5 + (2 * k + 1) / (2.0 * Order)));
            if (Kind is Band.LowPass or Band.HighPass)
            {
                var pole = Kind == Band.LowPass ? low * prototype : low / prototype;
                sections.Add(real ? Section.From(zero1, 0, Bilinear(pole), 0, passes) : Conjugates(pole));
                continue;
            }
            var middle = Kind == Band.BandPass ? width / 2 * prototype : width / 2 / prototype;
            var offset = Complex.Sqrt(middle * middle - centre * centre);
            sections.AddRange(
                real
                    ? [Section.From(zero1, zero2, Bilinear(middle + offset), Bilinear(middle - offset), passes)]
                    : [Conjugates(middle + offset), Conjugates(middle - offset)]
            );
        }
        return [.. sections];
    }

    private static Complex Bilinear(Complex s) => (1 + s) / (1 - s);
}
