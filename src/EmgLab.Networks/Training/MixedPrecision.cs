using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// Runs the passes on a bfloat16 copy of a network, while the weights, their updates and batch norm stay in single precision.
/// bfloat16 has the range of a float, so the loss needs no scaling.
/// </summary>
internal sealed class MixedPrecision : Layer, IFastTraining
{
    private readonly Layer master,
        copy;

    /// <summary>Takes ownership of <paramref name="copy"/>, a second network of the same architecture.</summary>
    public MixedPrecision(Layer master, Layer copy)
        : base(nameof(MixedPrecision))
    {
        (this.master, this.copy) = (master, copy);
        foreach (
            var leaf in copy.modules()
                .Prepend(copy)
                .Where(module => !module.children().Any() && module is not (BatchNorm1d or BatchNorm2d or BatchNorm3d))
        )
            leaf.to(bfloat16);
        copy.train();
    }

    public override Tensor forward(Tensor input) => master.call(input);

    public (Tensor Output, Action FinishBackward) Forward(Tensor input)
    {
        using (no_grad())
            foreach (var (from, to) in master.state_dict().Values.Zip(copy.state_dict().Values))
                to.copy_(from);
        copy.zero_grad();
        return (copy.call(input.to(bfloat16)).to(float32), Return);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            copy.Dispose();
        base.Dispose(disposing);
    }

    private void Return()
    {
        foreach (var (ours, theirs) in master.parameters().Zip(copy.parameters()))
            if (theirs.grad is { } gradient)
                ours.grad = gradient.to(float32, copy: true);
        using var frozen = no_grad();
        foreach (
            var (ours, theirs) in master
                .buffers()
                .Zip(copy.buffers())
                .Where(pair => pair.First.dtype == pair.Second.dtype)
        )
            ours.copy_(theirs);
    }
}
