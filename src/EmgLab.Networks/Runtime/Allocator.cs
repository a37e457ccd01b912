using System.Runtime.InteropServices;

namespace EmgLab.Networks;

/// <summary>Tunes glibc's allocator, which by default maps and unmaps every large tensor and so spends half a step on page faults.</summary>
internal static partial class Allocator
{
    private const int TrimThreshold = -1,
        MmapMax = -4;
    private const string Glibc = "libc.so.6";

    private static readonly bool Available =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryLoad(Glibc, out var libc)
        && NativeLibrary.TryGetExport(libc, "mallinfo2", out _);

    /// <summary>Bytes that native code holds now, or 0 where that cannot be asked.</summary>
    public static double BytesInUse =>
        Available && Statistics() is var statistics ? (double)statistics[4] + statistics[7] : 0;

    public static void KeepFreedMemory()
    {
        if (!Available || Installation.Variable("EMGLAB_ALLOCATOR") == "default")
            return;
        _ = SetOption(MmapMax, 0);
        _ = SetOption(TrimThreshold, int.MaxValue);
    }

    /// <summary>Hands free memory back to the system, between trainings.</summary>
    public static void Trim()
    {
        if (Available)
            _ = TrimHeap(0);
    }

    [LibraryImport(Glibc, EntryPoint = "mallopt")]
    private static partial int SetOption(int option, int value);

    [LibraryImport(Glibc, EntryPoint = "malloc_trim")]
    private static partial int TrimHeap(nuint keep);

    [LibraryImport(Glibc, EntryPoint = "mallinfo2")]
    private static partial MallocInfo Statistics();

    /// <summary>Ten sizes; the fifth counts mapped bytes and the eighth bytes in use on the heap.</summary>
    [System.Runtime.CompilerServices.InlineArray(10)]
    private struct MallocInfo
    {
        private nuint element;
    }
}
