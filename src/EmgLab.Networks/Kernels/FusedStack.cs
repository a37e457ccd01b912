using System.Numerics;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>
/// The trunk of a <see cref="DilatedStack"/> on a CPU, up to the global maximum: the same function and gradients as Torch's layers give.
/// Windows are spread over the threads and summed in order, so the result does not depend on their number.
/// </summary>
internal sealed unsafe class FusedStack(IReadOnlyList<Conv1d> convolutions, IReadOnlyList<BatchNorm1d> norms)
{
    private readonly FusedLayer[] layers =
    [
        .. convolutions.Zip(norms, (convolution, norm) => new FusedLayer(convolution, norm)),
    ];
    private readonly List<Stage> stages = [];

    private sealed record Stage(
        Tensor Input,
        Tensor Output,
        Affine[]? Before,
        Affine[] After,
        float[][] Kept,
        Tally[] Tallies,
        double[] Mean,
        double[] InverseDeviation
    );

    public static bool Fits(IReadOnlyList<Conv1d> convolutions) =>
        Vector.IsHardwareAccelerated
        && convolutions.All(c =>
            c.weight is { device_type: DeviceType.CPU, dtype: ScalarType.Float32, shape: [var filters, _, var taps] }
            && filters % Vector<float>.Count == 0
            && taps % 2 == 1
        );

    public bool Takes(Tensor input) =>
        input is { dtype: ScalarType.Float32, shape: [> 0, 1, var length] }
        && length > layers.Sum(layer => layer.Convolution.Reach) + 1;

    /// <summary>With the running statistics. Each window passes through all layers while its activations are still in cache.</summary>
    public Tensor Infer(Tensor input)
    {
        var (windows, length) = (input.contiguous(), (int)input.shape[2]);
        var first = Floats.Of(windows);
        var room = (long)length * layers[..^1].Max(layer => layer.Convolution.Outputs);
        var affines = norms
            .Select(norm =>
                Normalising(
                    Doubles(norm.weight!),
                    Doubles(norm.bias!),
                    Doubles(norm.running_mean!),
                    Inverse(Doubles(norm.running_var!), norm),
                    null
                )
            )
            .ToList();
        return Rows(EachWindow(windows, window =>
            {
                using Floats even = new(room),
                    odd = new(room);
                float* from = first + (long)window * length;
                for (int l = 0, rows = length; ; rows -= layers[l++].Convolution.Reach)
                {
                    var to = l == layers.Length - 1 ? null : (l % 2 == 0 ? even : odd).First;
                    var tally = layers[l].Forward(from, rows, affines.ElementAtOrDefault(l - 1), to);
                    if (to == null)
                        return Peaks(tally, affines[l]);
                    from = to;
                }
            }));
    }

    /// <summary>With the batch's statistics, which also move the running ones. Whole filters are dropped with probability <paramref name="dropout"/>.</summary>
    public Tensor Train(Tensor input, double dropout)
    {
        var (x, before) = (input.contiguous().view(input.shape[0], -1, 1), (Affine[]?)null);
        foreach (var (layer, norm) in layers.Zip(norms))
        {
            var (length, width) = ((int)x.shape[1], layer.Convolution.Outputs);
            var y = empty([x.shape[0], length - layer.Convolution.Reach, width], float32);
            float* from = Floats.Of(x),
                to = Floats.Of(y);
            var (inputStride, outputStride) = (x.stride(0), y.stride(0));
            var tallies = EachWindow(x, window =>
                layer.Forward(from + window * inputStride, length, before?[window], to + window * outputStride)
            );
            double count = y.shape[0] * y.shape[1];
            var mean = Channels(width, c => tallies.Sum(tally => tally.Sum[c]) / count);
            var variance = Channels(width, c =>
                Math.Max(0, tallies.Sum(tally => tally.Squares[c]) / count - mean[c] * mean[c])
            );
            Track(norm, mean, Channels(width, c => variance[c] * count / (count - 1)));
            var kept = nn
                .functional.dropout(ones(y.shape[0], width), dropout)
                .data<float>()
                .ToArray()
                .Chunk(width)
                .ToArray();
            var (gamma, beta, inverse) = (Doubles(norm.weight!), Doubles(norm.bias!), Inverse(variance, norm));
            stages.Add(
                new(
                    x,
                    y,
                    before,
                    Array.ConvertAll(kept, own => Normalising(gamma, beta, mean, inverse, own)),
                    kept,
                    tallies,
                    mean,
                    inverse
                )
            );
            (x, before) = (y, stages[^1].After);
        }
        return Rows([.. stages[^1].Tallies.Zip(stages[^1].After, Peaks)]);
    }

