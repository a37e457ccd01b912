using System.Diagnostics;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>The one training loop. It works in rounds: some updates, an evaluation, then a checkpoint.</summary>
internal sealed class Trainer(NetworkModel model, Layer network, TrainingTask task, torch.Device device)
{
    private const double LowestRate = 1e-10,
        WarmUpShare = 0.3;
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(30);

    private readonly TrainingOptions options = model.Training;
    private readonly Stopwatch clock = Stopwatch.StartNew();

    /// <summary>Trains the network in place and leaves it with the weights that the options keep.</summary>
    public TrainingProgress Run()
    {
        using var scope = NewDisposeScope();
        using var accelerated = OneDnn.WhereSafe(network);
        using var batches = new Batches(
            model.Input,
            task,
            options,
            device,
            accelerated: device.type == DeviceType.CUDA
        );
        using var optimiser = CreateOptimiser(network, options);
        using var mixed = options.MixedPrecision
            ? new MixedPrecision(network, model.Create(task.Classes.Count, 0).to(device))
            : null;
        var weights = batches.ClassWeights(task.Classes.Count);
        var progress = TrainingProgress.Resume(task.Checkpoints, network, optimiser);
        var count = progress.Count;
        var (first, total, lastSaved) = (
            count.Update,
            options.Updates ?? options.Epochs * batches.PerEpoch,
            clock.Elapsed
        );
        if (first > 0)
            Feedback.Current.Inform(
                Invariant($"{task.Title}: going on from epoch {(double)first / batches.PerEpoch:0.#}")
            );

        while (count.Update < total && !count.Stopped)
        {
            using var round = NewDisposeScope();
            var (start, end) = (
                count.Update,
                Math.Min(total, count.Update + (options.EvaluateEvery ?? batches.PerEpoch))
            );
            manual_seed(Seeds.Derive(task.Seed, "round", start));
            network.train();
            // Loss and hits are summed on the device, so that no step waits for it.
            var (sums, seen, rate) = (zeros([2], float32, device), 0L, 0.0);
            for (; count.Update < end; count.Update++)
            {
                Feedback.StopIfAsked();
                using var step = NewDisposeScope();
                rate = Math.Max(
                    LowestRate,
                    options.LearningRate * count.RateFactor * Cycle((count.Update + 0.5) / total)
                );
                foreach (var group in optimiser.ParamGroups)
                    group.LearningRate = rate;
                var (inputs, labels) = batches.Get(count.Update);
                sums.add_(Step(mixed ?? network, optimiser, inputs, labels, weights));
                seen += labels.shape[0];
                Report(count, first, total, batches.PerEpoch);
            }
            var means = (sums / seen).cpu().data<float>().ToArray();
            if (!float.IsFinite(means[0]))
                throw new InvalidOperationException(
                    $"{task.Title}: the loss is no longer a number. Try a lower learning rate."
                );
            Evaluate(progress, new((double)end / batches.PerEpoch, means[0], means[1], double.NaN, double.NaN, rate));
            if (
                task.Checkpoints is null
                || end / batches.PerEpoch == start / batches.PerEpoch && clock.Elapsed - lastSaved < CheckpointInterval
            )
                continue;
            progress.Save(task.Checkpoints, network, optimiser);
            lastSaved = clock.Elapsed;
        }
        if (progress.Best.Length > 0)
            NetworkState.Restore(network, progress.Best);
        return progress;
    }

    public static OptimizerHelper CreateOptimiser(Layer network, TrainingOptions options)
    {
        var parameters = network.parameters().Where(parameter => parameter.requires_grad);
        return options.Optimiser switch
        {
            Optimiser.Adam => optim.Adam(
                parameters,
                options.LearningRate,
                eps: options.Epsilon,
                weight_decay: options.WeightDecay
            ),
            Optimiser.AdamW => optim.AdamW(
                parameters,
                options.LearningRate,
                eps: options.Epsilon,
                weight_decay: options.WeightDecay
            ),
            _ => optim.SGD(parameters, options.LearningRate, momentum: 0.9, weight_decay: options.WeightDecay),
        };
    }

