using System.Numerics;
using System.Runtime.CompilerServices;
using TorchSharp.Modules;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace EmgLab.Networks;

/// <summary>
/// One layer of an LSTM. The inputs' share of the gates is one product for all steps; only the hidden state's share
/// has to be taken step by step. Windows do not depend on each other, so each thread takes some of them.
/// </summary>
internal sealed unsafe class Recurring
{
    // Torch's order: input, forget, cell, output.
    private const int Gates = 4;

    // A step keeps the four gates, then the cell, then its tanh.
    private const int KeptPerUnit = Gates + 2;

    private readonly Tensor weight;
    private readonly Matrix weights;
    private readonly Block fromInput;
    private readonly Block hidden;
    private readonly Block kept;
    private readonly int units;
    private readonly int groupSize;

    private Recurring(Tensor weight, Block fromInput)
    {
        this.weight = weight;
        this.fromInput = fromInput;
        units = fromInput.Channels / Gates;
        weights = new(Floats.Of(weight), units);
        hidden = new(units, fromInput.Length, fromInput.Windows);
        // Groups as wide as the widest vector, once there are enough of them to share out.
        groupSize = fromInput.Windows % (2 * Floats.Line) == 0 ? Floats.Line : Vector<float>.Count;
        // A row for each step of each group.
        kept = new(Groups * Steps, KeptPerUnit * units, groupSize);
    }

    private int Steps => fromInput.Length;

    private int Groups => fromInput.Windows / groupSize;

    /// <summary>The values of one gate, for one step of one group.</summary>
    private int GateSize => units * groupSize;

    /// <summary>
    /// Every step's output of the last layer. The module must run one way, with biases and no dropout.
    /// </summary>
    public static Block Apply(Tape tape, LSTM lstm, int layers, Block input)
    {
        var parameters = lstm.named_parameters().ToDictionary(named => named.name, named => (Tensor)named.parameter);
        for (var layer = 0; layer < layers; layer++)
        {
            Tensor[] biases = [parameters[$"bias_ih_l{layer}"], parameters[$"bias_hh_l{layer}"]];
            var fromInput = Convolving.Pointwise(tape, parameters[$"weight_ih_l{layer}"], biases, input);
            var recurring = new Recurring(parameters[$"weight_hh_l{layer}"], fromInput);
            Team.For(recurring.Groups, recurring.Forward);
            input = tape.Record(recurring.hidden, recurring.Backward);
        }
        return input;
    }

    /// <summary>The last step alone.</summary>
    public static Block LastStep(Tape tape, Block input)
    {
        var output = new Block(input.Channels, 1, input.Windows);
        output.View.copy_(input.View.narrow(2, input.Length - 1, 1));
        return tape.Record(output, gradient =>
        {
            var result = input.Like();
            Team.For(result.Channels, channel => result[channel].Clear());
            result.View.narrow(2, input.Length - 1, 1).copy_(gradient.View);
            input.Receive(result);
        });
    }

    private Matrix Part(Block block, int group, int step) =>
        new(block.At(0, step) + group * groupSize, block.ChannelStep);

