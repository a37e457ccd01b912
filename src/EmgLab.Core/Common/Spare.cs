namespace EmgLab;

/// <summary>Signal-sized arrays that a thread has finished with. Fresh ones cost more in page faults than filtering them does.</summary>
internal static class Spare
{
    private const int MostKept = 3,
        LongestKept = 1 << 22;

    [ThreadStatic]
    private static List<float[]>? kept;

    /// <summary>An uncleared array of exactly this length, which the caller owns.</summary>
    public static float[] Take(int length)
    {
        if (kept?.Find(array => array.Length == length) is not { } found)
            return GC.AllocateUninitializedArray<float>(length);
        kept.Remove(found);
        return found;
    }

    public static void Give(float[] array)
    {
        if (array.Length <= LongestKept)
            (kept ??= []).Add(array);
        if (kept?.Count > MostKept)
            kept.RemoveAt(0);
    }
}
