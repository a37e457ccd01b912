using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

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
        return new(gain, -gain * (zero1 + zero2).Real, gain * (zero1 * zero2).Real, -(pole1 + pole2).Real, (pole1 * pole2).Real);
    }
}

/// <summary>Runs second-order sections over a signal, in double precision: a narrow notch is unstable in single.</summary>
internal static class Cascade
{
    /// <summary>Zero-phase filtering pads and starts as SciPy's <c>sosfiltfilt</c> does.</summary>
    public static void Filter(Section[] sections, ReadOnlySpan<float> input, Span<float> output, bool zeroPhase)
    {
        if (input.IsEmpty) return;
        var pad = zeroPhase ? Math.Min(input.Length - 1, 3 * (2 * sections.Length + 1 - sections.Count(s => s.A2 == 0))) : 0;
        using var buffer = new Scratch<double>(input.Length + 2 * pad);
        var x = buffer.Span;
        TensorPrimitives.ConvertChecked(input, x[pad..]);
        for (var i = 1; i <= pad; i++)
        {
            x[pad - i] = 2.0 * input[0] - input[i];
            x[pad + input.Length - 1 + i] = 2.0 * input[^1] - input[^(i + 1)];
        }
        Pass(sections, x, zeroPhase);
        if (zeroPhase)
        {
            x.Reverse();
            Pass(sections, x, true);
            x.Reverse();
        }
        TensorPrimitives.ConvertTruncating<double, float>(x.Slice(pad, input.Length), output);
    }

    private static void Pass(Section[] sections, Span<double> x, bool settled)
    {
        Section At(int i) => i < sections.Length ? sections[i] : Section.Identity;
        for (var i = 0; i < sections.Length; i += 3) PassThree(At(i), At(i + 1), At(i + 2), x, settled ? x[0] : 0);
    }

    // One section waits on its own previous output; three in one loop keep the processor busy meanwhile.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PassThree(in Section p, in Section q, in Section r, Span<double> x, double level)
    {
        var (p1, p2) = Settled(p, level);
        var (q1, q2) = Settled(q, level * p.GainAtRest);
        var (r1, r2) = Settled(r, level * p.GainAtRest * q.GainAtRest);
        Section a = Negated(p), b = Negated(q), c = Negated(r);
        // A tiny offset keeps a decaying state out of the denormal range, where arithmetic is very slow.
        foreach (ref var value in x) value = Step(c, Step(b, Step(a, value + 1e-100, ref p1, ref p2), ref q1, ref q2), ref r1, ref r2);
    }

    private static Section Negated(in Section s) => s with { A1 = -s.A1, A2 = -s.A2 };

    private static (double, double) Settled(in Section s, double input) =>
        ((s.GainAtRest - s.B0) * input, (s.B2 - s.A2 * s.GainAtRest) * input);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Step(in Section s, double x, ref double z1, ref double z2)
    {
        var y = double.MultiplyAddEstimate(s.B0, x, z1);
        z1 = double.MultiplyAddEstimate(s.A1, y, double.MultiplyAddEstimate(s.B1, x, z2));
        z2 = double.MultiplyAddEstimate(s.A2, y, s.B2 * x);
        return y;
    }
}