    private float* Kept(int group, int step) => kept.At(group * Steps + step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(Matrix from, Matrix to, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            for (var lane = 0; lane < groupSize; lane += Vector<float>.Count)
            {
                Vector.Load(from.First + row * from.RowStep + lane).Store(to.First + row * to.RowStep + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int group)
    {
        var size = GateSize;
        using var state = new Floats(size);
        for (var step = 0; step < Steps; step++)
        {
            var values = Kept(group, step);
            var gates = new Matrix(values, groupSize);
            Copy(Part(fromInput, group, step), gates, Gates * units);
            if (step > 0)
            {
                Matrices.Multiply(weights, new(state.First, groupSize), gates, Gates * units, units, groupSize, true);
            }
            var now = new Step(values, size);
            Activations.Sigmoid(now.Input, now.Input, 2 * size);
            Activations.Tanh(now.Candidate, now.Candidate, size);
            Activations.Sigmoid(now.Output, now.Output, size);
            var before = new Step(Kept(group, step - 1), size);
            for (var i = 0; i < size; i += Vector<float>.Count)
            {
                var remembered = step > 0 ? Vector.Load(now.Forget + i) * Vector.Load(before.Cell + i) : default;
                (remembered + Vector.Load(now.Input + i) * Vector.Load(now.Candidate + i)).Store(now.Cell + i);
            }
            Activations.Tanh(now.Cell, now.CellTanh, size);
            TensorPrimitives.Multiply(
                new Span<float>(now.Output, size),
                new Span<float>(now.CellTanh, size),
                state.Span
            );
            Copy(new(state.First, groupSize), Part(hidden, group, step), units);
        }
    }

    private void Backward(Block gradient)
    {
        var ofGates = fromInput.Like();
        Team.For(Groups, group => Backward(group, gradient, ofGates));
        // Each step's gates saw the hidden state of the step before, and the first saw zeros.
        var earlier = hidden.Like();
        Team.For(units, unit =>
        {
            earlier[unit][..hidden.Windows].Clear();
            hidden[unit][..^hidden.Windows].CopyTo(earlier[unit][hidden.Windows..]);
        });
        nint[] places = [.. Enumerable.Range(0, units).Select(unit => (nint)unit * earlier.ChannelStep)];
        Gradients.Add(weight, WeightGradient.Of(ofGates, earlier, places, weight.shape));
        fromInput.Receive(ofGates);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int group, Block gradient, Block ofGates)
    {
        var size = GateSize;
        using var ofState = new Floats(size);
        using var ofCell = new Floats(size);
        using var ofStep = new Floats(Gates * size);
        var state = new Matrix(ofState.First, groupSize);
        var gates = new Matrix(ofStep.First, groupSize);
        ofCell.Span.Clear();
        for (var step = Steps - 1; step >= 0; step--)
        {
            Copy(Part(gradient, group, step), state, units);
            if (step < Steps - 1)
            {
                Matrices.Multiply(weights.Transposed, gates, state, units, Gates * units, groupSize, add: true);
            }
            var cellBefore = step > 0 ? new Step(Kept(group, step - 1), size).Cell : null;
            ThroughGates(
                new(Kept(group, step), size),
                cellBefore,
                ofState.First,
                ofCell.First,
                new(ofStep.First, size)
            );
            Copy(gates, Part(ofGates, group, step), Gates * units);
        }
    }

    /// <summary>Also turns <paramref name="ofCell"/> into the gradient of the step before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThroughGates(Step now, float* cellBefore, float* ofState, float* ofCell, Step result)
    {
        var one = Vector<float>.One;
        // A gradient that fades over many steps would reach the denormal numbers, where arithmetic is very slow.
        var negligible = new Vector<float>(1e-25f);
        for (var i = 0; i < GateSize; i += Vector<float>.Count)
        {
            var input = Vector.Load(now.Input + i);
            var forget = Vector.Load(now.Forget + i);
            var candidate = Vector.Load(now.Candidate + i);
            var output = Vector.Load(now.Output + i);
            var cellTanh = Vector.Load(now.CellTanh + i);
            var before = cellBefore is null ? default : Vector.Load(cellBefore + i);
            var state = Vector.Load(ofState + i);
            state = Vector.AndNot(state, Vector.LessThan<float>(Vector.Abs(state), negligible));
            var cell = Vector.Load(ofCell + i) + state * output * (one - cellTanh * cellTanh);
            cell = Vector.AndNot(cell, Vector.LessThan<float>(Vector.Abs(cell), negligible));
            (cell * candidate * input * (one - input)).Store(result.Input + i);
            (cell * before * forget * (one - forget)).Store(result.Forget + i);
            (cell * input * (one - candidate * candidate)).Store(result.Candidate + i);
            (state * cellTanh * output * (one - output)).Store(result.Output + i);
            (cell * forget).Store(ofCell + i);
        }
    }

    /// <summary>Names the parts of what one step keeps.</summary>
    private readonly struct Step(float* first, int size)
    {
        public float* Input => first;
        public float* Forget => first + size;
        public float* Candidate => first + 2 * size;
        public float* Output => first + 3 * size;
        public float* Cell => first + 4 * size;
        public float* CellTanh => first + 5 * size;
    }
}
