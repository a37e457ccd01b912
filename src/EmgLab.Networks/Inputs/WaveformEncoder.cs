using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace EmgLab.Networks;

/// <summary>The samples themselves, in the network's unit.</summary>
internal sealed class WaveformEncoder(double microvoltsPerUnit) : Encoder
{
    public double MicrovoltsPerUnit => microvoltsPerUnit;

    public override string Description => Invariant($"waveform in units of {microvoltsPerUnit} uV");

    public override torch.Tensor Encode(IReadOnlyList<Window> windows)
    {
        var length = windows[0].Length;
        var batch = empty([windows.Count, 1, length], float32);
        var values = MemoryMarshal.Cast<byte, float>(batch.bytes);
        var factor = (float)(1 / microvoltsPerUnit);
        for (var i = 0; i < windows.Count; i++)
        {
            TensorPrimitives.Multiply(windows[i].Samples, factor, values.Slice(i * length, length));
        }
        return batch;
    }
}
