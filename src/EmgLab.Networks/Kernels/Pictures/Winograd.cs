using System.Numerics;
using TorchSharp.Modules;
using static EmgLab.Networks.Matrices;
using static EmgLab.Networks.WinogradTables;
using static EmgLab.Networks.WinogradWeights;

namespace EmgLab.Networks;

/// <summary>
/// A 3 × 3 convolution of pictures in two fifths of the products: by <see cref="WinogradTables"/> along each line, and
/// plainly across the lines. Using the tables both ways would lose too much precision.
/// </summary>
internal static unsafe class Winograd
{
    // The kernel's middle line reaches every output, so it goes first and sets them. The others add.
    private const int MiddleLine = 1;
    private static readonly int[] KernelLines = [MiddleLine, 0, 2];

    public static bool Supports(Conv2d layer) =>
        Vector.IsHardwareAccelerated
        && layer is { kernel_size: [Taps, Taps], stride: [1, 1], padding: [1, 1], dilation: [1, 1], groups: 1 }
        && layer is { bias: null, weight: { device_type: DeviceType.CPU, dtype: ScalarType.Float32 } }
        && layer.in_channels % StripWidth == 0
        && layer.out_channels % StripWidth == 0;

    public static Tensor Forward(Conv2d layer, Tensor input) => Convolve(input, new(layer.weight!));

    public static Tensor InputGradient(Conv2d layer, Tensor outputGradient) =>
        Convolve(outputGradient, new(layer.weight!, reversed: true));

    public static Tensor WeightGradient(Conv2d layer, Tensor input, Tensor outputGradient)
    {
        var lines = LinesFor(input);
        var gradient = lines == KernelLines ? empty_like(layer.weight!) : zeros_like(layer.weight!);
        var weights = new WinogradWeights(gradient);
        using var inputs = WinogradInputs.OfInput(input);
        using var outputs = WinogradInputs.OfOutputGradient(outputGradient);
        void OfStrip(int strip)
        {
            using var piece = new AlignedBuffer(Terms * weights.PieceStep);
            foreach (var line in lines)
            {
                var (inputRow, outputRow, rows) = Overlap(inputs, line);
                for (var term = 0; term < Terms; term++)
                {
                    var read = inputs[term].From(inputRow, 0).Transposed;
                    var written = outputs[term].From(outputRow, strip * StripWidth);
                    var sum = new Matrix(piece.First + term * weights.PieceStep, StripWidth);
                    Multiply(read, written, sum, weights.Inputs, rows, StripWidth);
                }
                weights.WriteFromTerms(strip, line, piece.First);
            }
        }
        KernelThreads.For(weights.Strips, OfStrip);
        return gradient;
    }

    /// <summary>Turns the present weights into terms once. They belong to the caller's dispose scope.</summary>
    public static Func<Tensor, Tensor> Freeze(Conv2d layer)
    {
        var weights = new WinogradWeights(layer.weight!);
        var pieceSize = Terms * weights.PieceStep;
        var pieces = empty([weights.Strips, Taps, pieceSize], float32);
        var all = new Matrix(AlignedBuffer.Of(pieces), Taps * pieceSize, pieceSize);
        void Store(int strip, int line) => weights.ReadTerms(strip, line, all.From(strip, line).First);
        KernelThreads.For(weights.Strips, strip => Array.ForEach(KernelLines, line => Store(strip, line)));
        return input =>
        {
            using var inputs = WinogradInputs.OfInput(input);
            using var outputs = inputs.WithChannels(weights.Outputs);
            // Term by term, so that a plane stays in cache for all the strips.
            void OfTerm(int term)
            {
                for (var strip = 0; strip < weights.Strips; strip++)
                {
                    foreach (var line in KernelLines)
                    {
                        Mix(inputs, all.From(strip, line).First + term * weights.PieceStep, outputs, term, strip, line);
                    }
                }
            }
            KernelThreads.For(Terms, OfTerm);
            GC.KeepAlive(pieces);
            return outputs.ToOutput();
        };
    }

    private static Tensor Convolve(Tensor input, WinogradWeights weights)
    {
        var lines = LinesFor(input);
        using var inputs = WinogradInputs.OfInput(input);
        using var outputs = inputs.WithChannels(weights.Outputs);
        void OfStrip(int strip)
        {
            using var piece = new AlignedBuffer(Terms * weights.PieceStep);
            foreach (var line in lines)
            {
                weights.ReadTerms(strip, line, piece.First);
                for (var term = 0; term < Terms; term++)
                {
                    Mix(inputs, piece.First + term * weights.PieceStep, outputs, term, strip, line);
                }
            }
        }
        KernelThreads.For(weights.Strips, OfStrip);
        return outputs.ToOutput();
    }

    /// <summary>In pictures of a single line, the kernel's outer lines meet only padding.</summary>
    private static int[] LinesFor(Tensor pictures) => pictures.shape[2] == 1 ? [MiddleLine] : KernelLines;

    /// <summary>One line of the kernel's share of one term, for one strip of outputs.</summary>
    private static void Mix(
        WinogradInputs inputs,
        float* weights,
        WinogradInputs outputs,
        int term,
        int strip,
        int line
    )
    {
        var (inputRow, outputRow, rows) = Overlap(inputs, line);
        var source = inputs[term].From(inputRow, 0);
        var target = outputs[term].From(outputRow, strip * StripWidth);
        Multiply(source, new(weights, StripWidth), target, rows, inputs.Channels, StripWidth, add: line != MiddleLine);
    }

    /// <summary>The rows that a line of the kernel joins. It would find only padding for the rest.</summary>
    private static (int InputRow, int OutputRow, int Rows) Overlap(WinogradInputs planes, int line)
    {
        var shift = (line - MiddleLine) * planes.RowsPerLine;
        return (Math.Max(0, shift), Math.Max(0, -shift), planes.Rows - Math.Abs(shift));
    }
}
