using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class ArchitectureTests
{
    private static readonly Cohort Simulated = Cohort.Simulate(1, 1, 0.5);

    private static readonly Dictionary<string, Func<NetworkModel>> Models = new()
    {
        ["alsnet"] = () => new AlsNet(),
        ["dilated-cnn"] = () => new DilatedCnn(),
        ["stacked-lstm"] = () => new StackedLstm(samplesPerStep: 20),
        ["lstm"] = () => new FeatureLstm(new BandFeatures()),
        ["six-block-cnn"] = () => new SixBlockCnn(),
        ["scale-net"] = () => new ScaleNet(),
        ["feature-net"] = () => new FeatureNet(new BandFeatures()),
        ["resnet18"] = () => new TransferResNet18(Spectrograms(224)),
        ["nemgnet-A"] = () => new NemgNet('A', filters: 8),
        ["nemgnet-B"] = () => new NemgNet('B', filters: 64),
        ["nemgnet-C"] = () => new NemgNet('C', filters: 8),
        ["nemgnet-D"] = () => new NemgNet('D', filters: 8),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    public static TheoryData<Backbone> Backbones => [.. Enum.GetValues<Backbone>()];

    [Fact]
    public void Sizes_are_the_published_ones()
    {
        Assert.Equal(85_249, new AlsNet().Size(classes: 2).Trainable);
        Assert.Equal((33_218_563, 33_238_686), new NemgNet().Size(classes: 3));
    }

    [Theory, MemberData(nameof(Names))]
    public void A_training_step_reaches_the_first_layer(string name)
    {
        var model = Models[name]();
        using var scope = NewDisposeScope();
        using var network = model.Create(classes: 3, seed: 0);
        AssertStepReachesFirstLayer(model, network);
    }

    [Theory, MemberData(nameof(Backbones))]
    public void An_image_network_trains_and_has_its_published_size(Backbone backbone)
    {
        var pictures = backbone switch
        {
            Backbone.InceptionV4 => ImageEncoder.Trace(139),
            Backbone.InceptionV3 => Spectrograms(299),
            _ => Spectrograms(64),
        };
        var model = new ImageNetwork(backbone, pictures, Weights.Random);
        using var scope = NewDisposeScope();
        using var network = model.Create(classes: 3, seed: 0);
        AssertStepReachesFirstLayer(model, network);

        if (YooBaselines.All.FirstOrDefault(baseline => baseline.Backbone == backbone) is { } published)
        {
            var used = network
                .state_dict()
                .Where(entry => !entry.Key.StartsWith("AuxLogits", StringComparison.Ordinal));
            Assert.Equal(published.State, used.Sum(entry => entry.Value.numel()));
        }
    }

    [Fact]
    public void He_weights_have_the_spread_that_Keras_gives()
    {
        var weights = Backend.Seeded(0, () => Layers.HeConvolution(64, 128, kernel: 7, dilation: 1).weight!);
        Assert.Equal(1, weights.std().item<float>() / Math.Sqrt(2.0 / (64 * 7)), 0.02);
        Assert.Equal(0, weights.mean().item<float>(), 0.002);
    }

    private static void AssertStepReachesFirstLayer(NetworkModel model, nn.Module<Tensor, Tensor> network)
    {
        // Plain descent needs no moments, which for VGG would be gigabytes.
        using var optimiser = optim.SGD(network.parameters(), learningRate: 0.1);
        var inputs = model.Input.Encode(Simulated.Resample(10_000).Windows(0.4));
        var first = network.parameters().First();
        var before = first.detach().clone();

        var loss = OneStep.Loss(network, optimiser, inputs, labels: arange(3));
        Assert.True(float.IsFinite(loss));
        Assert.True(first.isfinite().all().item<bool>());
        Assert.False(first.equal(before).all().item<bool>());
    }

    private static ImageEncoder Spectrograms(int size) =>
        ImageEncoder.Spectrogram(size, frameLength: 256, hop: 32, fftSize: 512, Taper.Hann, melBands: 64);
}
