using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmgLab;

/// <summary>An orthogonal wavelet and its discrete transform, with symmetric extension as in PyWavelets and MATLAB.</summary>
public sealed class Wavelet
{
    // Convolve writes whole blocks of four vectors, of at most this many values.
    private const int Block = 32;

    private static readonly Dictionary<string, Wavelet> All = ReadFilters();
    private readonly double[] low,
        high;

    private Wavelet(string name, double[] scaling)
    {
        (Name, low) = (name, scaling);
        high = [.. scaling.Select((_, i) => (i % 2 == 0 ? 1 : -1) * scaling[^(i + 1)])];
    }

    /// <summary>Receives each band: details from level 1 down, then the approximation as level 0.</summary>
    internal delegate void BandVisitor(int level, ReadOnlySpan<double> coefficients);

    public string Name { get; }

    /// <summary>Finds <c>coif1</c> to <c>coif5</c>, <c>db1</c> to <c>db20</c> or <c>sym2</c> to <c>sym20</c>.</summary>
    public static Wavelet Named(string name) =>
        All.GetValueOrDefault(name.ToLowerInvariant())
        ?? throw new InputException($"Unknown wavelet '{name}'. Use coif1 to coif5, db1 to db20 or sym2 to sym20.");

    /// <summary>The approximation, then the details from the coarsest level to level 1.</summary>
    public IReadOnlyList<double[]> Decompose(ReadOnlySpan<float> samples, int levels)
    {
        var bands = new List<double[]>();
        Visit(samples, levels, (_, coefficients) => bands.Insert(0, coefficients.ToArray()));
        return bands;
    }

    /// <summary>The wavelet function, by the cascade algorithm, at 64 points a unit of its support.</summary>
    internal double[] Function()
    {
        var shape = high;
        for (var level = 1; level < 6; level++)
        {
            var finer = new double[2 * shape.Length + low.Length - 2];
            for (var i = 0; i < shape.Length; i++)
            for (var k = 0; k < low.Length; k++)
                finer[2 * i + k] += shape[i] * low[k];
            shape = finer;
        }
        return Array.ConvertAll(shape, value => 8 * value);
    }

    internal void Visit(ReadOnlySpan<float> samples, int levels, BandVisitor visit)
    {
        if (levels < 1 || samples.IsEmpty)
            throw new InputException("A wavelet transform needs at least one sample and one level.");
        var room = Math.Max(samples.Length, low.Length) + 2 * low.Length + 2 * Block;
        using Scratch<double> approximation = new(room),
            detail = new(room),
            even = new(room),
            odd = new(room);
        TensorPrimitives.ConvertChecked(samples, approximation.Span);
        var length = samples.Length;
        for (var level = 1; level <= levels; level++)
        {
            var next = (length + low.Length - 1) / 2;
            Deinterleave(approximation.Span[..length], even.Span, odd.Span, next + low.Length / 2 + Block);
            if (Vector512.IsHardwareAccelerated)
                Convolve<Vector512<double>>(even.Span, odd.Span, approximation.Span, detail.Span, next);
            else
                Convolve<Vector<double>>(even.Span, odd.Span, approximation.Span, detail.Span, next);
            visit(level, detail.Span[..next]);
            length = next;
        }
        visit(0, approximation.Span[..length]);
    }

    // With even and odd samples apart, decimating convolution reads memory in order and vectorises.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deinterleave(ReadOnlySpan<double> x, Span<double> even, Span<double> odd, int count)
    {
        var lead = low.Length / 2 - 1;
        var pairs = MemoryMarshal.Cast<double, Vector128<double>>(x);
        var evens = MemoryMarshal.Cast<double, Vector128<double>>(even[lead..]);
        var odds = MemoryMarshal.Cast<double, Vector128<double>>(odd[lead..]);
        var inner = pairs.Length / 2 * 2;
        for (var i = 0; i < inner / 2; i++)
        {
            Vector128<double> first = pairs[2 * i],
                second = pairs[2 * i + 1];
            evens[i] = Vector128.Create(first[0], second[0]);
            odds[i] = Vector128.Create(first[1], second[1]);
        }
        for (var i = 0; i < count; i++)
        {
            if (i == lead)
                i += inner;
            (even[i], odd[i]) = (Mirrored(x, 2 * (i - lead)), Mirrored(x, 2 * (i - lead) + 1));
        }
    }

    private static double Mirrored(ReadOnlySpan<double> x, int index)
    {
        var period = 2 * x.Length;
        var folded = (index % period + period) % period;
        return x[folded < x.Length ? folded : period - 1 - folded];
    }

    // Four vectors of both outputs at a time make eight independent sums, enough to hide the latency of a multiply-add.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve<T>(
        Span<double> even,
        Span<double> odd,
        Span<double> approximation,
        Span<double> detail,
        int count
    )
        where T : unmanaged
    {
        var (lows, highs) = (low, high);
        for (var start = 0; start < count; start += 4 * Unsafe.SizeOf<T>() / sizeof(double))
        {
            T a0 = default,
                a1 = default,
                a2 = default,
                a3 = default,
                d0 = default,
                d1 = default,
                d2 = default,
                d3 = default;
            ref var evens = ref even[start];
            ref var odds = ref odd[start];
            for (var k = 0; k < lows.Length; k++)
            {
                ref var x = ref Unsafe.Add(ref (k & 1) == 0 ? ref evens : ref odds, k >> 1);
                double l = lows[k],
                    h = highs[k];
                Accumulate(Simd.Load<T>(ref x, 0), l, h, ref a0, ref d0);
                Accumulate(Simd.Load<T>(ref x, 1), l, h, ref a1, ref d1);
                Accumulate(Simd.Load<T>(ref x, 2), l, h, ref a2, ref d2);
                Accumulate(Simd.Load<T>(ref x, 3), l, h, ref a3, ref d3);
            }
            var a = MemoryMarshal.Cast<double, T>(approximation[start..]);
            var d = MemoryMarshal.Cast<double, T>(detail[start..]);
            (a[0], a[1], a[2], a[3], d[0], d[1], d[2], d[3]) = (a0, a1, a2, a3, d0, d1, d2, d3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<T>(T x, double l, double h, ref T a, ref T d)
        where T : unmanaged
    {
        a = Simd.MultiplyAdd(l, x, a);
        d = Simd.MultiplyAdd(h, x, d);
    }

    private static Dictionary<string, Wavelet> ReadFilters()
    {
        using var reader = new StreamReader(typeof(Wavelet).Assembly.GetManifestResourceStream("wavelets.txt")!);
        return reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' '))
            .ToDictionary(
                parts => parts[0],
                parts => new Wavelet(
                    parts[0],
                    [.. parts.Skip(1).Select(p => double.Parse(p, CultureInfo.InvariantCulture))]
                )
            );
    }
}
