using TorchSharp;
using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class WinogradTests
{
    private const double Tolerance = 1e-4;

    [Theory]
    [InlineData(10, 7, 7, 64, 128), InlineData(1, 14, 28, 128, 64)]
    [InlineData(3, 5, 9, 64, 64), InlineData(2, 1, 1, 64, 64), InlineData(4, 1, 7, 64, 128)]
    public void Outputs_and_gradients_are_Torchs_in_double_precision(
        int pictures,
        int height,
        int width,
        int inputs,
        int outputs
    )
    {
        Backend.Load();
        using var scope = NewDisposeScope();
        var layer = Backend.Seeded(1, () => nn.Conv2d(inputs, outputs, 3, padding: 1, bias: false));
        var input = Backend.Seeded(2, () => randn(pictures, inputs, height, width));
        var gradient = Backend.Seeded(3, () => randn(pictures, outputs, height, width));
        var exactInput = input.to(float64).requires_grad_();
        var exactWeights = layer.weight!.detach().to(float64).requires_grad_();
        var exact = nn.functional.conv2d(exactInput, exactWeights, padding: [1, 1]);
        exact.backward([gradient.to(float64)]);

        Assert.True(Winograd.Supports(layer));
        Same(exact, Winograd.Forward(layer, input));
        Same(exact, Winograd.Freeze(layer)(input));
        Same(exactInput.grad!, Winograd.InputGradient(layer, gradient));
        Same(exactWeights.grad!, Winograd.WeightGradient(layer, input, gradient));
    }

    [Fact]
    public void ResNets_last_block_trains_as_by_Torchs_own_layers() =>
        AssertTrainsAsTorchDoes(
            new TransferResNet18(ImageEncoder.Trace(224), pretrained: false),
            [3, ResNet18Layers.Width, 7, 7],
            Tolerance
        );

    // Rounding grows through 22 batch norms.
    [Fact]
    public void A_whole_ResNet_trains_as_by_Torchs_own_layers() =>
        AssertTrainsAsTorchDoes(
            new WholeResNet18(ImageEncoder.Trace(224), pretrained: false),
            [3, 3, 28, 112],
            10 * Tolerance
        );

    private static void AssertTrainsAsTorchDoes(NetworkModel model, long[] shape, double tolerance)
    {
        using var scope = NewDisposeScope();
        using var ours = model.Create(classes: 2, seed: 0);
        using var exact = model.Create(classes: 2, seed: 0).to(float64);
        var input = Backend.Seeded(1, () => randn(shape));
        var expected = exact.call(input.to(float64));
        expected.square().sum().backward();

        Assert.True(TrainingPass.HasKernels(ours, windows: 3));
        var pass = TrainingPass.Of(ours, input, kernels: true);
        pass.Output.square().sum().backward();
        pass.FinishBackward();

        Same(expected, pass.Output, tolerance);
        foreach (var (wanted, found) in exact.parameters().Zip(ours.parameters()))
        {
            // A ReLU within rounding of zero may fall either way.
            var error = (wanted.grad! - found.grad!).norm() / wanted.grad!.norm();
            Assert.InRange(error.ToDouble(), 0, 0.02);
        }
        foreach (var (wanted, found) in exact.buffers().Zip(ours.buffers()))
        {
            Same(wanted, found, tolerance);
        }
    }

    private static void Same(Tensor expected, Tensor actual, double tolerance = Tolerance)
    {
        static double[] Values(Tensor values) => [.. values.detach().to(float64).contiguous().data<double>()];
        Assert.Equal(expected.shape, actual.shape);
        Close(Values(expected), Values(actual), tolerance);
    }
}
