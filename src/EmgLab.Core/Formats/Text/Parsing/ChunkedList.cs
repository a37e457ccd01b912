using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmgLab;

/// <summary>A list that grows by small arrays, so that it never holds a second copy of itself.</summary>
internal sealed class ChunkedList<T>
    where T : unmanaged
{
    private const int ChunkBits = 13;
    private const int ChunkLength = 1 << ChunkBits;
    private const int FirstLength = 16;

    private readonly List<T[]> chunks =
    [
        [],
    ];
    private T[] last = [];
    private int usedOfLast;

    public int Count => (chunks.Count - 1) * ChunkLength + usedOfLast;

    public T this[int index] => chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (usedOfLast == last.Length)
        {
            Grow();
        }
        last[usedOfLast++] = item;
    }

    /// <summary>The items from <paramref name="index"/> to the end of the chunk that holds it.</summary>
    public ReadOnlySpan<T> RunFrom(int index)
    {
        var run = chunks[index >> ChunkBits].AsSpan(index & (ChunkLength - 1));
        return run[..Math.Min(run.Length, Count - index)];
    }

    /// <summary>Empties the list, and lets the next one use its chunks: fresh memory costs more than parsing.</summary>
    public void Recycle()
    {
        foreach (var chunk in chunks.Skip(1))
        {
            ArrayPool<T>.Shared.Return(chunk);
        }
        chunks.Clear();
        chunks.Add([]);
        last = [];
        usedOfLast = 0;
    }

    private void Grow()
    {
        // The first chunk starts small, as a file may hold thousands of short sweeps.
        if (last.Length < ChunkLength)
        {
            Array.Resize(ref last, Math.Clamp(4 * last.Length, FirstLength, ChunkLength));
            chunks[0] = last;
            return;
        }
        // The pool's arrays come in powers of two, so this one has just that length.
        last = ArrayPool<T>.Shared.Rent(ChunkLength);
        usedOfLast = 0;
        chunks.Add(last);
    }
}
