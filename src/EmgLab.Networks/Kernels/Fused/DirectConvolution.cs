using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>The first layer: one channel, whose gradient nobody needs.</summary>
internal sealed unsafe class DirectConvolution : BlockConvolution
{
    private readonly Matrix byTap;

    public DirectConvolution(Conv1d layer)
        : base(layer) => byTap = new(Hold(layer.weight!.detach().permute(2, 1, 0)), Outputs);

    public override int Rows => 192;

    public override int WorkspaceSize => 0;

    public override int SumSize => Taps * Outputs;

    public override void Forward(float* x, float* y, int rows, float* workspace) =>
        Matrices.Multiply(Neighbourhoods(x), byTap, new(y, Outputs), rows, Taps, Outputs);

    public override void Backward(float* x, float* dy, float* dx, float* sum, int rows, float* workspace) =>
        Matrices.Multiply(Neighbourhoods(x).Transposed, new(dy, Outputs), new(sum, Outputs), Taps, rows, Outputs, true);

    public override void Gradient(float* sum, float* weights) =>
        new Span<float>(sum, SumSize).CopyTo(new(weights, SumSize));

    /// <summary>Overlapping rows: each holds the samples that one output sees.</summary>
    private Matrix Neighbourhoods(float* x) => new(x, rowStep: 1, columnStep: Dilation);
}
