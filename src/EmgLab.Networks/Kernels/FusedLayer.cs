using System.Numerics;
using System.Runtime.CompilerServices;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Batch norm and dropout of one window, as a factor and an offset for each channel.</summary>
internal sealed record Affine(float[] Scale, float[] Shift);

/// <summary>What one window's activations came to in each channel. <c>Peak</c> is the value that batch norm will make the largest.</summary>
internal sealed record Tally(double[] Sum, double[] Squares, float[] Peak, int[] PeakRow);

/// <summary>The gradient at a layer's activations: <c>Scale</c> times the one from above, plus batch norm's <c>Constant</c> and <c>Slope</c> times the activation.</summary>
/// <param name="AtPeak">For the last layer, whose gradient from above is zero but at each channel's peak.</param>
internal sealed record Upstream(float[] Scale, float[] Constant, float[] Slope, float[]? AtPeak, int[] PeakRow);

/// <summary>One window's share of a layer's gradients, and the two sums that the batch norm before it needs.</summary>
internal sealed record Downstream(float[] Weights, float[] Bias, double[] Sum, double[] SumWithInput);

/// <summary>The previous batch norm, a convolution and ReLU over one window, block by block, so that only the activations ever reach memory.</summary>
internal sealed unsafe class FusedLayer(Conv1d layer, BatchNorm1d norm)
{
    private static readonly int Lanes = Vector<float>.Count;

    private readonly float[] bias = [.. layer.bias!.data<float>()];
    private readonly float[] direction =
    [
        .. norm.weight!.data<float>().ToArray().Select(gamma => gamma < 0 ? -1f : 1f),
    ];

    public BlockConvolution Convolution { get; } = BlockConvolution.Of(layer);

    /// <summary><paramref name="output"/> may be null when only the tally is wanted.</summary>
    public Tally Forward(float* input, int length, Affine? before, float* output)
    {
        var (c, rows) = (Convolution, length - Convolution.Reach);
        var tally = new Tally(
            new double[c.Outputs],
            new double[c.Outputs],
            [.. Enumerable.Repeat(float.NegativeInfinity, c.Outputs)],
            new int[c.Outputs]
        );
        using Floats x = new((c.Rows + c.Reach) * c.Inputs),
            y = new(c.Rows * c.Outputs),
            workspace = new(c.WorkspaceSize);
        for (var first = 0; first < rows; first += c.Rows)
        {
            Load(input + (long)first * c.Inputs, length - first, before, x);
            c.Forward(x.First, y.First, workspace.First);
            var count = Math.Min(c.Rows, rows - first);
            Activate(y.First, first, count, tally);
            if (output != null)
                y.Span[..(count * c.Outputs)].CopyTo(new(output + (long)first * c.Outputs, count * c.Outputs));
        }
        for (var channel = 0; channel < c.Outputs; channel++)
            tally.Peak[channel] *= direction[channel];
        return tally;
    }

