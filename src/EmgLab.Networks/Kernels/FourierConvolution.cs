using TorchSharp.Modules;
using static EmgLab.Networks.Matrices;

namespace EmgLab.Networks;

/// <summary>
/// Convolution through short Fourier transforms, with three real products for each complex one. Mixing the channels then takes about two
/// products an output, not one a tap. Unlike Winograd's points, the unit circle loses no precision.
/// </summary>
internal sealed unsafe class FourierConvolution : BlockConvolution
{
    private const int MixedRows = 24;

    // Keeps the planes of successive terms from competing for the same cache sets.
    private const int Gap = 16;

    private readonly int step,
        size,
        terms,
        tiles,
        inputPlane,
        outputPlane;
    private readonly float* analysis,
        synthesis,
        tapTerms,
        mixing,
        unmixing;

    public FourierConvolution(Conv1d layer)
        : base(layer)
    {
        // Either choice makes both transforms a whole number of the product's row groups.
        step = (Taps + 11) % 4 == 0 ? 12 : 18;
        (size, tiles) = (step + Taps - 1, Math.Max(1, MixedRows / Dilation));
        var all = (
            from f in Enumerable.Range(0, size / 2 + 1)
            from part in Enumerable.Range(0, 2 * f % size == 0 ? 1 : 3)
            select (f, part)
        ).ToList();
        (terms, inputPlane, outputPlane) = (
            all.Count,
            tiles * Dilation * Inputs + Gap,
            tiles * Dilation * Outputs + Gap
        );
        Tensor Table(int length, Func<int, double, double, double> value, bool inverse = false) =>
            Floats.Aligned(
                all.SelectMany(term =>
                        Enumerable
                            .Range(0, length)
                            .Select(i =>
                            {
                                var (sin, cos) = Math.SinCos(2 * Math.PI * term.f * i / size);
                                return (float)(
                                    value(term.part, cos, sin)
                                    * (
                                        !inverse ? 1
                                        : 2 * term.f % size == 0 ? 1.0 / size
                                        : 2.0 / size
                                    )
                                );
                            })
                    )
                    .ToArray(),
                terms,
                length
            );
        analysis = Hold(Table(size, (part, cos, sin) => part switch
                {
                    0 => cos,
                    1 => -sin,
                    _ => cos - sin,
                }));
        synthesis = Hold(
            Table(
                step,
                (part, cos, sin) =>
                    part switch
                    {
                        0 => cos + sin,
                        1 => sin - cos,
                        _ => -sin,
                    },
                inverse: true
            )
        );
        var taps = Table(Taps, (part, cos, sin) => part switch
            {
                0 => cos,
                1 => sin,
                _ => cos + sin,
            });
        tapTerms = Hold(taps);
        mixing = Hold(taps.matmul(layer.weight!.detach().permute(2, 1, 0).flatten(1)));
        unmixing = Hold(taps.matmul(layer.weight.detach().permute(2, 0, 1).flatten(1)));
    }

    public override int Rows => tiles * step * Dilation;

    public override int WorkspaceSize => terms * (inputPlane + outputPlane);

    public override int SumSize => terms * Inputs * Outputs;

    // A dilated convolution is a plain one on rows that are Dilation times as wide.
    private int InputWidth => Dilation * Inputs;

    private int OutputWidth => Dilation * Outputs;

    public override void Forward(float* x, float* y, float* workspace)
    {
        float* analysed = Analyse(x, workspace),
            mixed = workspace + terms * inputPlane;
        for (var term = 0; term < terms; term++)
            Multiply(
                new(analysed + term * inputPlane, Inputs),
                new(mixing + term * Inputs * Outputs, Outputs),
                new(mixed + term * outputPlane, Outputs),
                tiles * Dilation,
                Inputs,
                Outputs
            );
        for (var tile = 0; tile < tiles; tile++)
            Multiply(
                new(synthesis, 1, step),
                new(mixed + tile * OutputWidth, outputPlane),
                new(y + tile * step * OutputWidth, OutputWidth),
                step,
                terms,
                OutputWidth
            );
    }

    public override void Backward(float* x, float* dy, float* dx, float* sum, float* workspace)
    {
        float* analysed = Analyse(x, workspace),
            mixed = workspace + terms * inputPlane;
        for (var tile = 0; tile < tiles; tile++)
            Multiply(
                new(synthesis, step),
                new(dy + tile * step * OutputWidth, OutputWidth),
                new(mixed + tile * OutputWidth, outputPlane),
                terms,
                step,
                OutputWidth
            );
        for (var term = 0; term < terms; term++)
        {
            float* input = analysed + term * inputPlane,
                output = mixed + term * outputPlane;
            Multiply(
                new(input, 1, Inputs),
                new(output, Outputs),
                new(sum + term * Inputs * Outputs, Outputs),
                Inputs,
                tiles * Dilation,
                Outputs,
                add: true
            );
            Multiply(
                new(output, Outputs),
                new(unmixing + term * Inputs * Outputs, Inputs),
                new(input, Inputs),
                tiles * Dilation,
                Outputs,
                Inputs
            );
        }
        for (var tile = 0; tile < tiles; tile++)
            Multiply(
                new(analysis, 1, size),
                new(analysed + tile * InputWidth, inputPlane),
                new(dx + tile * step * InputWidth, InputWidth),
                size,
                terms,
                InputWidth,
                add: true
            );
    }

    public override void Gradient(float* sum, float* weights) =>
        Multiply(
            new(tapTerms, 1, Taps),
            new(sum, Inputs * Outputs),
            new(weights, Inputs * Outputs),
            Taps,
            terms,
            Inputs * Outputs
        );

    private float* Analyse(float* x, float* target)
    {
        for (var tile = 0; tile < tiles; tile++)
            Multiply(
                new(analysis, size),
                new(x + tile * step * InputWidth, InputWidth),
                new(target + tile * InputWidth, inputPlane),
                terms,
                size,
                InputWidth
            );
        return target;
    }
}
