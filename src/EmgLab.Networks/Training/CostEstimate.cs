using System.Diagnostics;

namespace EmgLab.Networks;

/// <summary>Times a few real steps on a small batch and extrapolates to a whole fold without early stopping.</summary>
internal static class CostEstimate
{
    public static Cost Of(NetworkModel model, Fold fold, torch.Device device)
    {
        var options = model.Training;
        using var scope = NewDisposeScope();
        using var network = model.Create(fold.Train.Classes.Count, 0).to(device);
        using var accelerated = OneDnn.WhereSafe(network);
        using var optimiser = Trainer.CreateOptimiser(network, options);
        List<Window> sample = [];
        double passes = 0,
            update = 0,
            activations = 0;
        // The first round pays for one-off set-up. Then the batch grows while that is cheap, since small ones are mostly overhead.
        for (
            var round = 0;
            round < 2 || passes * sample.Count < 0.25 && sample.Count < Math.Min(options.BatchSize, fold.Train.Count);
            round++
        )
        {
            using var each = NewDisposeScope();
            sample =
            [
                .. fold
                    .Train.Take(Math.Min(options.BatchSize, 2 << Math.Max(0, round - 1)))
                    .Select(w => w with { Length = options.CropLength(w) }),
            ];
            var inputs = model.Input.Encode(sample).to(device);
            var before = Allocator.BytesInUse;
            passes = Seconds(device, () =>
                {
                    var (output, finishBackward) = Trainer.Forward(network, inputs);
                    activations = Allocator.BytesInUse - before;
                    output.sum().backward();
                    finishBackward();
                }) / sample.Count;
            update = Seconds(device, () => optimiser.step());
        }
        var inference =
            Seconds(device, () => Predictor.Probabilities(model, network, [.. fold.Train.Take(sample.Count)], device))
            / sample.Count;

        var perEpoch = Math.Ceiling((double)fold.Train.Count / options.BatchSize);
        var updates = options.Updates ?? options.Epochs * perEpoch;
        double Watched(int windows) => Math.Min(windows, options.ValidationWindows ?? windows);
        var watched = Watched(fold.Validation.Count) + (options.AlsoPickOnTestFold ? Watched(fold.Test.Count) : 0);
        var seconds =
            updates * (options.BatchSize * passes + update)
            + inference * (updates / (options.EvaluateEvery ?? perEpoch) * watched + fold.Test.Count);
        // Gradients, two moments and stored checkpoints come on top of the weights; the backward pass on top of the activations.
        return new(
            seconds,
            4.0 * 8 * network.parameters().Sum(p => p.numel())
                + 1.25 * Math.Max(0, activations) / sample.Count * options.BatchSize
        );
    }

    private static double Seconds(torch.Device device, Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        if (device.type == DeviceType.CUDA)
            cuda.synchronize(device);
        return clock.Elapsed.TotalSeconds;
    }
}
