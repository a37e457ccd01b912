using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Unpadded convolutions, each followed by ReLU, batch norm and dropout of whole filters, then a global maximum and a head.</summary>
internal sealed class DilatedStack : Layer, IFastInference, IFastTraining
{
    private readonly ModuleList<Conv1d> convolutions;
    private readonly ModuleList<BatchNorm1d> norms;
    private readonly Layer head;
    private readonly double dropout;

    public DilatedStack(IReadOnlyList<(Conv1d Convolution, BatchNorm1d Norm)> blocks, Layer head, double dropout = 0)
        : base(nameof(DilatedStack))
    {
        (convolutions, norms, this.head, this.dropout) = (
            nn.ModuleList([.. blocks.Select(b => b.Convolution)]),
            nn.ModuleList([.. blocks.Select(b => b.Norm)]),
            head,
            dropout
        );
        RegisterComponents();
    }

    public bool IsFused => FusedStack.Fits([.. convolutions]);

    public override Tensor forward(Tensor input)
    {
        var x = input;
        for (var i = 0; i < convolutions.Count; i++)
        {
            x = norms[i].call(convolutions[i].call(x).relu_());
            // Before a global maximum, dropping single samples would only inflate the training-time maxima.
            if (training && dropout > 0)
                x = x * nn.functional.dropout(ones([x.shape[0], x.shape[1], 1], x.dtype, x.device), dropout);
        }
        return head.call(x.max(2).values);
    }

    public Func<Tensor, Tensor> Compile()
    {
        FusedStack? fused = IsFused ? new([.. convolutions], [.. norms]) : null;
        return input => fused?.Takes(input) == true ? head.call(fused.Infer(input)) : call(input);
    }

    public (Tensor Output, Action FinishBackward) Forward(Tensor input)
    {
        if (!IsFused || new FusedStack([.. convolutions], [.. norms]) is var fused && !fused.Takes(input))
            return (call(input), () => { });
        var features = fused.Train(input, dropout).requires_grad_();
        return (head.call(features), () => fused.Backward(features.grad!));
    }
}
