using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Pieces that several architectures share.</summary>
internal static class Layers
{
    /// <summary>Keras's batch norm keeps 99 % of its running statistics a step.</summary>
    public const double KerasMomentum = 0.01;

    /// <summary>Torch's keeps 90 %.</summary>
    public const double TorchMomentum = 0.1;

    // Keras cuts the normal at two deviations, which hold this share of it, and widens it to make up for that.
    private const double ShareWithinTwoDeviations = 0.9545;
    private const double DeviationOfCutNormal = 0.8796;

    /// <summary>A module and every module inside it.</summary>
    public static IEnumerable<nn.Module> All(nn.Module network) => network.modules().Prepend(network);

    public static BatchNorm1d KerasNorm(long channels, double momentum) =>
        nn.BatchNorm1d(channels, eps: 1e-3, momentum: momentum);

    public static Conv1d HeConvolution(long inputs, long outputs, long kernel, long dilation)
    {
        var layer = nn.Conv1d(inputs, outputs, kernel, dilation: dilation);
        var deviation = Math.Sqrt(2.0 / (inputs * kernel)) / DeviationOfCutNormal;
        using var frozen = no_grad();
        // By the inverse distribution function: TorchSharp's trunc_normal_ gives every weight the same value.
        layer.weight!.uniform_(-ShareWithinTwoDeviations, ShareWithinTwoDeviations);
        layer.weight.erfinv_().mul_(Math.Sqrt(2) * deviation);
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

    /// <summary>Augmentation: a change to the input that applies in training only.</summary>
    public static Layer WhileTraining(Func<Tensor, Tensor> change) => new Augmentation(change);

    public static Layer GlobalMean() => Function(x => x.flatten(2).mean([2]));

    private sealed class Stateless(Func<Tensor, Tensor> function) : Layer(nameof(Function))
    {
        public override Tensor forward(Tensor input) => function(input);
    }

    private sealed class Augmentation(Func<Tensor, Tensor> change) : Layer(nameof(WhileTraining))
    {
        public override Tensor forward(Tensor input) => training ? change(input) : input.alias();
    }
}
