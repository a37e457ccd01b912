using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class TransferResNet18Tests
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

    private static float[] RunOnnx(string file, float[] picture)
    {
        using var session = new InferenceSession(file);
        var input = new DenseTensor<float>(picture, [1, 3, Side, Side]);
        using var outputs = session.Run([NamedOnnxValue.CreateFromTensor(session.InputNames[0], input)]);
        return [.. outputs[0].AsEnumerable<float>()];
    }
}
