using static TorchSharp.torch;

namespace EmgLab.Tests;

internal static class OneStep
{
    /// <summary>Updates a network once, outside the trainer, and returns the loss before the update.</summary>
    public static float Loss(nn.Module<Tensor, Tensor> network, optim.Optimizer optimiser, Tensor inputs, Tensor labels)
    {
        var pass = TrainingPass.Of(network, inputs, TrainingPass.HasKernels(network, inputs.shape[0]));
        var loss = nn.functional.cross_entropy(pass.Output, labels);
        loss.backward();
        pass.FinishBackward();
        optimiser.step();
        return loss.item<float>();
    }
}
