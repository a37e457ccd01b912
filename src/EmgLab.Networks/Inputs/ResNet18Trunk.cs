using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgLab.Networks;

/// <summary>Encodes a window as the output of ResNet-18's frozen layers, and remembers it for the next fold.</summary>
internal sealed class ResNet18Trunk(ImageEncoder pictures, bool pretrained) : Encoder
{
    private const int PictureSide = 224;
    private const int OutputSide = 7;
    private const int RowLength = ResNet18Layers.Width * OutputSide * OutputSide;
    private const int WindowsAtOnce = 4;

    // 2.4 GB, which holds all the images of Şengür et al.
    private const int MostCached = 24_000;

    private static readonly PathChooser Chooser = new("ResNet-18's trunk", () => Backend.Seeded(0, Untrained));

    private readonly ConditionalWeakTable<LazySignal, Dictionary<(int Start, int Length), float[]>> known = [];
    private readonly Lock busy = new();
    private readonly Dictionary<int, ComputePath> pathByBatchSize = [];
    private (ResNetPart Network, Tensor Mean)? built;
    private Func<Tensor, Tensor>? compiled;
    private int cachedCount;

    public ImageEncoder Pictures => pictures;

    public bool Pretrained => pretrained;

    public override string Description => $"frozen trunk on a {pictures.Description}";

    public override Tensor Encode(IReadOnlyList<Window> windows)
    {
        lock (busy)
        {
            var rows = windows.Select(Cached).ToArray();
            var missing = Enumerable.Range(0, rows.Length).Where(i => rows[i] is null);
            foreach (var positions in missing.Chunk(WindowsAtOnce))
            {
                var computed = Run([.. positions.Select(i => windows[i])]);
                foreach (var (i, row) in positions.Zip(computed))
                {
                    rows[i] = row;
                    AddToCache(windows[i], row);
                }
            }

            var batch = empty([windows.Count, ResNet18Layers.Width, OutputSide, OutputSide], float32);
            var values = MemoryMarshal.Cast<byte, float>(batch.bytes);
            for (var i = 0; i < rows.Length; i++)
            {
                rows[i]!.CopyTo(values[(i * RowLength)..]);
            }
            return batch;
        }
    }

    private static ResNetPart Untrained() => new(ResNet18Layers.Trunk());

    private float[]? Cached(Window window) =>
        known.GetOrCreateValue(window.Recording.Signal).GetValueOrDefault((window.Start, window.Length));

    private void AddToCache(Window window, float[] row)
    {
        if (cachedCount < MostCached)
        {
            known.GetOrCreateValue(window.Recording.Signal)[(window.Start, window.Length)] = row;
            cachedCount++;
        }
    }

    private float[][] Run(Window[] windows)
    {
        Feedback.StopIfAsked();
        built ??= Backend.Seeded(0, Create);
        var (network, mean) = built.Value;
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        var path = pathByBatchSize[windows.Length];
        using var accelerator = OneDnn.Use(path.OneDnn);
        var run = path.Kernels ? compiled ??= CompileToKeep(network) : network.call;
        var output = run(Prepared(windows, mean)).contiguous();
        return [.. output.unbind().Select(row => MemoryMarshal.Cast<byte, float>(row.bytes).ToArray())];
    }

    /// <summary>Its tensors outlive the caller's dispose scope, as the network's do.</summary>
    private static Func<Tensor, Tensor> CompileToKeep(ResNetPart network)
    {
        using var scope = NewDisposeScope();
        var run = network.Compile();
        scope.Detach(scope.DisposablesView);
        return run;
    }

    /// <summary>Blue, green and red from 0 to 255, less the mean image, as the pretrained graph expects.</summary>
    private Tensor Prepared(IReadOnlyList<Window> windows, Tensor mean)
    {
        var pixels = pictures.Pixels(windows);
        if (pixels.shape is not [_, _, PictureSide, PictureSide])
        {
            throw new InputException($"ResNet-18 takes pictures of {PictureSide} pixels.");
        }
        return pixels.flip(1).mul_(255).sub_(mean);
    }

    private (ResNetPart Network, Tensor Mean) Create()
    {
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        // Checked now, since a later batch may be encoded on a second thread while the trainer holds the generator.
        for (var size = 1; size <= WindowsAtOnce; size++)
        {
            pathByBatchSize[size] = Chooser.For(NetworkUse.Inference, [size, 3, PictureSide, PictureSide]);
        }
        var network = Untrained();
        var mean = pretrained ? ResNet18Weights.MeanImage() : full([1], 127.5f);
        mean.DetachFromDisposeScope();
        if (pretrained)
        {
            ResNet18Weights.CopyInto(ResNet18Layers.Units(network), first: 0);
        }
        else
        {
            SetNormStatistics(network, mean);
        }

        network.eval();
        foreach (var values in network.parameters().Concat(network.buffers()))
        {
            values.DetachFromDisposeScope();
        }
        return (network, mean);
    }

    // A fair control needs sensible batch-norm statistics. Simulated windows give them, and touch no fold's data.
    private void SetNormStatistics(Layer network, Tensor mean)
    {
        foreach (var (_, norm) in ResNet18Layers.Units(network))
        {
            norm.momentum = 1;
        }
        network.call(Prepared(Cohort.Simulate(2, 1, 0.5).Windows(0.4), mean));
    }
}
