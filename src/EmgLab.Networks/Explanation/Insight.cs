namespace EmgLab.Networks;

/// <summary>Looks inside a trained network that takes the waveform.</summary>
public static class Insight
{
    private const double Jitter = 0.125;

    /// <summary>For each class, the input that its logit likes most: gradient ascent from noise, shifted at random each step. In the network's own unit.</summary>
    public static float[][] PreferredInputs(TrainedModel trained, int length, int steps = 1500, int seed = 0)
    {
        var model = TrainedNetwork.In(trained);
        var (classes, random) = (model.Classes.Count, Seeds.Stream(seed, "visualisation"));
        using var scope = NewDisposeScope();
        var inputs = nn.Parameter(
            tensor(
                    Enumerable.Range(0, classes * length).Select(_ => (float)random.Gaussian()).ToArray(),
                    [classes, 1, length]
                )
                .to(model.Device)
        );
        using var optimiser = optim.Adam([inputs], 1e-2);
        using var accelerated = OneDnn.WhereSafe(model.Network);
        model.Network.eval();
        for (var step = 0; step < steps; step++)
        {
            Feedback.StopIfAsked();
            using var each = NewDisposeScope();
            var shift = (int)(Jitter * length * (2 * random.NextDouble() - 1));
            var loss = -Predictor.AsClassLogits(model.Network.call(inputs.roll(shift, 2))).diagonal().sum();
            // Asking for this one gradient spares the weights' gradients, which cost as much again.
            inputs.grad = autograd.grad([loss], [inputs])[0];
            optimiser.step();
            optimiser.zero_grad();
        }
        return [.. inputs.detach().cpu().data<float>().ToArray().Chunk(length)];
    }

    /// <summary>Each window's flattened output of a block of nEMGNet, numbered 1 to 12 as in the paper; 0 is the input.</summary>
    public static float[][] BlockOutputs(TrainedModel trained, IReadOnlyList<Window> windows, int block)
    {
        var model = TrainedNetwork.In(trained);
        if (model.Network is not BlockNetwork network || block < 0 || block > network.Blocks)
            throw new InputException("Block outputs need an nEMGNet and a block from 0 to 12.");
        network.eval();
        using var frozen = no_grad();
        using var accelerated = OneDnn.WhereSafe(network);
        return
        [
            .. windows
                .Chunk(32)
                .SelectMany(batch =>
                {
                    Feedback.StopIfAsked();
                    using var scope = NewDisposeScope();
                    var output = network
                        .Through(model.Model.Input.Encode(batch).to(model.Device), block)
                        .flatten(1)
                        .cpu()
                        .contiguous();
                    return output.data<float>().ToArray().Chunk((int)output.shape[1]);
                }),
        ];
    }
}