    /// <summary>Adds to the gradients of the layers' parameters, given that of <see cref="Train"/>'s result.</summary>
    public void Backward(Tensor gradient)
    {
        var atPeak = gradient.contiguous().data<float>().ToArray().Chunk((int)gradient.shape[1]).ToArray();
        var sums = atPeak
            .Zip(stages[^1].Tallies, (g, tally) =>
                (Sum: Channels(g.Length, c => g[c]), WithValue: Channels(g.Length, c => g[c] * tally.Peak[c]))
            )
            .ToArray();
        Tensor? above = null;
        for (var l = layers.Length - 1; l >= 0; l--)
        {
            var (stage, layer, width) = (stages[l], layers[l], layers[l].Convolution.Outputs);
            var (mean, inverse, gamma, count) = (
                stage.Mean,
                stage.InverseDeviation,
                Doubles(norms[l].weight!),
                stage.Output.shape[0] * stage.Output.shape[1]
            );
            var dBeta = Channels(width, c => sums.Zip(stage.Kept, (own, kept) => kept[c] * own.Sum[c]).Sum());
            var dGamma = Channels(width, c =>
                inverse[c]
                * sums.Zip(stage.Kept, (own, kept) => kept[c] * (own.WithValue[c] - mean[c] * own.Sum[c])).Sum()
            );
            var slope = Channels(width, c => -gamma[c] * inverse[c] * inverse[c] * dGamma[c] / count);
            var (slopes, constants) = (
                Singles(slope),
                Singles(Channels(width, c => -gamma[c] * inverse[c] * dBeta[c] / count - mean[c] * slope[c]))
            );
            var below = l == 0 ? null : empty_like(stage.Input);
            float* input = Floats.Of(stage.Input),
                output = Floats.Of(stage.Output),
                from = above is null ? null : Floats.Of(above),
                to = below is null ? null : Floats.Of(below);
            var (length, inputStride, outputStride) = (
                (int)stage.Input.shape[1],
                stage.Input.stride(0),
                stage.Output.stride(0)
            );
            var shares = EachWindow(stage.Input, window =>
                layer.Backward(
                    input + window * inputStride,
                    length,
                    stage.Before?[window],
                    output + window * outputStride,
                    from == null ? null : from + window * outputStride,
                    new(
                        stage.After[window].Scale,
                        constants,
                        slopes,
                        from == null ? atPeak[window] : null,
                        stage.Tallies[window].PeakRow
                    ),
                    to == null ? null : to + window * inputStride
                )
            );
            Accumulate(
                convolutions[l].weight!,
                Total(shares, share => share.Weights).view(layer.Convolution.Taps, -1, width).permute(2, 1, 0)
            );
            Accumulate(convolutions[l].bias!, Total(shares, share => share.Bias));
            Accumulate(norms[l].weight!, tensor(Singles(dGamma)));
            Accumulate(norms[l].bias!, tensor(Singles(dBeta)));
            stage.Output.Dispose();
            above?.Dispose();
            (above, sums) = (below, Array.ConvertAll(shares, share => (share.Sum, share.SumWithInput)));
        }
    }

    private static T[] EachWindow<T>(Tensor batch, Func<int, T> work)
    {
        var results = Enumerable.Range(0, (int)batch.shape[0]).ToList().MapParallel(work, get_num_threads());
        GC.KeepAlive(batch);
        return results;
    }

    private static double[] Channels(int count, Func<int, double> value) =>
        [.. Enumerable.Range(0, count).Select(value)];

    private static double[] Doubles(Tensor values) =>
        Array.ConvertAll(values.data<float>().ToArray(), value => (double)value);

    private static float[] Singles(double[] values) => Array.ConvertAll(values, value => (float)value);

    private static double[] Inverse(double[] variance, BatchNorm1d norm) =>
        Array.ConvertAll(variance, value => 1 / Math.Sqrt(value + norm.eps));

    private static Affine Normalising(double[] gamma, double[] beta, double[] mean, double[] inverse, float[]? kept) =>
        new(
            Singles(Channels(gamma.Length, c => (kept?[c] ?? 1) * gamma[c] * inverse[c])),
            Singles(Channels(gamma.Length, c => (kept?[c] ?? 1) * (beta[c] - gamma[c] * inverse[c] * mean[c])))
        );

    private static float[] Peaks(Tally tally, Affine norm) =>
        [.. tally.Peak.Select((peak, c) => peak * norm.Scale[c] + norm.Shift[c])];

    private static Tensor Rows(float[][] rows) =>
        Floats.Aligned([.. rows.SelectMany(row => row)], rows.Length, rows[0].Length);

    private static Tensor Total(Downstream[] shares, Func<Downstream, float[]> part) =>
        tensor(
            shares
                .Select(part)
                .Aggregate(
                    (total, next) =>
                    {
                        System.Numerics.Tensors.TensorPrimitives.Add<float>(total, next, total);
                        return total;
                    }
                )
        );

    private static void Track(BatchNorm1d norm, double[] mean, double[] variance)
    {
        norm.num_batches_tracked?.add_(1);
        norm.running_mean!.lerp_(tensor(Singles(mean)), tensor((float)norm.momentum!.Value));
        norm.running_var!.lerp_(tensor(Singles(variance)), tensor((float)norm.momentum!.Value));
    }

    // The gradient of (parameter · g) is g, which leaves allocation and accumulation to Torch.
    private static void Accumulate(Tensor parameter, Tensor gradient) => (parameter * gradient).sum().backward();
}
