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
            { 3, 200 },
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
        Assert.Equal(filters != 3, network.CanInferFast);
        if (network.CanInferFast)
        {
            Disturbed.Same(network.call(inputs), network.Compile()(inputs));
        }
    }

    private static NetworkModel Model(int? filters) => filters is { } first ? new DilatedCnn(first) : new AlsNet();
}
