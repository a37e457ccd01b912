using TorchSharp;
using static TorchSharp.torch;

namespace EmgLab.Tests;

/// <summary>Torch's convolutions as EmgLab sets them up, against double precision, which never goes through oneDNN.</summary>
[Collection(TorchTests)]
public class ConvolutionTests
{
    private static readonly int[] Channels = [1, 2, 3, 8, 16, 20, 24, 32, 48, 64, 96, 128],
        Filters = [4, 16, 24, 32, 48, 64],
        Kernels = [1, 3, 5, 7, 11];

    [Theory, InlineData(1, 300), InlineData(2, 100)]
    public void Any_shape_gives_the_right_outputs_and_gradients(int dimensions, int shapes)
    {
        var (random, accelerated) = (new Random(dimensions), 0);
        int Any(params int[] choices) => choices[random.Next(choices.Length)];
        for (var i = 0; i < shapes; i++)
        {
            using var scope = NewDisposeScope();
            var (channels, filters, kernel, stride) = (Any(Channels), Any(Filters), Any(Kernels), Any(1, 1, 2, 3));
            var (padding, dilation) = (Any(0, kernel / 2), stride == 1 && dimensions == 1 ? Any(1, 2, 4) : 1);
            using var layer = Backend.Seeded<nn.Module<Tensor, Tensor>>(i, () =>
                dimensions == 1
                    ? nn.Conv1d(channels, filters, kernel, stride, padding, dilation)
                    : nn.Conv2d(channels, filters, kernel, stride, padding)
            );
            var inputs =
                dimensions == 1
                    ? randn(Any(2, 17), channels, random.Next(45, 400))
                    : randn(Any(2, 3), channels, random.Next(11, 24), random.Next(11, 24));
            using var use = OneDnn.WhereSafe(layer);
            accelerated += OneDnn.IsSafe(layer) ? 1 : 0;
            var single = Passes(layer, inputs);
            var errors = Passes(layer.to(float64), inputs.to(float64))
                .Zip(single, (exact, ours) => ((exact - ours).norm() / exact.norm()).item<double>());
            Assert.True(
                errors.All(error => error < 1e-4),
                $"{channels} to {filters}, kernel {kernel}, stride {stride}, padding {padding}, dilation {dilation} on {string.Join('x', inputs.shape)}"
            );
        }
        Assert.InRange(accelerated, shapes / 10, shapes * 9 / 10);
    }

    private static Tensor[] Passes(nn.Module<Tensor, Tensor> layer, Tensor inputs)
    {
        var x = inputs.clone().requires_grad_();
        var y = layer.call(x);
        return
        [
            .. autograd
                .grad([y.square().sum()], [x, .. layer.parameters()])
                .Prepend(y.detach())
                .Select(values => values.to(float64)),
        ];
    }
}
