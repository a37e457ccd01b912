using TorchSharp.Modules;
using static EmgLab.Networks.Matrices;

namespace EmgLab.Networks;

/// <summary>An unpadded convolution of one cache-sized block of [time, channel] values. Its tensors belong to the caller's dispose scope.</summary>
internal abstract unsafe class BlockConvolution(Conv1d layer)
{
    private readonly List<Tensor> held = [];

    public int Inputs { get; } = (int)layer.weight!.shape[1];

    public int Outputs { get; } = (int)layer.weight!.shape[0];

    public int Taps { get; } = (int)layer.weight!.shape[2];

    public int Dilation { get; } = (int)layer.dilation![0];

    /// <summary>How many more rows a block reads than it writes.</summary>
    public int Reach => (Taps - 1) * Dilation;

    /// <summary>The rows that one block writes.</summary>
    public abstract int Rows { get; }

    public abstract int WorkspaceSize { get; }

    /// <summary>The size of the running sum that <see cref="Backward"/> adds the weights' gradient to.</summary>
    public abstract int SumSize { get; }

    public static BlockConvolution Of(Conv1d layer) =>
        layer.weight!.shape[1] == 1 ? new Direct(layer) : new FourierConvolution(layer);

    public abstract void Forward(float* x, float* y, float* workspace);

    /// <summary>Adds to <paramref name="dx"/> and to <paramref name="sum"/>.</summary>
    public abstract void Backward(float* x, float* dy, float* dx, float* sum, float* workspace);

    /// <summary>Turns a running sum into the gradient as [tap, input, output].</summary>
    public abstract void Gradient(float* sum, float* weights);

    /// <summary>The address of a tensor's values, which stay alive as long as this does.</summary>
    protected float* Hold(Tensor values)
    {
        held.Add(values.contiguous());
        return Floats.Of(held[^1]);
    }

    /// <summary>The first layer: one channel, whose gradient nobody needs.</summary>
    private sealed class Direct : BlockConvolution
    {
        private readonly float* weights;

        public Direct(Conv1d layer)
            : base(layer) => weights = Hold(layer.weight!.detach().permute(2, 1, 0));

        public override int Rows => 192;

        public override int WorkspaceSize => 0;

        public override int SumSize => Taps * Outputs;

        public override void Forward(float* x, float* y, float* workspace) =>
            Multiply(new(x, 1, Dilation), new(weights, Outputs), new(y, Outputs), Rows, Taps, Outputs);

        public override void Backward(float* x, float* dy, float* dx, float* sum, float* workspace) =>
            Multiply(new(x, Dilation), new(dy, Outputs), new(sum, Outputs), Taps, Rows, Outputs, add: true);

        public override void Gradient(float* sum, float* weights) =>
            new Span<float>(sum, SumSize).CopyTo(new(weights, SumSize));
    }
}
