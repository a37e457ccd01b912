namespace EmgLab.Networks;

/// <summary>Turns windows into a network's input. It has nothing to fit, so its output may be shared between folds.</summary>
public abstract class Encoder
{
    protected Encoder() => Backend.Load();

    public abstract string Description { get; }

    /// <summary>Raw samples as [batch, 1, time], in units of <paramref name="microvoltsPerUnit"/>.</summary>
    public static Encoder Waveform(double microvoltsPerUnit = 1000) => new WaveformEncoder(microvoltsPerUnit);

    /// <summary>Feature vectors as [batch, features].</summary>
    public static Encoder Features(FeatureSet features) => new FeatureEncoder(features);

    /// <summary>A CPU tensor whose first dimension follows <paramref name="windows"/>.</summary>
    public abstract Tensor Encode(IReadOnlyList<Window> windows);

    internal virtual string Fingerprint => Description + UserCode.Stamp(this);

    private sealed class WaveformEncoder(double unit) : Encoder
    {
        public override string Description => Invariant($"waveform in units of {unit} uV");

        public override Tensor Encode(IReadOnlyList<Window> windows)
        {
            var length = windows[0].Length;
            var batch = empty([windows.Count, 1, length], float32);
            var values = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(batch.bytes);
            for (var i = 0; i < windows.Count; i++)
                System.Numerics.Tensors.TensorPrimitives.Multiply(
                    windows[i].Samples,
                    (float)(1 / unit),
                    values.Slice(i * length, length)
                );
            return batch;
        }
    }

    private sealed class FeatureEncoder(FeatureSet features) : Encoder
    {
        public override string Description => features.Description;
        internal override string Fingerprint => features.Fingerprint;

        public override Tensor Encode(IReadOnlyList<Window> windows) =>
            Floats.Aligned(
                [.. features.Extract(windows).SelectMany(row => row).Select(value => (float)value)],
                windows.Count,
                features.Names.Count
            );
    }
}
