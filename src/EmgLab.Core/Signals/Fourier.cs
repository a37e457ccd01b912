using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>A radix-2 FFT that transforms one signal in each vector lane, which suits the many short frames of a spectrogram.</summary>
internal sealed class Fourier
{
    private static readonly ConcurrentDictionary<int, Fourier> Plans = new();
    private readonly float[] cosines,
        sines;

    private Fourier(int size)
    {
        var bits = BitOperations.Log2((uint)size);
        cosines = [.. Enumerable.Range(0, size / 2).Select(k => (float)Math.Cos(2 * Math.PI * k / size))];
        sines = [.. Enumerable.Range(0, size / 2).Select(k => (float)-Math.Sin(2 * Math.PI * k / size))];
        Reversed =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => Enumerable.Range(0, bits).Sum(bit => (i >> bit & 1) << (bits - 1 - bit))),
        ];
    }

    /// <summary>Where <see cref="Transform"/> leaves each frequency bin.</summary>
    public int[] Reversed { get; }

    public static Fourier Of(int size) => Plans.GetOrAdd(size, n => new(n));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Vector<float>> real, Span<Vector<float>> imaginary)
    {
        var size = Reversed.Length;
        ref var re = ref real[..size][0];
        ref var im = ref imaginary[..size][0];
        for (int half = size / 2, stride = 1; half >= 1; half /= 2, stride *= 2)
        for (var k = 0; k < half; k++)
        {
            Vector<float> cos = new(cosines[k * stride]),
                sin = new(sines[k * stride]);
            for (nint i = k; i < size; i += 2 * half)
            {
                Vector<float> ar = Unsafe.Add(ref re, i),
                    ai = Unsafe.Add(ref im, i),
                    br = Unsafe.Add(ref re, i + half),
                    bi = Unsafe.Add(ref im, i + half);
                Vector<float> dr = ar - br,
                    di = ai - bi;
                Unsafe.Add(ref re, i) = ar + br;
                Unsafe.Add(ref im, i) = ai + bi;
                Unsafe.Add(ref re, i + half) = dr * cos - di * sin;
                Unsafe.Add(ref im, i + half) = dr * sin + di * cos;
            }
        }
    }
}
