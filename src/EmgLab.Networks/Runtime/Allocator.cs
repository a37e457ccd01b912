using System.Runtime.InteropServices;

namespace EmgLab.Networks;

/// <summary>Tunes glibc's allocator, which by default maps and unmaps every large tensor and so spends half a step on page faults.</summary>
internal static partial class Allocator
{
    private const int TrimThreshold = -1, MmapMax = -4, Perturb = -6;
    private const int WidestVector = 16;
    private const string Glibc = "libc.so.6";

    private static readonly bool Available = OperatingSystem.IsLinux() && NativeLibrary.TryLoad(Glibc, out var libc) && NativeLibrary.TryGetExport(libc, "mallinfo2", out _);

    /// <summary>Bytes that native code holds now, or 0 where that cannot be asked.</summary>
    public static double BytesInUse => Available && Statistics() is var statistics ? (double)statistics[4] + statistics[7] : 0;

    public static void KeepFreedMemory()
    {
        if (!Available || Installation.Variable("EMGLAB_ALLOCATOR") == "default") return;
        _ = SetOption(MmapMax, 0);
        _ = SetOption(TrimThreshold, int.MaxValue);
    }

    /// <summary>Hands free memory back to the system, between trainings.</summary>
    public static void Trim()
    {
        if (Available) _ = TrimHeap(0);
    }

    /// <summary>
    /// libtorch pads a convolution's channels to whole vectors and multiplies the uncleared padding by zero, which gives NaN when old memory
    /// happens to hold one. While a network with such a convolution runs, new memory is therefore cleared.
    /// </summary>
    public static IDisposable? ClearedFor(Layer network) => Available && network is not DilatedStack { IsFused: true }
        && network.parameters().Any(p => p is { device_type: DeviceType.CPU, shape: [var filters, _, _, ..] } && filters % WidestVector != 0) ? new Filling(0) : null;

    [LibraryImport(Glibc, EntryPoint = "mallopt")]
    private static partial int SetOption(int option, int value);

    [LibraryImport(Glibc, EntryPoint = "malloc_trim")]
    private static partial int TrimHeap(nuint keep);

    [LibraryImport(Glibc, EntryPoint = "mallinfo2")]
    private static partial MallocInfo Statistics();

    /// <summary>Fills new native memory with one byte until disposed.</summary>
    internal sealed class Filling : IDisposable
    {
        private static readonly List<Filling> Open = [];
        private readonly int setting;

        public Filling(byte value)
        {
            // glibc fills with the complement of the low byte, and takes zero to mean off.
            setting = 0x100 | (byte)~value;
            Change(() => Open.Add(this));
        }

        public void Dispose() => Change(() => Open.Remove(this));

        private static void Change(Action change)
        {
            lock (Open)
            {
                change();
                if (Available) _ = SetOption(Perturb, Open.LastOrDefault()?.setting ?? 0);
            }
        }
    }

    /// <summary>Ten sizes; the fifth counts mapped bytes and the eighth bytes in use on the heap.</summary>
    [System.Runtime.CompilerServices.InlineArray(10)]
    private struct MallocInfo
    {
        private nuint element;
    }
}
