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

    /// <summary>One number in every lane. Straight from memory, that takes nothing from the arithmetic units.</summary>
    static abstract T Broadcast(float* number);

    /// <summary>The vector at <paramref name="first"/> in every place.</summary>
    static abstract T Repeat(float* first);

    /// <summary>In place, which lets the compiler keep each sum in one register throughout a loop.</summary>
    static abstract void AddProduct(ref T sum, T factors, T values);

    static abstract T Add(T a, T b);

    static abstract void Store(T values, float* first);

    /// <summary>Stores one number for each vector: the sum of its lanes.</summary>
    static abstract void StoreSums(T values, float* first);
}

/// <summary>One vector of 512 bits.</summary>
internal unsafe struct Wide(Vector512<float> vector) : IStrip<Wide>
{
    private Vector512<float> vector = vector;

    public static int Vectors => 1;

    public static int Lanes => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Wide Load(float* first) => new(Vector512.Load(first));

    [MethodImpl(AggressiveInlining)]
    public static Wide Gather(float* first, nint* offsets) => Load(first + *offsets);

    [MethodImpl(AggressiveInlining)]
    public static Wide Broadcast(float* number) => new(Vector512.Create(*number));

    [MethodImpl(AggressiveInlining)]
    public static Wide Repeat(float* first) => Load(first);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Wide sum, Wide factors, Wide values) =>
        sum.vector = Vector512.MultiplyAddEstimate(factors.vector, values.vector, sum.vector);

    [MethodImpl(AggressiveInlining)]
    public static Wide Add(Wide a, Wide b) => new(a.vector + b.vector);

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
internal unsafe struct Narrow(Vector<float> vector) : IStrip<Narrow>
{
    private Vector<float> vector = vector;

    public static int Vectors => 1;

    public static int Lanes => Vector<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Narrow Load(float* first) => new(Vector.Load(first));

    [MethodImpl(AggressiveInlining)]
    public static Narrow Gather(float* first, nint* offsets) => Load(first + *offsets);

    [MethodImpl(AggressiveInlining)]
    public static Narrow Broadcast(float* number) => new(new Vector<float>(*number));

    [MethodImpl(AggressiveInlining)]
    public static Narrow Repeat(float* first) => Load(first);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Narrow sum, Narrow factors, Narrow values) =>
        sum.vector = Vector.MultiplyAddEstimate(factors.vector, values.vector, sum.vector);

    [MethodImpl(AggressiveInlining)]
    public static Narrow Add(Narrow a, Narrow b) => new(a.vector + b.vector);

    [MethodImpl(AggressiveInlining)]
    public static void Store(Narrow values, float* first) => values.vector.Store(first);

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Narrow values, float* first) => *first = Vector.Sum(values.vector);
}

/// <summary>Two strips side by side.</summary>
internal unsafe struct Pair<T>(T left, T right) : IStrip<Pair<T>>
    where T : struct, IStrip<T>
{
    private T left = left;
    private T right = right;

    public static int Vectors => 2 * T.Vectors;

    public static int Lanes => T.Lanes;

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Load(float* first) => new(T.Load(first), T.Load(first + T.Vectors * T.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Gather(float* first, nint* offsets) =>
        new(T.Gather(first, offsets), T.Gather(first, offsets + T.Vectors));

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Broadcast(float* number) => Twice(T.Broadcast(number));

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Repeat(float* first) => Twice(T.Repeat(first));

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Pair<T> sum, Pair<T> factors, Pair<T> values)
    {
        T.AddProduct(ref sum.left, factors.left, values.left);
        T.AddProduct(ref sum.right, factors.right, values.right);
    }

    [MethodImpl(AggressiveInlining)]
    public static Pair<T> Add(Pair<T> a, Pair<T> b) => new(T.Add(a.left, b.left), T.Add(a.right, b.right));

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

    [MethodImpl(AggressiveInlining)]
    private static Pair<T> Twice(T half) => new(half, half);
}
