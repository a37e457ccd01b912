using static TorchSharp.torch;

namespace EmgLab.Tests;

/// <summary>Our CPU kernels against Torch's own layers.</summary>
[Collection(TorchTests)]
public class KernelTests
{
    [
        Theory,
        InlineData(0, 50),
        InlineData(0, 908),
        InlineData(0, 1501),
        InlineData(8, 700),
        InlineData(24, 300),
        InlineData(3, 200)
    ]
    public void The_fused_stack_gives_Torchs_outputs_gradients_and_statistics(int filters, int length)
    {
        NetworkModel model = filters == 0 ? new AlsNet() : new DilatedCnn(filters);
        using var scope = NewDisposeScope();
        using nn.Module<Tensor, Tensor> plain = Disturbed(model),
            fast = Disturbed(model);
        var (inputs, target) = (randn(5, 1, length) * 50, randn(5, 3));
        var expected = Backend.Seeded(1, () => plain.call(inputs));
        var (actual, finish) = Backend.Seeded(1, () => Trainer.Forward(fast, inputs));
        (expected * target).sum().backward();
        (actual * target).sum().backward();
        finish();
        Same(expected, actual);
        Same(
            cat([.. plain.buffers().Select(b => b.flatten().to(float32))]),
            cat([.. fast.buffers().Select(b => b.flatten().to(float32))])
        );
        // A ReLU at a value within rounding of zero may fall either way, so gradients are compared by their norm.
        var floor = 1e-5 * plain.parameters().Max(p => p.grad!.norm().item<float>());
        Assert.All(plain.parameters().Zip(fast.parameters()), p =>
            Assert.InRange(
                (p.First.grad! - p.Second.grad!).norm().item<float>(),
                0,
                floor + 5e-3 * p.First.grad!.norm().item<float>()
            )
        );
        plain.eval();
        Same(plain.call(inputs), ((IFastInference)plain).Compile()(inputs));
    }

    [Theory, InlineData('A', 4000), InlineData('B', 4000), InlineData('C', 3500)]
    public void Folded_nEMGNet_gives_Torchs_outputs(char variant, int length)
    {
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        using var network = (BlockNetwork)Disturbed(new NemgNet(variant, variant == 'B' ? 16 : 4));
        using var accelerated = OneDnn.WhereSafe(network);
        var inputs = randn(3, 1, length);
        network.eval();
        Same(
            network.Through(inputs, network.Blocks),
            FoldedBlocks.Compile(network.children().First().children().Cast<nn.Module<Tensor, Tensor>>())(inputs)
        );
        Same(network.call(inputs), network.Compile()(inputs));
    }

    private static void Same(Tensor expected, Tensor actual) =>
        Close(
            expected.to(float64).contiguous().data<double>().ToArray(),
            actual.contiguous().data<float>().ToArray(),
            5e-4
        );

    // Batch norm starts as the identity, which would hide mistakes; some of its factors are made negative.
    private static nn.Module<Tensor, Tensor> Disturbed(NetworkModel model)
    {
        var network = model.Create(3, 0);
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
}
