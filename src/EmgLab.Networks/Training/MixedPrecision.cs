using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// Runs the passes on a bfloat16 copy of a network, while the weights, their updates and batch norm stay in single
/// precision. bfloat16 has the range of a float, so the loss needs no scaling.
/// </summary>
internal sealed class MixedPrecision : IDisposable
{
    private readonly Layer master;
    private readonly Layer copy;

    /// <summary>Takes ownership of <paramref name="copy"/>, a second network of the same architecture.</summary>
    public MixedPrecision(Layer master, Layer copy)
    {
        this.master = master;
        this.copy = copy;
        var leaves = Layers.All(copy).Where(module => !module.children().Any());
        foreach (var leaf in leaves.Where(module => module is not BatchNorm))
        {
            leaf.to(bfloat16);
        }
        copy.train();
    }

    public TrainingPass Forward(Tensor input)
    {
        using (no_grad())
        {
            foreach (var (from, to) in master.state_dict().Values.Zip(copy.state_dict().Values))
            {
                to.copy_(from);
            }
        }
        copy.zero_grad();
        return new(copy.call(input.to(bfloat16)).to(float32), CopyBack);
    }

    public void Dispose() => copy.Dispose();

    /// <summary>Gives the master the gradients and the moved batch-norm statistics.</summary>
    private void CopyBack()
    {
        foreach (var (ofMaster, ofCopy) in master.parameters().Zip(copy.parameters()))
        {
            if (ofCopy.grad is { } gradient)
            {
                ofMaster.grad = gradient.to(float32, copy: true);
            }
        }
        using var frozen = no_grad();
        foreach (var (ofMaster, ofCopy) in master.buffers().Zip(copy.buffers()))
        {
            if (ofMaster.dtype == ofCopy.dtype)
            {
                ofMaster.copy_(ofCopy);
            }
        }
    }
}
