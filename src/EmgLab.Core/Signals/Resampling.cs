using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace EmgLab;

/// <summary>Anti-aliased polyphase resampling, with the Kaiser filter of SciPy's <c>resample_poly</c>.</summary>
public sealed class Resampling : ProcessingStep
{
    private const int LargestFactor = 65_536;
    private static readonly ConcurrentDictionary<(int Up, int Down), Lazy<Bank>> Banks = new();

    public Resampling(double rateHz) =>
        RateHz =
            rateHz > 0 && double.IsFinite(rateHz)
                ? rateHz
                : throw new InputException("The rate to resample to must be a positive number of hertz.");

    public double RateHz { get; }

    public override float[] Apply(ReadOnlySpan<float> samples, double samplingRateHz)
    {
        var ratio = Ratio(samplingRateHz);
        if (ratio.Up == ratio.Down)
            return samples.ToArray();
        var bank = Banks.GetOrAdd(ratio, key => new(() => new(key.Up, key.Down))).Value;
        var output = Spare.Take(Shape(samplingRateHz, samples.Length).Length);
        bank.Run(samples, output);
        return output;
    }

    public override string ToString() => Invariant($"resampled to {RateHz} Hz");

    internal override (double RateHz, int Length) Shape(double rateHz, int length)
    {
        var (up, down) = Ratio(rateHz);
        var result = ((long)length * up + down - 1) / down;
        return result <= Limits.Samples
            ? (RateHz, (int)result)
            : throw new InputException(
                Invariant(
                    $"resampling from {rateHz} to {RateHz} Hz would give {result:N0} samples, over the limit of {Limits.Samples:N0}. Is the rate right?"
                )
            );
    }

    // Continued fractions give the exact ratio of ordinary rates, and the closest small one otherwise.
    private (int Up, int Down) Ratio(double fromHz)
    {
        var rest = RateHz / fromHz;
        if (rest is not (>= 1e-3 and <= 1e3))
            throw new InputException(
                Invariant($"cannot resample from {fromHz} to {RateHz} Hz: the rates differ more than a thousandfold.")
            );
        double up = 1,
            down = 0,
            previousUp = 0,
            previousDown = 1;
        while (true)
        {
            var whole = Math.Floor(rest + 1e-9);
            var (nextUp, nextDown) = (whole * up + previousUp, whole * down + previousDown);
            if (Math.Max(nextUp, nextDown) > LargestFactor)
                break;
            (previousUp, previousDown, up, down) = (up, down, nextUp, nextDown);
            if (rest - whole < 1e-9)
                break;
            rest = 1 / (rest - whole);
        }
        return ((int)up, (int)down);
    }

    /// <summary>The low-pass filter split into one short, vector-aligned filter for each output phase.</summary>
    private sealed class Bank
    {
        private readonly int up,
            down,
            half,
            taps;
        private readonly float[] phases;

        public Bank(int up, int down)
        {
            var factor = Math.Max(up, down);
            (this.up, this.down, half) = (up, down, 10 * factor);
            var filter = new double[2 * half + 1];
            for (var i = 0; i < filter.Length; i++)
                filter[i] =
                    Trig.Sinc((double)(i - half) / factor)
                    * SpecialFunctions.BesselI0(5 * Math.Sqrt(1 - Math.Pow((double)(i - half) / half, 2)));
            var gain = up / filter.Sum();
            taps = (2 * half / up / Vector<float>.Count + 1) * Vector<float>.Count;
            phases = new float[up * taps];
            for (var i = 0; i < filter.Length; i++)
                phases[i % up * taps + taps - 1 - i / up] = (float)(gain * filter[i]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(ReadOnlySpan<float> input, Span<float> output)
        {
            using var buffer = new Scratch<float>(input.Length + 2 * taps + half / up);
            var padded = buffer.Span;
            padded[..(taps - 1)].Clear();
            input.CopyTo(padded[(taps - 1)..]);
            padded[(taps - 1 + input.Length)..].Clear();

            var (position, phase) = Math.DivRem(half, up);
            var (step, phaseStep) = Math.DivRem(down, up);
            var (width, phaseCount) = (taps, up);
            foreach (ref var result in output)
            {
                ref var x = ref MemoryMarshal.GetReference(padded.Slice(position, width));
                ref var h = ref phases[phase * width];
                var sum = Vector<float>.Zero;
                for (nuint i = 0; i < (nuint)width; i += (nuint)Vector<float>.Count)
                    sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref h, i), sum);
                result = Vector.Sum(sum);
                (position, phase) = (position + step, phase + phaseStep);
                if (phase >= phaseCount)
                    (position, phase) = (position + 1, phase - phaseCount);
            }
        }
    }
}
