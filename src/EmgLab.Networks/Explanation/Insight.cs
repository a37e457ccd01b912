namespace EmgLab.Networks;

/// <summary>Looks inside a trained network that takes the waveform.</summary>
public static class Insight
{
    private const double Jitter = 0.125;
    private const double AscentRate = 1e-2;
    private const int WindowsAtOnce = 32;

    /// <summary>
    /// For each class, the input that its logit likes most, in the network's own unit: gradient ascent from noise,
    /// shifted at random each step.
    /// </summary>
    /// <exception cref="InputException">The model is not a network.</exception>
    public static float[][] PreferredInputs(TrainedModel trained, int length, int steps = 1500, int seed = 0)
    {
        var network = TrainedNetwork.In(trained).Placed;
        var classes = trained.Classes.Count;
        var random = Seeds.Stream(seed, "visualisation");
        using var scope = NewDisposeScope();
        float[] noise = [.. Enumerable.Range(0, classes * length).Select(_ => (float)random.Gaussian())];
        var inputs = nn.Parameter(tensor(noise, [classes, 1, length]).to(network.Device));
        using var optimiser = optim.Adam([inputs], AscentRate);
        using var accelerator = OneDnn.Use(network.PathFor(Purpose.Explanation, inputs).OneDnn);
        network.Layers.eval();
        for (var step = 0; step < steps; step++)
        {
            Feedback.StopIfAsked();
            using var stepScope = NewDisposeScope();
            var shift = (int)(Jitter * length * (2 * random.NextDouble() - 1));
            var logits = Predictor.AsClassLogits(network.Layers.call(inputs.roll(shift, 2)));
            var loss = -logits.diagonal().sum();
            // Asking for this one gradient spares the weights' gradients, which cost as much again.
            inputs.grad = autograd.grad([loss], [inputs])[0];
            optimiser.step();
            optimiser.zero_grad();
        }
        return [.. inputs.detach().cpu().data<float>().ToArray().Chunk(length)];
    }

    /// <summary>Each window's flattened output of a block of nEMGNet: 1 to 12 as in the paper, 0 the input.</summary>
    /// <exception cref="InputException">The model is not an nEMGNet, or has no such block.</exception>
    public static float[][] BlockOutputs(TrainedModel trained, IReadOnlyList<Window> windows, int block)
    {
        var network = TrainedNetwork.In(trained).Placed;
        if (network.Layers is not BlockNetwork blocks || block < 0 || block > blocks.Blocks)
        {
            throw new InputException("Block outputs need an nEMGNet and a block from 0 to 12.");
        }
        blocks.eval();
        using var frozen = no_grad();
        var rows = new List<float[]>();
        foreach (var batch in windows.Chunk(WindowsAtOnce))
        {
            Feedback.StopIfAsked();
            using var scope = NewDisposeScope();
            var inputs = network.Model.Input.Encode(batch).to(network.Device);
            using var accelerator = OneDnn.Use(network.PathFor(Purpose.Explanation, inputs).OneDnn);
            var output = blocks.Through(inputs, block).flatten(1).cpu().contiguous();
            rows.AddRange(output.data<float>().ToArray().Chunk((int)output.shape[1]));
        }
        return [.. rows];
    }
}
