using System.Numerics;
using System.Runtime.InteropServices;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// libtorch 2.10's oneDNN convolves some shapes wrongly without a word, and crashes on others. It is therefore off, and Torch uses its own
/// slower convolutions, except while a network runs whose shapes are all of the kinds that a test holds against double precision.
/// </summary>
internal static unsafe class OneDnn
{
    private const int WidestVector = 16,
        MostUnblockedChannels = 3;

    private static readonly List<Use> Open = [];
    private static nint context,
        setEnabled;

    /// <summary>TorchSharp does not wrap these switches, so they are found by their C++ names.</summary>
    public static void TurnOff(nint libtorch)
    {
        if (
            !NativeLibrary.TryGetExport(libtorch, "_ZN2at13globalContextEv", out var getContext)
            || !NativeLibrary.TryGetExport(libtorch, "_ZN2at7Context20setUserEnabledMkldnnEb", out setEnabled)
        )
            return;
        context = ((delegate* unmanaged<nint>)getContext)();
        Set(setEnabled, false);
        // Torch would try NNPACK next, which warns at every call on a processor that it does not know.
        if (NativeLibrary.TryGetExport(libtorch, "_ZN2at7Context20setUserEnabledNNPACKEb", out var setNnpack))
            Set(setNnpack, false);
    }

    /// <summary>Until disposed, oneDNN is on if this and every other running network is safe with it.</summary>
    public static IDisposable WhereSafe(Layer network) => new Use(IsSafe(network));

    public static bool IsSafe(Layer network) =>
        network
            .modules()
            .Prepend(network)
            .All(module =>
                module is Conv1d or Conv2d
                    ? IsSafe((Convolution)module)
                    : module
                        .parameters(recurse: false)
                        .Concat(module.buffers(recurse: false))
                        .All(values => values.dim() < 3)
            );

    // Channels that leave a vector part empty give wrong outputs, 48 of them under a stride wrong gradients, and a kernel of one a crash.
    private static bool IsSafe(Convolution layer) =>
        layer is { groups: 1, weight.shape: [var filters, var channels, .. var kernel] }
        && kernel.All(taps => taps > 1)
        && filters % WidestVector == 0
        && (
            channels <= MostUnblockedChannels
            || channels % WidestVector == 0 && (layer.stride!.All(step => step == 1) || BitOperations.IsPow2(channels))
        );

    private static void Set(nint setter, bool enabled)
    {
        if (setter != 0)
            ((delegate* unmanaged<nint, byte, void>)setter)(context, enabled ? (byte)1 : (byte)0);
    }

    internal sealed class Use : IDisposable
    {
        private readonly bool safe;

        public Use(bool safe)
        {
            this.safe = safe;
            Change(() => Open.Add(this));
        }

        public void Dispose() => Change(() => Open.Remove(this));

        private static void Change(Action change)
        {
            lock (Open)
            {
                change();
                Set(setEnabled, Open.Count > 0 && Open.TrueForAll(use => use.safe));
            }
        }
    }
}
