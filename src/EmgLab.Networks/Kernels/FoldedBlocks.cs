using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// nEMGNet's blocks for inference, with batch norm folded into the convolutions. Its deep stages are only a few
/// samples long, so they run as one matrix product a tap on [time, window, channel] values, which also skips the
/// products with padding.
/// </summary>
internal static class FoldedBlocks
{
    public static Func<Tensor, Tensor> Compile(IEnumerable<Layer> blocks)
    {
        var parts = blocks.Select(block => block.children().ToList()).ToList();
        var strided = parts.TakeWhile(block => block is [Conv1d { stride: [> 1] }, ..]).ToList();
        List<Func<Tensor, Tensor>> steps =
        [
            .. strided.Select(StridedReduction),
            x => x.transpose(0, 1).contiguous(),
            .. parts.Skip(strided.Count).SelectMany(DeepSteps),
        ];
        return input =>
        {
            var x = input.transpose(1, 2);
            foreach (var step in steps)
            {
                x = WrappedTensorDisposeScope(() => step(x));
            }
            return x.permute(1, 2, 0);
        };
    }

    /// <summary>On [window, time, channel] values.</summary>
    private static Func<Tensor, Tensor> StridedReduction(List<nn.Module> block)
    {
        var convolution = (Conv1d)block[0];
        var (weight, bias) = Folded(convolution, (BatchNorm1d)block[1]);
        // As a picture one sample high with its channels last, Torch convolves without reordering.
        var kernel = weight.unsqueeze(2).permute(0, 2, 3, 1).contiguous().permute(0, 3, 1, 2);
        long[] stride = [1, convolution.stride![0]];
        long[] padding = [0, convolution.padding![0]];
        return x =>
        {
            var picture = x.unsqueeze(1).permute(0, 3, 1, 2);
            var convolved = nn.functional.conv2d(picture, kernel, bias, stride, padding);
            return PoolAndRectify(convolved.squeeze(2).transpose(1, 2), timeDimension: 1);
        };
    }

    /// <summary>A reduction, or a stage of residual blocks, on [time, window, channel] values.</summary>
    private static IEnumerable<Func<Tensor, Tensor>> DeepSteps(List<nn.Module> block)
    {
        if (block is [Conv1d convolution, BatchNorm1d norm, ..])
        {
            var convolve = ByTap(convolution, norm);
            yield return x => PoolAndRectify(convolve(x), timeDimension: 0);
        }
        foreach (var residual in block.OfType<Residual>())
        {
            var convolutions = residual.Branch.children().OfType<Conv1d>();
            var norms = residual.Branch.children().OfType<BatchNorm1d>();
            var units = convolutions.Zip(norms, ByTap).ToList();
            yield return x => units[1](units[0](x).relu_()).add_(x).relu_();
        }
    }

    private static Tensor PoolAndRectify(Tensor x, int timeDimension)
    {
        var length = x.shape[timeDimension];
        var even = x.slice(timeDimension, 0, length - 1, step: 2);
        var odd = x.slice(timeDimension, 1, length, step: 2);
        return maximum(even, odd).relu_();
    }

    private static (Tensor Weight, Tensor Bias) Folded(Conv1d convolution, BatchNorm1d norm)
    {
        var scale = norm.weight! * (norm.running_var! + norm.eps).rsqrt();
        var weight = convolution.weight! * scale.view(-1, 1, 1);
        var bias = (convolution.bias! - norm.running_mean!) * scale + norm.bias!;
        return (weight, bias);
    }

    private static Func<Tensor, Tensor> ByTap(Conv1d convolution, BatchNorm1d norm)
    {
        var (weight, bias) = Folded(convolution, norm);
        var taps = weight.permute(2, 0, 1).contiguous();
        weight.Dispose();
        var middleTap = taps.shape[0] / 2;
        return x =>
        {
            var length = x.shape[0];
            var y = bias.repeat(length, x.shape[1], 1);
            var reach = Math.Min(middleTap, length - 1);
            for (var shift = -reach; shift <= reach; shift++)
            {
                var overlap = length - Math.Abs(shift);
                var source = x.narrow(0, Math.Max(0, shift), overlap).flatten(0, 1);
                var target = y.narrow(0, Math.Max(0, -shift), overlap).flatten(0, 1);
                target.addmm_(source, taps[middleTap + shift].t(), beta: 1, alpha: 1);
            }
            return y;
        };
    }
}