    /// <summary><paramref name="above"/> is null for the last layer, and <paramref name="below"/> for the first.</summary>
    public Downstream Backward(
        float* input,
        int length,
        Affine? before,
        float* output,
        float* above,
        Upstream upstream,
        float* below
    )
    {
        var (c, rows) = (Convolution, length - Convolution.Reach);
        var result = new Downstream(
            new float[c.Taps * c.Inputs * c.Outputs],
            new float[c.Outputs],
            new double[c.Inputs],
            new double[c.Inputs]
        );
        using Floats x = new((c.Rows + c.Reach) * c.Inputs),
            dx = new(x.Span.Length),
            dy = new(c.Rows * c.Outputs),
            workspace = new(c.WorkspaceSize),
            sum = new(c.SumSize);
        sum.Span.Clear();
        dx.Span.Clear();
        for (var first = 0; first < rows; first += c.Rows)
        {
            var count = Math.Min(c.Rows, rows - first);
            Load(input + (long)first * c.Inputs, length - first, before, x);
            Deactivate(
                output + (long)first * c.Outputs,
                above == null ? null : above + (long)first * c.Outputs,
                upstream,
                first,
                count,
                dy,
                result.Bias
            );
            c.Backward(x.First, dy.First, dx.First, sum.First, workspace.First);
            if (below == null)
                continue;
            // The rows that reach into the next block are finished there.
            Emit(
                dx.First,
                input + (long)first * c.Inputs,
                first + count == rows ? count + c.Reach : count,
                below + (long)first * c.Inputs,
                result
            );
            dx.Span[(c.Rows * c.Inputs)..].CopyTo(dx.Span);
            dx.Span[(c.Reach * c.Inputs)..].Clear();
        }
        fixed (float* weights = result.Weights)
            c.Gradient(sum.First, weights);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(float* input, int available, Affine? before, Floats block)
    {
        var width = Convolution.Inputs;
        var size = (int)Math.Min(block.Span.Length, (long)available * width);
        block.Span[size..].Clear();
        if (before is null)
        {
            new Span<float>(input, size).CopyTo(block.Span);
            return;
        }
        fixed (
            float* scale = before.Scale,
                shift = before.Shift
        )
            for (var at = 0; at < size; at += width)
            for (var i = 0; i < width; i += Vector<float>.Count)
                Vector
                    .MultiplyAddEstimate(Vector.Load(input + at + i), Vector.Load(scale + i), Vector.Load(shift + i))
                    .Store(block.First + at + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Activate(float* y, int first, int count, Tally tally)
    {
        var width = Convolution.Outputs;
        for (var i = 0; i < width; i += Lanes)
        {
            Vector<float> offset = new(bias, i),
                sign = new(direction, i),
                peak = new(tally.Peak, i),
                sum = default,
                squares = default;
            Vector<int> peakRow = new(tally.PeakRow, i),
                row = new(first);
            for (float* at = y + i, end = y + count * width; at < end; at += width, row += Vector<int>.One)
            {
                var value = Vector.MaxNative(Vector<float>.Zero, Vector.Load(at) + offset);
                value.Store(at);
                sum += value;
                squares = Vector.MultiplyAddEstimate(value, value, squares);
                peakRow = Vector.ConditionalSelect(Vector.GreaterThan(value * sign, peak), row, peakRow);
                peak = Vector.MaxNative(peak, value * sign);
            }
            peak.CopyTo(tally.Peak, i);
            peakRow.CopyTo(tally.PeakRow, i);
            Add(sum, tally.Sum, i);
            Add(squares, tally.Squares, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deactivate(
        float* output,
        float* above,
        Upstream upstream,
        int first,
        int count,
        Floats dy,
        float[] biasGradient
    )
    {
        var width = Convolution.Outputs;
        dy.Span[(count * width)..].Clear();
        fixed (
            float* scale = upstream.Scale,
                constant = upstream.Constant,
                slope = upstream.Slope,
                total = biasGradient
        )
            for (var at = 0; at < count * width; at += width)
            for (var i = 0; i < width; i += Vector<float>.Count)
            {
                var value = Vector.Load(output + at + i);
                var gradient = Vector.MultiplyAddEstimate(value, Vector.Load(slope + i), Vector.Load(constant + i));
                if (above != null)
                    gradient = Vector.MultiplyAddEstimate(
                        Vector.Load(above + at + i),
                        Vector.Load(scale + i),
                        gradient
                    );
                gradient &= Vector.GreaterThan<float>(value, Vector<float>.Zero);
                gradient.Store(dy.First + at + i);
                (Vector.Load(total + i) + gradient).Store(total + i);
            }
        for (var i = 0; upstream.AtPeak is not null && i < width; i++)
        {
            var row = upstream.PeakRow[i] - first;
            if (row < 0 || row >= count || output[row * width + i] <= 0)
                continue;
            dy.First[row * width + i] += upstream.Scale[i] * upstream.AtPeak[i];
            biasGradient[i] += upstream.Scale[i] * upstream.AtPeak[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Emit(float* dx, float* input, int count, float* below, Downstream result)
    {
        var width = Convolution.Inputs;
        new Span<float>(dx, count * width).CopyTo(new(below, count * width));
        for (var i = 0; i < width; i += Lanes)
        {
            Vector<float> sum = default,
                withInput = default;
            for (var at = i; at < count * width; at += width)
            {
                sum += Vector.Load(dx + at);
                withInput = Vector.MultiplyAddEstimate(Vector.Load(dx + at), Vector.Load(input + at), withInput);
            }
            Add(sum, result.Sum, i);
            Add(withInput, result.SumWithInput, i);
        }
    }

    private static void Add(Vector<float> values, double[] totals, int at)
    {
        for (var lane = 0; lane < Lanes; lane++)
            totals[at + lane] += values[lane];
    }
}
