using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Unpadded convolutions, each followed by ReLU and batch norm, then a global maximum and a head.</summary>
internal sealed class DilatedStack : Layer
{
    private readonly ModuleList<Conv1d> convolutions;
    private readonly ModuleList<BatchNorm1d> norms;
    private readonly Layer head;

    public DilatedStack(IReadOnlyList<(Conv1d Convolution, BatchNorm1d Norm)> blocks, Layer head) : base(nameof(DilatedStack))
    {
        (convolutions, norms, this.head) = (nn.ModuleList([.. blocks.Select(b => b.Convolution)]), nn.ModuleList([.. blocks.Select(b => b.Norm)]), head);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        var x = input;
        for (var i = 0; i < convolutions.Count; i++) x = norms[i].call(convolutions[i].call(x).relu_());
        return head.call(x.max(2).values);
    }
}
