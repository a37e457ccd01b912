using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// nEMGNet's blocks for inference, with batch norm folded into the convolutions. Its deep stages are only a few samples long, so they run
/// as one matrix product a tap on [time, window, channel] values, which also skips the products with padding.
/// </summary>
internal static class FoldedBlocks
{
    public static Func<Tensor, Tensor> Compile(IEnumerable<Layer> blocks)
    {
        var (steps, timeFirst) = (new List<Func<Tensor, Tensor>>(), false);
        foreach (var parts in blocks.Select(block => block.children().ToList()))
        {
            if (parts is [Conv1d { stride: [> 1] } strided, BatchNorm1d first, ..])
            {
                // As a picture one sample high with its channels last, Torch convolves and pools without reordering.
                var (weight, bias) = Folded(strided, first);
                var kernel = weight.unsqueeze(2).permute(0, 2, 3, 1).contiguous().permute(0, 3, 1, 2);
                steps.Add(x =>
                    Pooled(
                        nn.functional.conv2d(
                                x.unsqueeze(1).permute(0, 3, 1, 2),
                                kernel,
                                bias,
                                [1, strided.stride[0]],
                                [0, strided.padding![0]]
                            )
                            .squeeze(2)
                            .transpose(1, 2),
                        1
                    )
                );
                continue;
            }
            if (!timeFirst)
                steps.Add(x => x.transpose(0, 1).contiguous());
            timeFirst = true;
            if (parts is [Conv1d convolution, BatchNorm1d norm, ..])
            {
                var convolve = ByTap(convolution, norm);
                steps.Add(x => Pooled(convolve(x), 0));
            }
            foreach (var branch in parts.OfType<Residual>().Select(residual => residual.Branch.children().ToList()))
            {
                var (one, two) = (
                    ByTap((Conv1d)branch[0], (BatchNorm1d)branch[1]),
                    ByTap((Conv1d)branch[3], (BatchNorm1d)branch[4])
                );
                steps.Add(x => two(one(x).relu_()).add_(x).relu_());
            }
        }
        return input =>
            steps
                .Aggregate(input.transpose(1, 2), (x, step) => WrappedTensorDisposeScope(() => step(x)))
                .permute(1, 2, 0);
    }

    private static Tensor Pooled(Tensor x, int time) =>
        maximum(x.slice(time, 0, x.shape[time] - 1, 2), x.slice(time, 1, x.shape[time], 2)).relu_();

    private static (Tensor Weight, Tensor Bias) Folded(Conv1d convolution, BatchNorm1d norm)
    {
        var scale = norm.weight! * (norm.running_var! + norm.eps).rsqrt();
        return (
            convolution.weight! * scale.view(-1, 1, 1),
            (convolution.bias! - norm.running_mean!) * scale + norm.bias!
        );
    }

    private static Func<Tensor, Tensor> ByTap(Conv1d convolution, BatchNorm1d norm)
    {
        var (weight, bias) = Folded(convolution, norm);
        var taps = weight.permute(2, 0, 1).contiguous();
        weight.Dispose();
        return x =>
        {
            var (length, middle) = (x.shape[0], taps.shape[0] / 2);
            var y = bias.repeat(length, x.shape[1], 1);
            for (var shift = -Math.Min(middle, length - 1); shift <= Math.Min(middle, length - 1); shift++)
                y.narrow(0, Math.Max(0, -shift), length - Math.Abs(shift))
                    .flatten(0, 1)
                    .addmm_(
                        x.narrow(0, Math.Max(0, shift), length - Math.Abs(shift)).flatten(0, 1),
                        taps[middle + shift].t(),
                        1,
                        1
                    );
            return y;
        };
    }
}
