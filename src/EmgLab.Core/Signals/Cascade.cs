using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EmgLab;

/// <summary>A second-order section with a0 = 1.</summary>
internal readonly record struct Section(double B0, double B1, double B2, double A1, double A2)
{
    public static Section Identity => new(1, 0, 0, 0, 0);

    public double GainAtRest => (B0 + B1 + B2) / (1 + A1 + A2);

    public static Section From(Complex zero1, Complex zero2, Complex pole1, Complex pole2, Complex unitGainAt)
    {
        var z = unitGainAt;
        var gain = ((z - pole1) * (z - pole2) / ((z - zero1) * (z - zero2))).Magnitude;
        return new(
            gain,
            -gain * (zero1 + zero2).Real,
            gain * (zero1 * zero2).Real,
            -(pole1 + pole2).Real,
            (pole1 * pole2).Real
        );
    }
}

/// <summary>Runs second-order sections over a signal, in double precision: a narrow notch is unstable in single.</summary>
internal static class Cascade
{
    private const int Lanes = 4,
        Lag = 4,
        Delay = (Lanes - 1) * Lag;

    /// <summary>Zero-phase filtering pads and starts as SciPy's <c>sosfiltfilt</c> does.</summary>
    public static void Filter(Section[] sections, ReadOnlySpan<float> input, Span<float> output, bool zeroPhase)
    {
        if (input.IsEmpty)
            return;
        var pad = zeroPhase
            ? Math.Min(input.Length - 1, 3 * (2 * sections.Length + 1 - sections.Count(s => s.A2 == 0)))
            : 0;
        using var buffer = new Scratch<double>(input.Length + 2 * pad);
        var x = buffer.Span;
        TensorPrimitives.ConvertChecked(input, x[pad..]);
        for (var i = 1; i <= pad; i++)
        {
            x[pad - i] = 2.0 * input[0] - input[i];
            x[pad + input.Length - 1 + i] = 2.0 * input[^1] - input[^(i + 1)];
        }
        for (var first = 0; first < sections.Length; first += Lanes)
            Pass(sections, first, x, 1, zeroPhase);
        for (var first = 0; zeroPhase && first < sections.Length; first += Lanes)
            Pass(sections, first, x, -1, true);
        TensorPrimitives.ConvertTruncating<double, float>(x.Slice(pad, input.Length), output);
    }

    // Each lane is a section, fed by the lane before it Lag samples late, so that no sample waits for the whole cascade.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pass(Section[] sections, int first, Span<double> x, int direction, bool settled)
    {
        var (levels, own) = (new double[Lanes + 1], new Section[Lanes]);
        levels[0] =
            !settled ? 0
            : direction > 0 ? x[0]
            : x[^1];
        for (var i = 0; i < Lanes; i++)
        {
            own[i] = first + i < sections.Length ? sections[first + i] : Section.Identity;
            levels[i + 1] = levels[i] * own[i].GainAtRest;
        }
        Vector256<double> b0 = Each(own, s => s.B0),
            b1 = Each(own, s => s.B1),
            b2 = Each(own, s => s.B2),
            a1 = Each(own, s => -s.A1),
            a2 = Each(own, s => -s.A2);
        Vector256<double> x1 = Vector256.Create(levels, 0),
            x2 = x1,
            y1 = Vector256.Create(levels, 1),
            y2 = y1,
            y3 = y1,
            y4 = y1;
        // A tiny offset keeps a decaying state out of the denormal range, where arithmetic is very slow.
        var offset = Vector256.Create(1e-100);
        for (
            int at = direction > 0 ? 0 : x.Length - 1, late = at - direction * Delay, left = x.Length + Delay;
            left > 0;
            left--, at += direction, late += direction
        )
        {
            // What is fed in past the end only flushes the lanes.
            var fresh = x[(uint)at < (uint)x.Length ? at : 0];
            var x0 = Vector256.Shuffle(y4, Vector256.Create(0L, 0, 1, 2));
            x0 = Avx.IsSupported ? Avx.Blend(x0, Vector256.CreateScalarUnsafe(fresh), 1) : x0.WithElement(0, fresh);
            var fed = Vector256.MultiplyAddEstimate(
                b0,
                x0,
                Vector256.MultiplyAddEstimate(b1, x1, Vector256.MultiplyAddEstimate(b2, x2, offset))
            );
            var y = Vector256.MultiplyAddEstimate(a1, y1, Vector256.MultiplyAddEstimate(a2, y2, fed));
            x2 = x1;
            x1 = x0;
            y4 = y3;
            y3 = y2;
            y2 = y1;
            y1 = y;
            if ((uint)late < (uint)x.Length)
                x[late] = y[Lanes - 1];
        }
    }

    private static Vector256<double> Each(Section[] sections, Converter<Section, double> part) =>
        Vector256.Create(Array.ConvertAll(sections, part));
}
