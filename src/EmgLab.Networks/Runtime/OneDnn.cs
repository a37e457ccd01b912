using System.Runtime.InteropServices;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// The switch for libtorch's oneDNN, which on some processors computes convolutions and LSTMs wrongly without a word.
/// It is off, except while a network runs that has passed <see cref="PathCheck"/> with it.
/// </summary>
internal static unsafe class OneDnn
{
    // The switch serves the whole process, so one thread at a time runs a network on the CPU.
    private static readonly Lock Running = new();
    private static nint context;
    private static nint setEnabled;

    public static bool IsOn { get; private set; }

    /// <summary>TorchSharp does not wrap these switches, so they are found by their C++ names.</summary>
    public static void TurnOff(nint libtorch)
    {
        nint Find(string name) => NativeLibrary.TryGetExport(libtorch, name, out var address) ? address : 0;
        var getContext = Find("_ZN2at13globalContextEv");
        if (getContext == 0)
        {
            return;
        }
        context = ((delegate* unmanaged<nint>)getContext)();
        setEnabled = Find("_ZN2at7Context20setUserEnabledMkldnnEb");
        Call(setEnabled, false);
        // Torch would try NNPACK next, which warns at every call on a processor that it does not know.
        Call(Find("_ZN2at7Context20setUserEnabledNNPACKEb"), false);
    }

    /// <summary>Sets the switch until the result is disposed, which the same thread must do.</summary>
    public static IDisposable Use(bool enabled)
    {
        Running.Enter();
        var scope = new Scope(IsOn);
        Set(enabled);
        return scope;
    }

    /// <summary>Whether the network has a convolution or an LSTM, which are all that oneDNN is used for.</summary>
    public static bool Serves(Layer network) => Kernels(network).Any() || Layers.All(network).OfType<LSTM>().Any();

    /// <summary>The backward pass of a kernel of one can end the process, so no check may try it.</summary>
    public static bool CanCrashBackward(Layer network) => Kernels(network).Any(shape => shape.Skip(2).Contains(1));

    // By the weights, so as to find a convolution that is written as a function too.
    private static IEnumerable<long[]> Kernels(Layer network) =>
        network.parameters().Concat(network.buffers()).Select(values => values.shape).Where(shape => shape.Length > 2);

    private static void Set(bool enabled)
    {
        IsOn = enabled;
        Call(setEnabled, enabled);
    }

    private static void Call(nint setter, bool enabled)
    {
        if (setter != 0)
        {
            ((delegate* unmanaged<nint, byte, void>)setter)(context, enabled ? (byte)1 : (byte)0);
        }
    }

    private sealed class Scope(bool before) : IDisposable
    {
        public void Dispose()
        {
            Set(before);
            Running.Exit();
        }
    }
}
