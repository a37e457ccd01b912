using System.Numerics;
using TorchSharp.Modules;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace EmgLab.Networks;

/// <summary>
/// The trunk of a <see cref="DilatedStack"/> on a CPU, up to the global maximum: the same function and gradients as
/// Torch's layers give. Windows are spread over the threads and summed in order, so their number changes nothing.
/// </summary>
internal sealed unsafe class FusedStack(IReadOnlyList<Conv1d> convolutions, IReadOnlyList<BatchNorm1d> norms)
{
    private readonly FusedLayer[] layers = [.. convolutions.Zip(norms, (conv, norm) => new FusedLayer(conv, norm))];
    private readonly List<Stage> stages = [];

    public static bool Fits(IReadOnlyList<Conv1d> convolutions) =>
        Vector.IsHardwareAccelerated && convolutions.All(Fits);

    public bool Takes(Tensor input) =>
        input is { dtype: ScalarType.Float32, shape: [> 0, 1, var length] }
        && length > layers.Sum(layer => layer.Reach) + 1;

    /// <summary>With the running statistics. A window passes through all layers while it is still in cache.</summary>
    public Tensor Infer(Tensor input)
    {
        var windows = TimeFirst(input);
        var values = new BatchValues(windows);
        Affine[] affines = [.. norms.Select(norm => NormStatistics.Running(norm).AsAffine())];
        var peaks = Team.Map((int)input.shape[0], window => InferOne(values[window], values.Length, affines));
        GC.KeepAlive(windows);
        return Rows(peaks);
    }

    /// <summary>With the batch's statistics. Whole filters are dropped with probability <paramref name="dropout"/>.</summary>
    public Tensor Train(Tensor input, double dropout)
    {
        foreach (var (layer, norm) in layers.Zip(norms))
        {
            var previous = stages.LastOrDefault();
            stages.Add(TrainOne(layer, norm, previous?.Output ?? TimeFirst(input), previous?.After, dropout));
        }
        return Rows([.. stages[^1].Tallies.Zip(stages[^1].After, Peaks)]);
    }

    /// <summary>Adds to the gradients of the layers' parameters, given that of <see cref="Train"/>'s result.</summary>
    public void Backward(Tensor gradient)
    {
        var atPeaks = Arrays(gradient);
        NormSums[] sums = [.. atPeaks.Zip(stages[^1].Tallies, SumsAtPeaks)];
        Tensor? above = null;
        for (var index = layers.Length - 1; index >= 0; index--)
        {
            var stage = stages[index];
            var below = index == 0 ? null : empty_like(stage.Input);
            var shares = BackwardOne(layers[index], stage, sums, above is null ? atPeaks : null, above, below);
            var byTap = Total(shares, share => share.Weights).view(layers[index].Taps, -1, layers[index].Outputs);
            Gradients.Add(convolutions[index].weight!, byTap.permute(2, 1, 0).contiguous());
            Gradients.Add(convolutions[index].bias!, Total(shares, share => share.Bias));

            stage.Output.Dispose();
            above?.Dispose();
            above = below;
            sums = Array.ConvertAll(shares, share => share.ForNormBefore);
        }
    }

    private static bool Fits(Conv1d layer) =>
        layer.weight is { device_type: DeviceType.CPU, dtype: ScalarType.Float32 }
        && layer.out_channels % Vector<float>.Count == 0
        && long.IsOddInteger(layer.kernel_size[0]);

    // With one channel, [window, 1, time] and [window, time, 1] are the same values.
    private static Tensor TimeFirst(Tensor input) => input.contiguous().view(input.shape[0], -1, 1);

    private static Stage TrainOne(FusedLayer layer, BatchNorm1d norm, Tensor input, Affine[]? before, double dropout)
    {
        var windows = (int)input.shape[0];
        var output = empty([windows, input.shape[1] - layer.Reach, layer.Outputs], float32);
        var from = new BatchValues(input);
        var to = new BatchValues(output);
        var tallies = Team.Map(windows, w => layer.Forward(from[w], from.Length, before?[w], to[w]));

        double count = (long)windows * to.Length;
        var mean = new double[layer.Outputs];
        var variance = new double[layer.Outputs];
        for (var c = 0; c < layer.Outputs; c++)
        {
            mean[c] = tallies.Sum(tally => tally.Sum[c]) / count;
            var meanSquare = tallies.Sum(tally => tally.Squares[c]) / count;
            variance[c] = Math.Max(0, meanSquare - mean[c] * mean[c]);
        }
        var statistics = NormStatistics.OfBatch(norm, mean, variance, count);
        var kept = Arrays(nn.functional.dropout(ones(windows, layer.Outputs), dropout));
        return new(input, output, before, Array.ConvertAll(kept, statistics.AsAffine), kept, tallies, statistics);
    }

    private static Downstream[] BackwardOne(
        FusedLayer layer,
        Stage stage,
        NormSums[] sums,
        float[][]? atPeaks,
        Tensor? above,
        Tensor? below
    )
    {
        var input = new BatchValues(stage.Input, below);
        var output = new BatchValues(stage.Output, above);
        var (constant, slope) = stage.Statistics.Backward(sums, stage.Kept, (long)sums.Length * output.Length);
        Downstream OfWindow(int w)
        {
            var upstream = new Upstream(stage.After[w].Scale, constant, slope, atPeaks?[w], stage.Tallies[w].PeakRow);
            return layer.Backward(input[w], input.Length, stage.Before?[w], output[w], upstream);
        }
        return Team.Map(sums.Length, OfWindow);
    }

    private static NormSums SumsAtPeaks(float[] gradient, Tally tally) =>
        new(
            Alone: Array.ConvertAll(gradient, value => (double)value),
            WithInput: [.. gradient.Zip(tally.Peak, (value, peak) => (double)(value * peak))]
        );

    private static float[] Peaks(Tally tally, Affine norm) =>
        [.. tally.Peak.Select((peak, c) => peak * norm.Scale[c] + norm.Shift[c])];

    private static Tensor Rows(float[][] rows) =>
        Floats.Aligned([.. rows.SelectMany(row => row)], rows.Length, rows[0].Length);

    private static float[][] Arrays(Tensor rows) =>
        [.. rows.contiguous().data<float>().ToArray().Chunk((int)rows.shape[1])];

    private static Tensor Total(Downstream[] shares, Func<Downstream, float[]> part)
    {
        var total = part(shares[0]);
        foreach (var share in shares.Skip(1))
        {
            TensorPrimitives.Add<float>(total, part(share), total);
        }
        return Floats.Aligned(total, total.Length);
    }

    private float[] InferOne(WindowValues window, int length, Affine[] affines)
    {
        var room = (long)length * layers[..^1].Max(layer => layer.Outputs);
        using var even = new Floats(room);
        using var odd = new Floats(room);
        var input = window;
        Affine? before = null;
        for (var index = 0; index < layers.Length - 1; index++)
        {
            var buffer = int.IsEvenInteger(index) ? even : odd;
            var output = new WindowValues(buffer.First, gradient: null, layers[index].Outputs);
            layers[index].Forward(input, length, before, output);
            input = output;
            length -= layers[index].Reach;
            before = affines[index];
        }
        return Peaks(layers[^1].Forward(input, length, before, output: default), affines[^1]);
    }

    /// <summary>What one layer's backward pass needs of its forward pass. Arrays have an entry for each window.</summary>
    private sealed record Stage(
        Tensor Input,
        Tensor Output,
        Affine[]? Before,
        Affine[] After,
        float[][] Kept,
        Tally[] Tallies,
        NormStatistics Statistics
    );
}
