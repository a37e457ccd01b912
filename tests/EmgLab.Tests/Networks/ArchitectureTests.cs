using Microsoft.ML.OnnxRuntime;
using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class ArchitectureTests : Workspace
{
    private static readonly Cohort Simulated = Cohort.Simulate(1, 1, 0.5);

    public static TheoryData<string> Names => [.. Models.Keys];

    private static Dictionary<string, Func<NetworkModel>> Models { get; } =
        new Dictionary<string, Func<NetworkModel>>
        {
            ["alsnet"] = () => new AlsNet(),
            ["dilated-cnn"] = () => new DilatedCnn(),
            ["stacked-lstm"] = () => new StackedLstm(samplesPerStep: 20),
            ["lstm"] = () => new FeatureLstm(new BandFeatures()),
            ["six-block-cnn"] = () => new SixBlockCnn(),
            ["scale-net"] = () => new ScaleNet(),
            ["feature-net"] = () => new FeatureNet(new BandFeatures()),
            ["resnet18"] = () => new TransferResNet18(Pictures(224)),
        }
            .Concat(
                "ABCD".Select(v =>
                    KeyValuePair.Create($"nemgnet-{v}", (Func<NetworkModel>)(() => new NemgNet(v, v == 'B' ? 64 : 8)))
                )
            )
            .Concat(
                Enum.GetValues<Backbone>()
                    .Select(b =>
                        KeyValuePair.Create(
                            $"{b}",
                            (Func<NetworkModel>)(
                                () =>
                                    new ImageNetwork(
                                        b,
                                        b == Backbone.InceptionV4
                                            ? ImageEncoder.Trace(139)
                                            : Pictures(b == Backbone.InceptionV3 ? 299 : 64),
                                        Weights.Random
                                    )
                            )
                        )
                    )
            )
            .ToDictionary();

    [Fact]
    public void Sizes_are_the_published_ones()
    {
        Assert.Equal(85_249, new AlsNet().Size(2).Trainable);
        Assert.Equal((33_218_563, 33_238_686), new NemgNet().Size(3));
    }

    [Theory, MemberData(nameof(Names))]
    public void A_training_step_reaches_the_first_layer(string name)
    {
        var model = Models[name]();
        using var scope = NewDisposeScope();
        using var network = model.Create(3, 0);
        // Plain descent needs no moments, which for VGG would be gigabytes.
        using var optimiser = optim.SGD(network.parameters(), 0.1);
        var (first, inputs) = (
            network.parameters().First(),
            model.Input.Encode(Simulated.Resample(10_000).Windows(0.4))
        );
        var before = first.detach().clone();
        Assert.True(float.IsFinite(OneStep.Loss(network, optimiser, inputs, arange(3))));
        Assert.True(first.isfinite().all().item<bool>() && !first.equal(before).all().item<bool>());
        if (YooBaselines.All.FirstOrDefault(baseline => $"{baseline.Backbone}" == name) is { } published)
            Assert.Equal(
                published.State,
                network
                    .state_dict()
                    .Where(entry => !entry.Key.StartsWith("AuxLogits", StringComparison.Ordinal))
                    .Sum(entry => entry.Value.numel())
            );
    }

    [Fact]
    public void He_weights_have_the_spread_that_Keras_gives()
    {
        var weights = Backend.Seeded(0, () => Layers.HeConvolution(64, 128, 7, 1).weight!);
        Assert.Equal(1, weights.std().item<float>() / Math.Sqrt(2.0 / (64 * 7)), 0.02);
        Assert.Equal(0, weights.mean().item<float>(), 0.002);
    }

    [Fact]
    public void AlexNet_from_a_downloaded_PyTorch_file_computes_what_PyTorch_does()
    {
        using var scope = NewDisposeScope();
        using var server = new LoopbackServer();
        using var packed = new System.IO.Compression.GZipStream(
            File.OpenRead(Fixture("alexnet-generated.pth.gz")),
            System.IO.Compression.CompressionMode.Decompress
        );
        var bytes = Limits.ReadAtMost(packed, Limits.FileBytes);
        var name = $"alexnet-{Digest.Of(bytes)[..8]}.pth";
        server.Files[name] = bytes;
        using var trained = FitAlexNet(Weights.Fetch(new(server.Address, name), Folder));
        var features = (nn.Module<Tensor, Tensor>)
            TrainedNetwork.In(trained).Network.named_children().First(child => child.name == "features").module;
        Close(
            Reference("alexnet features"),
            features
                .call(arange(3 * 227 * 227).remainder(17).view(1, 3, 227, 227) / 17)
                .mean([0, 2, 3])
                .data<float>()
                .ToArray(),
            1e-3
        );
    }

    [Fact]
    public void Missing_or_wrong_weights_never_become_random_ones()
    {
        Refused(() => FitAlexNet(In("gone.pth")), "gone.pth");
        Refused(() => FitAlexNet(Write("text.pth", "not weights")), "text.pth");
    }

    [Fact]
    public void The_imported_ResNet18_computes_what_ONNX_Runtime_does()
    {
        using var scope = NewDisposeScope();
        var (pictures, windows) = (Pictures(224), Simulated.Windows(0.4));
        using var network = new TransferResNet18(pictures).Create(3, 0);
        network.eval();
        ResNet18Weights.CopyInto(
            network
                .modules()
                .OfType<TorchSharp.Modules.Conv2d>()
                .Zip(network.modules().OfType<TorchSharp.Modules.BatchNorm2d>()),
            20
        );
        var ours = network
            .modules()
            .OfType<Residual>()
            .Single()
            .call(new TransferResNet18(pictures).Input.Encode([windows[0]]))
            .mean([2, 3]);
        var values = (pictures.Pixels([windows[0]]) * 255).data<float>().ToArray();
        foreach (var file in new[] { ResNet18Weights.PreprocessingFile, ResNet18Weights.NetworkFile })
        {
            using var session = new InferenceSession(file);
            using var outputs = session.Run([
                NamedOnnxValue.CreateFromTensor(
                    session.InputNames[0],
                    new Microsoft.ML.OnnxRuntime.Tensors.DenseTensor<float>(values, [1, 3, 224, 224])
                ),
            ]);
            values = [.. outputs[0].AsEnumerable<float>()];
        }
        Close(values.Select(v => (double)v), ours.data<float>().ToArray(), 1e-3);
    }

    private static ImageEncoder Pictures(int size) =>
        ImageEncoder.Spectrogram(size, 256, 32, 512, Taper.Hann, melBands: 64);

    private static TrainedModel FitAlexNet(string path)
    {
        var windows = Simulated.Windows(0.4);
        var training = new TrainingOptions
        {
            Updates = 1,
            Optimiser = Optimiser.MomentumSgd,
            LearningRate = 1e-10,
        };
        return new ImageNetwork(Backbone.AlexNet, Pictures(227), Weights.From(path)) { Training = training }.Fit(
            new(windows, windows.With([]), Device: Device.Cpu)
        );
    }
}
