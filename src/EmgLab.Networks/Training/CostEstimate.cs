using System.Diagnostics;

namespace EmgLab.Networks;

/// <summary>Times a few real steps on a small batch and extrapolates to a whole fold without early stopping.</summary>
internal static class CostEstimate
{
    private const double LongEnoughSeconds = 0.25;

    // The weight itself, its gradient, two moments and the copies in checkpoints.
    private const double CopiesOfEachWeight = 8;
    private const double BackwardOverActivations = 1.25;

    public static Cost Of(NetworkModel model, TrainingTask task, WindowSet test)
    {
        var options = model.Training;
        using var scope = NewDisposeScope();
        using var network = model.Place(task.Classes.Count, task.Device);
        using var learner = new Learner(network, task.Classes.Count);

        // The batch grows while that is cheap, since a small one is mostly overhead.
        var largestBatch = Math.Min(options.BatchSize, task.Train.Count);
        var step = TimeOneStep(network, learner, task.Train, batchSize: 2);
        while (step.PassSeconds < LongEnoughSeconds && step.BatchSize < largestBatch)
        {
            step = TimeOneStep(network, learner, task.Train, Math.Min(largestBatch, 2 * step.BatchSize));
        }
        Window[] sample = [.. task.Train.Take(step.BatchSize)];
        Predictor.Probabilities(network, sample);
        var secondsPerAnswer = Seconds(network, () => Predictor.Probabilities(network, sample)) / sample.Length;

        var updatesPerEpoch = Math.Ceiling((double)task.Train.Count / options.BatchSize);
        var updates = options.Updates ?? options.Epochs * updatesPerEpoch;
        var evaluations = updates / (options.EvaluateEvery ?? updatesPerEpoch);
        int Watched(WindowSet windows) => Math.Min(windows.Count, options.ValidationWindows ?? int.MaxValue);
        var watched = Watched(task.Validation) + (options.AlsoPickOnTestFold ? Watched(test) : 0);
        var scale = (double)options.BatchSize / step.BatchSize;
        var trainingSeconds = updates * (scale * step.PassSeconds + step.OptimiserSeconds);
        var answeringSeconds = secondsPerAnswer * (evaluations * watched + test.Count);

        var weightBytes = sizeof(float) * network.Layers.parameters().Sum(parameter => parameter.numel());
        var bytes = CopiesOfEachWeight * weightBytes + BackwardOverActivations * scale * step.ActivationBytes;
        return new(trainingSeconds + answeringSeconds, bytes);
    }

    private static Timing TimeOneStep(PlacedNetwork network, Learner learner, WindowSet windows, int batchSize)
    {
        using var scope = NewDisposeScope();
        var length = network.Model.Training.CropLength(windows[0]);
        var crops = windows.Take(batchSize).Select(window => window with { Length = length });
        var inputs = network.Model.Input.Encode([.. crops]).to(network.Device);
        var path = network.PathFor(Purpose.Training, inputs);
        using var accelerator = OneDnn.Use(path.OneDnn);
        var activationBytes = 0.0;
        void Passes()
        {
            using var passScope = NewDisposeScope();
            var before = Allocator.BytesInUse;
            var pass = TrainingPass.Of(network.Layers, inputs, path.Kernels);
            activationBytes = Math.Max(0, Allocator.BytesInUse - before);
            pass.Output.sum().backward();
            pass.FinishBackward();
        }

        void Step() => learner.Step(network.Model.Training.LearningRate);

        // The first time pays for one-off set-up.
        Passes();
        Step();
        var passSeconds = Seconds(network, Passes);
        return new(batchSize, passSeconds, Seconds(network, Step), activationBytes);
    }

    private static double Seconds(PlacedNetwork network, Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        if (network.IsOnGpu)
        {
            cuda.synchronize(network.Device);
        }
        return clock.Elapsed.TotalSeconds;
    }

    private sealed record Timing(int BatchSize, double PassSeconds, double OptimiserSeconds, double ActivationBytes);
}
