namespace EmgLab.Networks;

/// <summary>What a network is run for. Each purpose uses other routines, so each is checked apart.</summary>
internal enum Purpose
{
    Inference,
    Training,

    /// <summary>Torch's own layers in evaluation mode, with the gradient of the input: for looking inside.</summary>
    Explanation,
}

/// <summary>Which accelerators do a network's arithmetic on a CPU. The default is none.</summary>
internal readonly record struct ComputePath(bool Kernels, bool OneDnn)
{
    public static ComputePath Plain => default;

    public override string ToString() =>
        (Kernels, OneDnn) switch
        {
            (true, true) => "EmgLab's kernels with oneDNN",
            (true, false) => "EmgLab's kernels",
            (false, true) => "oneDNN",
            (false, false) => "plain Torch",
        };
}

/// <summary>A forward pass, and what to call after Torch's backward pass to complete its gradients.</summary>
internal sealed record TrainingPass(Tensor Output, Action FinishBackward)
{
    public static TrainingPass Of(Layer network, Tensor inputs, bool kernels) =>
        kernels && network is IFastTraining { CanTrainFast: true } fast
            ? fast.Forward(inputs)
            : new(network.call(inputs), () => { });
}

/// <summary>A network that has a faster way to train on a CPU than Torch's own graph.</summary>
internal interface IFastTraining
{
    bool CanTrainFast { get; }

    /// <summary>The pass in training mode.</summary>
    TrainingPass Forward(Tensor input);

    /// <summary>The batch norms that <see cref="Forward"/> runs itself, always on the batch's statistics.</summary>
    IEnumerable<Layer> Norms { get; }
}

/// <summary>A network that has a faster way to compute its evaluation-mode output on a CPU.</summary>
internal interface IFastInference
{
    bool CanInferFast { get; }

    /// <summary>Freezes the present weights. The tensors belong to the caller's dispose scope.</summary>
    Func<Tensor, Tensor> Compile();
}
