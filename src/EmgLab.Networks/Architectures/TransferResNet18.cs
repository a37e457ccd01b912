using System.Runtime.CompilerServices;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// Transfer learning that fits on a CPU: a frozen ResNet-18 trunk, whose output is computed once for all folds, under a fine-tuned
/// last residual block and a new last layer.
/// </summary>
/// <param name="pictures">Pictures of 224 pixels.</param>
/// <param name="pretrained">False gives the control: the same network from random weights.</param>
public sealed class TransferResNet18(ImageEncoder pictures, bool pretrained = true)
    : NetworkModel(new Trunk(pictures, pretrained), new() { Optimiser = Optimiser.MomentumSgd, BatchSize = 10 })
{
    private const int Width = 512,
        TrunkUnits = 20;

    public override string Name => pretrained ? "resnet18" : "resnet18-random";

    protected override string Architecture =>
        $"last block of ResNet-18 from {(pretrained ? Weights.ImageNet : Weights.Random)}";

    protected override Layer Build(int classes) =>
        nn.Sequential(Block(Width, Width), Layers.GlobalMean(), nn.Linear(Width, classes));

    protected override void Prepare(Layer network, TrainingTask task)
    {
        if (pretrained)
            ResNet18Weights.CopyInto(Units(network), TrunkUnits);
    }

    // Microsoft's layout, not torchvision's: the last stage has three blocks, and a projection comes before its branch.
    private static Residual Block(int inputs, int outputs) =>
        new(
            nn.Sequential(
                Unit(inputs, outputs, 3, outputs / inputs),
                nn.ReLU(inplace: true),
                Unit(outputs, outputs, 3, 1)
            ),
            inputs == outputs ? null : Unit(inputs, outputs, 1, 2)
        );

    private static Sequential Unit(int inputs, int outputs, int kernel, int stride) =>
        nn.Sequential(nn.Conv2d(inputs, outputs, kernel, stride, kernel / 2, bias: false), nn.BatchNorm2d(outputs));

    private static IEnumerable<(Conv2d, BatchNorm2d)> Units(nn.Module module) =>
        module.children().ToList() is [Conv2d convolution, BatchNorm2d norm]
            ? [(convolution, norm)]
            : module.children().SelectMany(Units);

    private sealed class Trunk(ImageEncoder pictures, bool pretrained) : Encoder
    {
        private const int Side = 7,
            MostCached = 8000;
        private static readonly int[] Widths = [64, 64, 64, 128, 128, 256, 256, 512, 512];

        private readonly ConditionalWeakTable<Signal, Dictionary<(int, int), float[]>> known = [];
        private readonly Lock busy = new();
        private (Layer Network, Tensor Mean)? built;
        private int cached;

        public override string Description => $"frozen trunk on a {pictures.Description}";

        public override Tensor Encode(IReadOnlyList<Window> windows)
        {
            lock (busy)
            {
                var batch = empty([windows.Count, Width, Side, Side], float32);
                var values = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(batch.bytes);
                var rows = windows
                    .Select(w => known.GetOrCreateValue(w.Recording.Signal).GetValueOrDefault((w.Start, w.Length)))
                    .ToArray();
                foreach (var missing in Enumerable.Range(0, rows.Length).Where(i => rows[i] is null).Chunk(4))
                foreach (var (i, row) in missing.Zip(Run([.. missing.Select(i => windows[i])])))
                {
                    rows[i] = row;
                    if (cached++ < MostCached)
                        known.GetOrCreateValue(windows[i].Recording.Signal)[(windows[i].Start, windows[i].Length)] =
                            row;
                }
                for (var i = 0; i < rows.Length; i++)
                    rows[i]!.CopyTo(values[(i * Width * Side * Side)..]);
                return batch;
            }
        }

        private float[][] Run(Window[] windows)
        {
            Feedback.StopIfAsked();
            var (network, mean) = built ??= Backend.Seeded(0, Create);
            using var scope = NewDisposeScope();
            using var frozen = no_grad();
            // Its kernels of one only go forward, and a test holds the result against ONNX Runtime's.
            using var accelerated = new OneDnn.Use(safe: true);
            return
            [
                .. network
                    .call(Prepared(windows, mean))
                    .contiguous()
                    .data<float>()
                    .ToArray()
                    .Chunk(Width * Side * Side),
            ];
        }

        private Tensor Prepared(IReadOnlyList<Window> windows, Tensor mean) =>
            pictures.Pixels(windows) is { shape: [_, _, 224, 224] } pixels
                ? pixels.flip(1).mul_(255).sub_(mean)
                : throw new InputException("ResNet-18 takes pictures of 224 pixels.");

        private (Layer, Tensor) Create()
        {
            using var scope = NewDisposeScope();
            using var frozen = no_grad();
            var network = nn.Sequential([
                Unit(3, 64, 7, 2),
                nn.ReLU(inplace: true),
                nn.MaxPool2d(3, 2, 1),
                .. Widths.Zip(Widths.Skip(1), Block),
            ]);
            var mean = (pretrained ? ResNet18Weights.MeanImage() : full([1], 127.5f)).DetachFromDisposeScope();
            if (pretrained)
                ResNet18Weights.CopyInto(Units(network), 0);
            else
            {
                // A fair control needs sensible batch-norm statistics. Simulated windows give them without touching any fold's data.
                foreach (var (_, norm) in Units(network))
                    norm.momentum = 1;
                network.call(Prepared(Cohort.Simulate(2, 1, 0.5).Windows(0.4), mean));
            }
            network.eval();
            foreach (var values in network.parameters().Concat(network.buffers()))
                values.DetachFromDisposeScope();
            return (network, mean);
        }
    }
}
