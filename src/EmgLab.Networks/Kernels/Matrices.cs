using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EmgLab.Networks;

/// <summary>Products of small matrices that sit in cache, where a call into libtorch would cost more than the work.</summary>
internal static unsafe class Matrices
{
    public const int RowsAtOnce = 6;

    /// <summary>A matrix in memory: the distances between its rows and between its columns.</summary>
    public readonly struct View(float* first, nint row, nint column = 1)
    {
        public readonly float* First = first;
        public readonly nint Row = row,
            Column = column;
    }

    /// <summary>Sets <paramref name="c"/> to a·b, or adds that. Only <paramref name="a"/> may have spaced columns, and the columns must fill whole vectors.</summary>
    public static void Multiply(View a, View b, View c, int rows, int inner, int columns, bool add = false)
    {
        if (Vector512.IsHardwareAccelerated && columns % Vector512<float>.Count == 0)
            Multiply<Vector512<float>>(a, b, c, rows, inner, columns, add);
        else
            Multiply<Vector<float>>(a, b, c, rows, inner, columns, add);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<T>(View a, View b, View c, int rows, int inner, int columns, bool add)
        where T : unmanaged
    {
        var lanes = sizeof(T) / sizeof(float);
        for (var column = 0; column < columns; column += 2 * lanes)
        {
            // An odd last vector, like a missing row below, is computed twice and stored in the same place.
            var second = column + lanes < columns ? lanes : 0;
            for (var row = 0; row < rows; row += RowsAtOnce)
                Tile<T>(
                    a.First + row * a.Row,
                    a.Row,
                    a.Column,
                    b.First + column,
                    b.Row,
                    c.First + row * c.Row + column,
                    c.Row,
                    rows - row - 1,
                    inner,
                    second,
                    add
                );
        }
    }

    // Twelve sums, two loads and a broadcast fill AVX2's sixteen registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<T>(
        float* a,
        nint aRow,
        nint aColumn,
        float* b,
        nint bRow,
        float* c,
        nint cRow,
        int last,
        int inner,
        nint second,
        bool add
    )
        where T : unmanaged
    {
        nint r1 = Math.Min(1, last),
            r2 = Math.Min(2, last),
            r3 = Math.Min(3, last),
            r4 = Math.Min(4, last),
            r5 = Math.Min(5, last);
        nint a1 = r1 * aRow,
            a2 = r2 * aRow,
            a3 = r3 * aRow,
            a4 = r4 * aRow,
            a5 = r5 * aRow;
        T p0 = default,
            p1 = default,
            p2 = default,
            p3 = default,
            p4 = default,
            p5 = default;
        T q0 = default,
            q1 = default,
            q2 = default,
            q3 = default,
            q4 = default,
            q5 = default;
        for (var k = inner; k > 0; k--, a += aColumn, b += bRow)
        {
            T left = Unsafe.ReadUnaligned<T>(b),
                right = Unsafe.ReadUnaligned<T>(b + second);
            Step(a[0], left, right, ref p0, ref q0);
            Step(a[a1], left, right, ref p1, ref q1);
            Step(a[a2], left, right, ref p2, ref q2);
            Step(a[a3], left, right, ref p3, ref q3);
            Step(a[a4], left, right, ref p4, ref q4);
            Step(a[a5], left, right, ref p5, ref q5);
        }
        Put(p0, q0, c, second, add);
        if (last >= 1)
            Put(p1, q1, c + cRow, second, add);
        if (last >= 2)
            Put(p2, q2, c + 2 * cRow, second, add);
        if (last >= 3)
            Put(p3, q3, c + 3 * cRow, second, add);
        if (last >= 4)
            Put(p4, q4, c + 4 * cRow, second, add);
        if (last >= 5)
            Put(p5, q5, c + 5 * cRow, second, add);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<T>(float value, T left, T right, ref T p, ref T q)
        where T : unmanaged
    {
        p = Simd.MultiplyAdd(value, left, p);
        q = Simd.MultiplyAdd(value, right, q);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(T p, T q, float* c, nint second, bool add)
        where T : unmanaged
    {
        if (add)
        {
            p = Simd.MultiplyAdd(1f, Unsafe.ReadUnaligned<T>(c), p);
            q = Simd.MultiplyAdd(1f, Unsafe.ReadUnaligned<T>(c + second), q);
        }
        Unsafe.WriteUnaligned(c, p);
        Unsafe.WriteUnaligned(c + second, q);
    }
}
