using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>A radix-2 FFT of one signal in each vector lane, which suits a spectrogram's many short frames.</summary>
internal sealed class Fourier
{
    private static readonly ConcurrentDictionary<int, Fourier> Plans = new();
    private readonly float[] cosines;
    private readonly float[] sines;

    private Fourier(int size)
    {
        var angles = Enumerable.Range(0, size / 2).Select(k => 2 * Math.PI * k / size).ToArray();
        cosines = Array.ConvertAll(angles, angle => (float)Math.Cos(angle));
        sines = Array.ConvertAll(angles, angle => (float)-Math.Sin(angle));
        var bits = BitOperations.Log2((uint)size);
        Reversed = [.. Enumerable.Range(0, size).Select(bin => ReverseBits(bin, bits))];
    }

    /// <summary>Where <see cref="Transform"/> leaves each frequency bin.</summary>
    public int[] Reversed { get; }

    public int Size => Reversed.Length;

    public static Fourier Of(int size) => Plans.GetOrAdd(size, n => new(n));

    /// <summary>Works in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Vector<float>> real, Span<Vector<float>> imaginary)
    {
        // Slicing checks the bounds once, so that the loops need not.
        var size = Size;
        ref var re = ref real[..size][0];
        ref var im = ref imaginary[..size][0];
        var stride = 1;
        for (var half = size / 2; half >= 1; half /= 2)
        {
            for (var k = 0; k < half; k++)
            {
                var cos = new Vector<float>(cosines[k * stride]);
                var sin = new Vector<float>(sines[k * stride]);
                for (nint i = k; i < size; i += 2 * half)
                {
                    var firstRe = Unsafe.Add(ref re, i);
                    var firstIm = Unsafe.Add(ref im, i);
                    var secondRe = Unsafe.Add(ref re, i + half);
                    var secondIm = Unsafe.Add(ref im, i + half);
                    var differenceRe = firstRe - secondRe;
                    var differenceIm = firstIm - secondIm;
                    Unsafe.Add(ref re, i) = firstRe + secondRe;
                    Unsafe.Add(ref im, i) = firstIm + secondIm;
                    Unsafe.Add(ref re, i + half) = differenceRe * cos - differenceIm * sin;
                    Unsafe.Add(ref im, i + half) = differenceRe * sin + differenceIm * cos;
                }
            }
            stride *= 2;
        }
    }

    private static int ReverseBits(int value, int bits)
    {
        var reversed = 0;
        for (var bit = 0; bit < bits; bit++)
        {
            reversed = (reversed << 1) | ((value >> bit) & 1);
        }
        return reversed;
    }
}
