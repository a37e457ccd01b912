using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class FoldedBlocksTests
{
    [Theory, InlineData('A', 4, 4000), InlineData('B', 16, 4000), InlineData('C', 4, 3500)]
    public void Folded_nEMGNet_gives_Torchs_outputs(char variant, int filters, int length)
    {
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        using var network = (BlockNetwork)Disturbed.Network(new NemgNet(variant, filters));
        var inputs = randn(3, 1, length);
        network.eval();
        var blocks = network.children().First().children().Cast<nn.Module<Tensor, Tensor>>();
        Disturbed.Same(network.Through(inputs, network.Blocks), FoldedBlocks.Compile(blocks)(inputs));
        Disturbed.Same(network.call(inputs), network.Compile()(inputs));
    }
}
