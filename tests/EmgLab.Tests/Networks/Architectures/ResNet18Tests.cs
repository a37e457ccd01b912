using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using static TorchSharp.torch;
using TorchTensor = TorchSharp.torch.Tensor;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class ResNet18Tests : Workspace
{
    private const int Side = 224;

    [Fact]
    public void The_imported_network_computes_what_ONNX_Runtime_does()
    {
        using var scope = NewDisposeScope();
        var pictures = ImageEncoder.Spectrogram(
            Side,
            frameLength: 256,
            hop: 32,
            fftSize: 512,
            Taper.Hann,
            melBands: 64
        );
        var window = Cohort.Simulate(1, 1, 0.5).Windows(0.4)[0];
        var model = new TransferResNet18(pictures);
        using var network = model.Create(classes: 3, seed: 0);
        network.eval();
        ResNet18Weights.CopyInto(ResNet18Layers.Units(network), first: 20);
        var lastBlock = network.modules().OfType<Residual>().Single();
        var ours = lastBlock.call(model.Input.Encode([window])).mean([2, 3]);

        var pixels = (pictures.Pixels([window]) * 255).data<float>().ToArray();
        var prepared = RunOnnx(ResNet18Weights.PreprocessingFile, pixels);
        var expected = RunOnnx(ResNet18Weights.NetworkFile, prepared);
        Close(expected.Select(value => (double)value), ours.data<float>().ToArray(), 1e-3);
    }

    [Fact]
    public void The_whole_network_starts_as_the_one_that_ONNX_Runtime_runs()
    {
        using var scope = NewDisposeScope();
        var pictures = ImageEncoder.Trace(Side);
        var windows = Cohort.Simulate(1, 1, 0.5).Windows(0.4);
        using var network = new WholeResNet18(pictures).CreateFor(new(windows, windows.Where(_ => false)));
        network.eval();
        var belowLastLayer = network.children().SkipLast(1).Cast<nn.Module<TorchTensor, TorchTensor>>();
        var ours = belowLastLayer.Aggregate(pictures.Encode([windows[0]]), (values, layer) => layer.call(values));

        var blueGreenRedMeans = tensor([0.406f, 0.456f, 0.485f]).view(3, 1, 1);
        var prepared = (pictures.Pixels([windows[0]]).flip(1) - blueGreenRedMeans) * 255;
        var expected = RunOnnx(ResNet18Weights.NetworkFile, prepared.data<float>().ToArray());
        Close(expected.Select(value => (double)value), ours.data<float>().ToArray(), 1e-3);
    }

    [Fact]
    public void A_whole_network_on_wide_pictures_opens_from_its_file_and_answers_as_before()
    {
        var pictures = ImageEncoder.WideSpectrogram(
            width: 28,
            height: 8,
            frameLength: 16,
            hop: 4,
            fftSize: 16,
            Taper.Hann
        );
        var model = new WholeResNet18(pictures, pretrained: false)
        {
            Training = new() { Updates = 1, BatchSize = 3 },
        };
        var windows = Noise(1, 1).Windows(1);
        using var saved = SavedModel.Train(windows, model, Brief.OnCpu);
        saved.Save(In("wide.model"));
        using var opened = Catalog.Load(In("wide.model"));

        using var picture = pictures.Pixels([windows[0]]);
        Assert.Equal([1, 3, 8, 28], picture.shape);
        Assert.Equal(saved.Trained.Predict(windows), opened.Trained.Predict(windows));
    }

    [Fact]
    public void A_file_of_the_last_block_alone_opens_with_the_whole_network_of_its_name()
    {
        var earlier = new TransferResNet18(ImageEncoder.Trace(Side)) { Training = new() { Updates = 1 } };
        var windows = Noise(1, 1).Windows(1).TakePerRecording(1);
        using var saved = SavedModel.Train(windows, earlier, Brief.OnCpu);
        saved.Save(In("earlier.model"));
        using var opened = SavedModel.Load(In("earlier.model"), Catalog.Method("resnet18", Scale.Reduced).Model);

        Close(
            saved.Trained.Predict(windows).SelectMany(row => row),
            opened.Trained.Predict(windows).SelectMany(row => row),
            1e-5
        );
        var control = Catalog.Method("resnet18-random", Scale.Reduced).Model;
        Refused(() => SavedModel.Load(In("earlier.model"), control), "named resnet18");
    }

    private static float[] RunOnnx(string file, float[] picture)
    {
        using var session = new InferenceSession(file);
        var input = new DenseTensor<float>(picture, [1, 3, Side, Side]);
        using var outputs = session.Run([NamedOnnxValue.CreateFromTensor(session.InputNames[0], input)]);
        return [.. outputs[0].AsEnumerable<float>()];
    }
}
