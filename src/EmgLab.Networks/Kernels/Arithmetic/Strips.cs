using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace EmgLab.Networks;

/// <summary>
/// Some vectors side by side, which the compiler keeps in registers. One loop written for a strip serves every width
/// of processor: AVX-512 has room for six rows of four vectors, and AVX2 for six rows of two.
/// </summary>
internal unsafe interface IStrip<T>
    where T : struct, IStrip<T>
{
    static abstract int Vectors { get; }

    /// <summary>The floats in one of its vectors.</summary>
    static abstract int Lanes { get; }

    static abstract T Load(float* first);

    /// <summary>Loads each vector from an offset of its own.</summary>
    static abstract T Gather(float* first, nint* offsets);

    static abstract T MultiplyAdd(float factor, T values, T sum);

    /// <summary>Multiplies every vector, lane by lane, by the one at <paramref name="factors"/>.</summary>
    static abstract T MultiplyAdd(float* factors, T values, T sum);

    static abstract void Store(T values, float* first);

    /// <summary>Stores one number for each vector: the sum of its lanes.</summary>
    static abstract void StoreSums(T values, float* first);
}

/// <summary>One vector of 512 bits.</summary>
internal readonly unsafe struct Wide(Vector512<float> vector) : IStrip<Wide>
{
    private readonly Vector512<float> vector = vector;

    public static int Vectors => 1;

    public static int Lanes => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Wide Load(float* first) => new(Vector512.Load(first));

    [MethodImpl(AggressiveInlining)]
    public static Wide Gather(float* first, nint* offsets) => Load(first + *offsets);

    [MethodImpl(AggressiveInlining)]
    public static Wide MultiplyAdd(float factor, Wide values, Wide sum) =>
        new(Vector512.MultiplyAddEstimate(Vector512.Create(factor), values.vector, sum.vector));

    [MethodImpl(AggressiveInlining)]
    public static Wide MultiplyAdd(float* factors, Wide values, Wide sum) =>
        new(Vector512.MultiplyAddEstimate(Vector512.Load(factors), values.vector, sum.vector));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Wide values, float* first) => values.vector.Store(first);

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Wide values, float* first)
    {
        var half = values.vector.GetLower() + values.vector.GetUpper();
        *first = Vector128.Sum(half.GetLower() + half.GetUpper());
    }
}

/// <summary>One vector of the size that every processor has: 256 bits with AVX2.</summary>
internal readonly unsafe struct Narrow(Vector<float> vector) : IStrip<Narrow>
{
    private readonly Vector<float> vector = vector;

    public static int Vectors => 1;

    public static int Lanes => Vector<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Narrow Load(float* first) => new(Vector.Load(first));

    [MethodImpl(AggressiveInlining)]
    public static Narrow Gather(float* first, nint* offsets) => Load(first + *offsets);

    [MethodImpl(AggressiveInlining)]
    public static Narrow MultiplyAdd(float factor, Narrow values, Narrow sum) =>
        new(Vector.MultiplyAddEstimate(new(factor), values.vector, sum.vector));

    [MethodImpl(AggressiveInlining)]
    public static Narrow MultiplyAdd(float* factors, Narrow values, Narrow sum) =>
        new(Vector.MultiplyAddEstimate(Vector.Load(factors), values.vector, sum.vector));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Narrow values, float* first) => values.vector.Store(first);

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Narrow values, float* first) => *first = Vector.Sum(values.vector);
}

/// <summary>Two strips side by side.</summary>
internal readonly unsafe struct Pair<T>(T left, T right) : IStrip<Pair<T>>
    where T : struct, IStrip<T>
{
    private readonly T left = left;
    private readonly T right = right;

    public static int Vectors => 2 * T.Vectors;

    public static int Lanes => T.Lanes;

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Load(float* first) => new(T.Load(first), T.Load(first + T.Vectors * T.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Gather(float* first, nint* offsets) =>
        new(T.Gather(first, offsets), T.Gather(first, offsets + T.Vectors));

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> MultiplyAdd(float factor, Pair<T> values, Pair<T> sum) =>
        new(T.MultiplyAdd(factor, values.left, sum.left), T.MultiplyAdd(factor, values.right, sum.right));

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> MultiplyAdd(float* factors, Pair<T> values, Pair<T> sum) =>
        new(T.MultiplyAdd(factors, values.left, sum.left), T.MultiplyAdd(factors, values.right, sum.right));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Pair<T> values, float* first)
    {
        T.Store(values.left, first);
        T.Store(values.right, first + T.Vectors * T.Lanes);
    }

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Pair<T> values, float* first)
    {
        T.StoreSums(values.left, first);
        T.StoreSums(values.right, first + T.Vectors);
    }
}
