using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Pieces that several architectures share.</summary>
internal static class Layers
{
    /// <summary>Keras's batch norm keeps 99 % of its running statistics a step; Torch's keeps 90 %.</summary>
    public const double KerasMomentum = 0.01,
        TorchMomentum = 0.1;

    public static BatchNorm1d KerasNorm(long channels, double momentum) =>
        nn.BatchNorm1d(channels, eps: 1e-3, momentum: momentum);

    public static Conv1d HeConvolution(long inputs, long outputs, long kernel, long dilation)
    {
        var layer = nn.Conv1d(inputs, outputs, kernel, dilation: dilation);
        // Keras cuts the normal at two deviations, and widens it to make up for that.
        var deviation = Math.Sqrt(2.0 / (inputs * kernel)) / 0.8796;
        // By the inverse distribution function: TorchSharp's trunc_normal_ gives every weight the same value.
        using (no_grad())
            layer.weight!.uniform_(-0.9545, 0.9545).erfinv_().mul_(Math.Sqrt(2) * deviation);
        nn.init.zeros_(layer.bias!);
        return layer;
    }

    public static Linear GlorotDense(long inputs, long outputs)
    {
        var layer = nn.Linear(inputs, outputs);
        nn.init.xavier_uniform_(layer.weight!);
        nn.init.zeros_(layer.bias!);
        return layer;
    }

    public static Layer Function(Func<Tensor, Tensor> function) => new Stateless(function);

    public static Layer GlobalMean() => Function(x => x.flatten(2).mean([2]));

    private sealed class Stateless(Func<Tensor, Tensor> function) : Layer(nameof(Function))
    {
        public override Tensor forward(Tensor input) => function(input);
    }
}

/// <summary>ReLU of a branch plus its input, or plus a projection of it.</summary>
internal sealed class Residual : Layer
{
    private readonly Layer shortcut,
        branch;
    private readonly bool projects;

    public Residual(Layer branch, Layer? shortcut = null)
        : base(nameof(Residual))
    {
        (this.branch, this.shortcut, projects) = (branch, shortcut ?? nn.Identity(), shortcut is not null);
        RegisterComponents();
    }

    public Layer Branch => branch;

    public override Tensor forward(Tensor input) =>
        (branch.call(input) + (projects ? shortcut.call(input) : input)).relu_();
}

/// <summary>Scales each feature by the training set's mean and deviation, which are stored with the weights.</summary>
internal sealed class Standardise : Layer
{
    public Standardise(int features)
        : base(nameof(Standardise))
    {
        register_buffer("offset", zeros(features));
        register_buffer("factor", ones(features));
    }

    public static void Fit(Layer network, double[][] rows)
    {
        using var scope = NewDisposeScope();
        var (layer, scaler) = (network.modules().OfType<Standardise>().Single(), Scaler.Standard(rows));
        layer.get_buffer("offset")!.copy_(tensor(scaler.Offset));
        layer.get_buffer("factor")!.copy_(tensor(scaler.Factor));
    }

    public override Tensor forward(Tensor input) => (input - get_buffer("offset")!) * get_buffer("factor")!;
}

/// <summary>The last output of an LSTM over [batch, time, values].</summary>
internal sealed class Recurrent : Layer
{
    private readonly LSTM lstm;

    public Recurrent(int inputs, int units, int layers)
        : base(nameof(Recurrent))
    {
        lstm = nn.LSTM(inputs, units, layers, batchFirst: true);
        // Keras and Deeplearning4j both start with the forget gate open.
        using (no_grad())
            foreach (
                var (name, bias) in lstm.named_parameters()
                    .Where(p => p.name.StartsWith("bias", StringComparison.Ordinal))
            )
                bias.zero_().narrow(0, units, units).fill_(name.Contains("_ih", StringComparison.Ordinal) ? 1 : 0);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input) => lstm.call(input, null).Item1.select(1, -1);
}

/// <summary>Augmentation: a change to the input that applies in training only.</summary>
internal sealed class WhileTraining(Func<Tensor, Tensor> change) : Layer(nameof(WhileTraining))
{
    public override Tensor forward(Tensor input) => training ? change(input) : input.alias();
}
