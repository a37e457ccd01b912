using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class FusedStackTests
{
    public static TheoryData<int?, int> Sizes =>
        new()
        {
            { null, 50 },
            { null, 908 },
            { null, 1501 },
            { 8, 700 },
            { 24, 300 },
        };

    [Theory, MemberData(nameof(Sizes))]
    public void Training_gives_Torchs_outputs_gradients_and_statistics(int? filters, int length) =>
        Disturbed.TrainsAsTorchDoes(Model(filters), [5, 1, length], size: 50);

    [Theory, MemberData(nameof(Sizes))]
    public void Inference_gives_Torchs_outputs(int? filters, int length)
    {
        using var scope = NewDisposeScope();
        using var network = (DilatedStack)Disturbed.Network(Model(filters));
        var inputs = randn(5, 1, length) * 50;
        network.eval();
        Disturbed.Same(network.call(inputs), network.Compile()(inputs));
    }

    [Fact]
    public void Filters_that_leave_a_vector_part_empty_go_to_Torch()
    {
        using var network = (DilatedStack)Disturbed.Network(Model(filters: 3));
        Assert.False(network.CanInferFast || network.CanTrainFast(8));
    }

    private static NetworkModel Model(int? filters) => filters is { } first ? new DilatedCnn(first) : new AlsNet();
}
