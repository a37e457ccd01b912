using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Consecutive layers of a ResNet, whose 3 × 3 convolutions run by <see cref="Winograd"/> on a CPU.</summary>
internal sealed class ResNetPart(params Layer[] layers) : Sequential(layers), IFastTraining, IFastInference
{
    public bool CanInferFast => Layers.All(this).OfType<Conv2d>().Any(Winograd.Supports);

    public bool CanTrainFast(long windows) => CanInferFast;

    public Func<Tensor, Tensor> Compile()
    {
        var run = Rewrite(this, Winograd.Freeze, beforeBlock: values => values);
        return input => run(ChannelsLast(input));
    }

    public TrainingPass Forward(Tensor input)
    {
        var backward = new Stack<Action>();
        Tensor Convolve(Conv2d layer, Tensor values)
        {
            var output = Winograd.Forward(layer, values).requires_grad_();
            backward.Push(() => Backward(layer, values, output.grad!));
            return output;
        }

        // A block's input gets a gradient from the branch and one from the shortcut. Their sum goes further back.
        Tensor Detach(Tensor values)
        {
            if (!values.requires_grad)
            {
                return values;
            }
            var detached = values.detach().requires_grad_();
            backward.Push(() => values.backward([detached.grad!]));
            return detached;
        }
        var run = Rewrite(this, layer => values => Convolve(layer, values), beforeBlock: Detach);
        return new(run(ChannelsLast(input)), () => backward.ToList().ForEach(step => step()));
    }

    private static void Backward(Conv2d layer, Tensor input, Tensor gradient)
    {
        Gradients.Add(layer.weight!, Winograd.WeightGradient(layer, input, gradient));
        if (input.requires_grad)
        {
            input.backward([Winograd.InputGradient(layer, gradient)]);
        }
    }

    /// <summary>The kernel's order in memory. Torch's layers keep it, and pool much faster in it.</summary>
    private static Tensor ChannelsLast(Tensor values) => values.permute(0, 2, 3, 1).contiguous().permute(0, 3, 1, 2);

    /// <summary>A convolution of one pixel as a matrix product, since oneDNN's backward pass for it can crash.</summary>
    private static Tensor Project(Conv2d layer, Tensor input)
    {
        var everySecond = TensorIndex.Slice(step: 2);
        var pixels = input[TensorIndex.Ellipsis, everySecond, everySecond].permute(0, 2, 3, 1);
        return nn.functional.linear(pixels, layer.weight!.flatten(1)).permute(0, 3, 1, 2);
    }

    /// <summary>The same function, with another in place of each convolution that the kernel supports.</summary>
    private static Func<Tensor, Tensor> Rewrite(
        Layer layer,
        Func<Conv2d, Func<Tensor, Tensor>> replace,
        Func<Tensor, Tensor> beforeBlock
    )
    {
        switch (layer)
        {
            case Conv2d convolution when Winograd.Supports(convolution):
                return replace(convolution);
            case Conv2d { kernel_size: [1, 1], stride: [2, 2], bias: null } projection:
                return input => Project(projection, input);
            case Residual residual:
                var shortcut = Rewrite(residual.Shortcut, replace, beforeBlock);
                var branch = Rewrite(residual.Branch, replace, beforeBlock);
                return input =>
                {
                    var shared = beforeBlock(input);
                    return Residual.Join(branch(shared), shortcut(shared));
                };
            case Sequential chain:
                var steps = chain.children().Select(part => Rewrite((Layer)part, replace, beforeBlock)).ToList();
                return input => steps.Aggregate(input, (values, step) => step(values));
            default:
                return layer.call;
        }
    }
}
