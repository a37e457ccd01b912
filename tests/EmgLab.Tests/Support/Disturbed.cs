using TorchSharp;
using static TorchSharp.torch;

namespace EmgLab.Tests;

/// <summary>Networks and comparisons for holding our kernels against Torch's own layers.</summary>
internal static class Disturbed
{
    /// <summary>Batch norm starts as the identity, which would hide mistakes; some factors are made negative.</summary>
    public static nn.Module<Tensor, Tensor> Network(NetworkModel model)
    {
        var network = model.Create(3, seed: 0);
        using var frozen = no_grad();
        foreach (var norm in network.modules().OfType<TorchSharp.Modules.BatchNorm1d>())
        {
            norm.weight!.normal_(0.7, 1);
            norm.bias!.normal_(0, 0.3);
            norm.running_mean!.normal_(0, 0.3);
            norm.running_var!.uniform_(0.5, 2);
        }
        return network;
    }

    public static void Same(Tensor expected, Tensor actual) => Close(Values(expected), Values(actual), 5e-4);

    /// <summary>Outputs, running statistics and gradients of the kernels, against Torch in double precision.</summary>
    public static void TrainsAsTorchDoes(NetworkModel model, long[] shape, double size, double tolerance = 5e-3)
    {
        using var scope = NewDisposeScope();
        using var exact = Network(model).to(float64);
        using var fast = Network(model);
        Assert.True(TrainingPass.HasKernels(fast, shape[0]));
        var inputs = randn(shape) * size;
        var target = randn(shape[0], 3);
        var expected = Backend.Seeded(1, () => exact.call(inputs.to(float64)));
        var pass = Backend.Seeded(1, () => TrainingPass.Of(fast, inputs, kernels: true));
        (expected * target).sum().backward();
        (pass.Output * target).sum().backward();
        pass.FinishBackward();

        Same(expected, pass.Output);
        foreach (var (wanted, found) in exact.buffers().Zip(fast.buffers()))
        {
            Same(wanted, found);
        }
        // A ReLU at a value within rounding of zero may fall either way, so gradients are compared by their norm.
        var floor = 1e-5 * exact.parameters().Max(parameter => Norm(parameter.grad!));
        foreach (var (wanted, found) in exact.parameters().Zip(fast.parameters()))
        {
            Assert.InRange(Norm(wanted.grad! - found.grad!), 0, floor + tolerance * Norm(wanted.grad!));
        }
    }

    private static double Norm(Tensor values) => values.norm().item<double>();

    private static double[] Values(Tensor values) => values.detach().to(float64).contiguous().data<double>().ToArray();
}