    /// <summary>One update. Returns the batch's summed loss and its number of right answers.</summary>
    public static Tensor Step(
        Layer network,
        OptimizerHelper optimiser,
        Tensor inputs,
        Tensor labels,
        Tensor? weights = null
    )
    {
        optimiser.zero_grad();
        var (output, finishBackward) = Forward(network, inputs);
        var logits = Predictor.AsClassLogits(output);
        var loss = nn.functional.cross_entropy(logits, labels, weights);
        loss.backward();
        finishBackward();
        optimiser.step();
        return stack([loss.detach() * labels.shape[0], logits.argmax(1).eq(labels).sum().to(float32)]);
    }

    public static (Tensor Output, Action FinishBackward) Forward(Layer network, Tensor inputs) =>
        network is IFastTraining fast ? fast.Forward(inputs) : (network.call(inputs), () => { });

    private double Cycle(double done) =>
        !options.OneCycle ? 1
        : done < WarmUpShare ? 1 - 0.96 * (1 + Math.Cos(Math.PI * done / WarmUpShare)) / 2
        : (1 + Math.Cos(Math.PI * (done - WarmUpShare) / (1 - WarmUpShare))) / 2;

    private void Evaluate(TrainingProgress progress, Epoch epoch)
    {
        var count = progress.Count;
        if (task.Peek is { } test && Measure(test).Accuracy is var onTest && onTest > count.HighestTestAccuracy)
            (count.HighestTestAccuracy, progress.BestOnTest) = (onTest, NetworkState.Capture(network));
        var (loss, accuracy) = task.Validation.Count > 0 ? Measure(task.Validation) : (double.NaN, double.NaN);
        count.History.Add(epoch with { ValidationLoss = loss, ValidationAccuracy = accuracy });
        if (task.Validation.Count == 0)
            return;

        var lower = loss < count.LowestLoss;
        if (
            options.Keep == Keep.LowestValidationLoss && lower
            || options.Keep == Keep.HighestValidationAccuracy && accuracy > count.HighestAccuracy
        )
            progress.Best = NetworkState.Capture(network);
        (count.LowestLoss, count.HighestAccuracy) = (
            Math.Min(loss, count.LowestLoss),
            Math.Max(accuracy, count.HighestAccuracy)
        );
        (count.SinceImprovement, count.SinceRateChange) = lower
            ? (0, 0)
            : (count.SinceImprovement + 1, count.SinceRateChange + 1);
        if (count.SinceRateChange >= options.PlateauPatience)
            (count.RateFactor, count.SinceRateChange) = (count.RateFactor / 10, 0);
        count.Stopped = count.SinceImprovement >= options.StopPatience;
    }

    private (double Loss, double Accuracy) Measure(WindowSet windows)
    {
        var watched = windows.With(windows.Spread(options.ValidationWindows ?? int.MaxValue));
        var answers = Predictor
            .Probabilities(model, network, watched, device)
            .Zip(watched.Labels(task.Classes))
            .ToList();
        return (
            answers.Average(a => -Math.Log(Math.Max(a.First[a.Second], 1e-12))),
            answers.Average(a => a.First.ArgMax() == a.Second ? 1.0 : 0)
        );
    }

    private void Report(TrainingProgress.Counters count, int first, int total, int perEpoch)
    {
        var left = clock.Elapsed.TotalSeconds / (count.Update + 1 - first) * (total - count.Update - 1);
        var last = count.History is [.., var epoch]
            ? Invariant($", loss {epoch.Loss:F3}")
                + (double.IsNaN(epoch.ValidationLoss) ? "" : Invariant($", validation {epoch.ValidationLoss:F3}"))
            : "";
        Feedback.Current.Progress(
            $"{task.Title}: epoch {count.Update / perEpoch + 1} of {(total + perEpoch - 1) / perEpoch}{last}, {(options.StopPatience is null ? "about" : "at most")} {Duration(left)} left"
        );
    }
}

/// <summary>A network that has a faster way to train than Torch's own graph.</summary>
internal interface IFastTraining
{
    /// <summary>The training-mode output, and what to call after Torch's backward pass to complete the gradients.</summary>
    (Tensor Output, Action FinishBackward) Forward(Tensor input);
}
