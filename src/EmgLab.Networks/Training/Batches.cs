namespace EmgLab.Networks;

/// <summary>Supplies each update's inputs and labels on the training device.</summary>
internal sealed class Batches : IDisposable
{
    private const long ResidentBytes = 2L << 30;

    private readonly Encoder encoder;
    private readonly WindowSet windows;
    private readonly int[] labels;
    private readonly TrainingOptions options;
    private readonly int seed;
    private readonly torch.Device device;
    private readonly Sampler sampler;
    private readonly bool accelerated;
    private readonly Tensor? resident;
    private (int Epoch, Example[] Order) current = (-1, []);
    private (int Update, Task<Tensor> Inputs)? ahead;

    /// <param name="accelerated">
    /// Whether the device works beside the CPU. Then the data stays on it when it fits, and otherwise the next batch is prepared meanwhile.
    /// </param>
    public Batches(
        Encoder encoder,
        TrainingTask task,
        TrainingOptions options,
        torch.Device device,
        bool accelerated,
        long residentBytes = ResidentBytes
    )
    {
        (this.encoder, windows, labels, this.options, seed, this.device, this.accelerated) = (
            encoder,
            task.Train,
            task.Train.Labels(task.Classes),
            options,
            task.Seed,
            device,
            accelerated
        );
        sampler = new(windows, labels, options.Balance, seed);
        // Batch norm cannot train on one example, so a last batch of one is left out.
        PerEpoch = Math.Max(1, (sampler.Count + options.BatchSize - 2) / options.BatchSize);
        if (!accelerated || options.CropSeconds is not null)
            return;

        using var scope = NewDisposeScope();
        var one = encoder.Encode([windows[0]]);
        if (4 * one.numel() * windows.Count > residentBytes)
            return;
        resident = empty([windows.Count, .. one.shape[1..]], float32, device).DetachFromDisposeScope();
        foreach (var (index, chunk) in windows.Chunk(64).Index())
        {
            using var each = NewDisposeScope();
            resident.narrow(0, 64L * index, chunk.Length).copy_(encoder.Encode(chunk));
        }
    }

    public int PerEpoch { get; }

    public (Tensor Inputs, Tensor Labels) Get(int update)
    {
        var examples = Examples(update);
        using var prepared = ahead?.Update == update ? ahead.Value.Inputs.GetAwaiter().GetResult() : null;
        var inputs = prepared?.clone() ?? Inputs(examples, update);
        ahead = null;
        if (accelerated && resident is null)
        {
            var next = Examples(update + 1);
            ahead = (
                update + 1,
                Task.Factory.StartNew(
                    () => WrappedTensorDisposeScope(() => Inputs(next, update + 1)).DetachFromDisposeScope(),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            );
        }
        return (
            inputs.to(device, non_blocking: true),
            ToDevice(tensor(Array.ConvertAll(examples, e => (long)labels[e.Index])))
        );
    }

    /// <summary>Each class's weight, inverse to its size, or null when the options ask for none.</summary>
    public Tensor? ClassWeights(int classes) =>
        options.Balance != Balance.ClassWeights
            ? null
            : tensor(
                    Enumerable
                        .Range(0, classes)
                        .Select(c => (float)labels.Length / (classes * labels.Count(label => label == c)))
                        .ToArray()
                )
                .to(device);

    public void Dispose()
    {
        resident?.Dispose();
        ahead?.Inputs.ContinueWith(
            done => done.Result.Dispose(),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnRanToCompletion,
            TaskScheduler.Default
        );
    }

    private Example[] Examples(int update)
    {
        var (epoch, batch) = Math.DivRem(update, PerEpoch);
        if (current.Epoch != epoch)
            current = (epoch, sampler.Epoch(epoch));
        return current.Order[
            (batch * options.BatchSize)..Math.Min(current.Order.Length, (batch + 1) * options.BatchSize)
        ];
    }

    private Tensor Inputs(Example[] examples, int update)
    {
        var random = Seeds.Stream(seed, "batch", update);
        var length = options.CropLength(windows[0]);
        var offsets = Array.ConvertAll(examples, _ => random.Next(windows[0].Length - length + 1));
        Tensor Fetch(Func<Example, int> index) =>
            resident?.index_select(0, ToDevice(tensor(Array.ConvertAll(examples, e => (long)index(e)))))
            ?? encoder.Encode([
                .. examples.Select(
                    (e, i) => windows[index(e)] with { Start = windows[index(e)].Start + offsets[i], Length = length }
                ),
            ]);

        var inputs = Fetch(e => e.Index);
        Tensor Each(Func<Example, float> value) =>
            tensor(
                    Array.ConvertAll(examples, e => value(e)),
                    [examples.Length, .. inputs.shape.Skip(1).Select(_ => 1L)]
                )
                .to(inputs.device, non_blocking: true);
        if (examples.Any(e => e.Mix > 0))
            inputs = inputs.lerp(Fetch(e => e.Mix > 0 ? e.Partner : e.Index), Each(e => e.Mix));
        return options.FlipSigns ? inputs * Each(_ => 2 * random.Next(2) - 1) : inputs;
    }

    private Tensor ToDevice(Tensor values) => values.to(device, non_blocking: true);
}
