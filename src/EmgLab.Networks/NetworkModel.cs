namespace EmgLab.Networks;

/// <summary>An architecture, the input it takes, and how it is trained.</summary>
public abstract class NetworkModel : Model
{
    protected NetworkModel(Encoder input, TrainingOptions training) => (Input, Training) = (input, training);

    public Encoder Input { get; init; }
    public TrainingOptions Training { get; init; }

    public override string Settings => $"{Architecture}; {Input.Description}; {Training}";
    public override double ValidationShare => Training.ValidationShare;
    internal override bool PeeksAtTest => Training.AlsoPickOnTestFold;

    /// <summary>The architecture and its settings, in words.</summary>
    protected virtual string Architecture => Name;

    /// <summary>How many numbers are trained, and how many are stored with batch-norm statistics.</summary>
    public (long Trainable, long State) Size(int classes)
    {
        using var network = Create(classes, 0);
        return (
            network.parameters().Where(p => p.requires_grad).Sum(p => p.numel()),
            network.state_dict().Values.Sum(values => values.numel())
        );
    }

    public override TrainedModel Fit(TrainingTask task)
    {
        Training.Check();
        var device = Backend.TorchDevice(task.Device);
        lock (Backend.RandomGenerator)
        {
            var network = Create(task.Classes.Count, task.Seed);
            try
            {
                CheckShape(network, task);
                Prepare(network, task);
                var progress = new Trainer(this, network.to(device), task, device).Run();
                return new TrainedNetwork(
                    this,
                    network,
                    device,
                    task.Classes,
                    progress.Count.History,
                    progress.BestOnTest
                );
            }
            catch
            {
                network.Dispose();
                throw;
            }
            finally
            {
                Allocator.Trim();
            }
        }
    }

    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device)
    {
        var (network, place) = (Create(classes.Count, 0), Backend.TorchDevice(device));
        NetworkState.Restore(network, Limits.ReadAtMost(state, Limits.FileBytes));
        return new TrainedNetwork(this, network.to(place), place, classes, [], []);
    }

    internal Layer Create(int classes, int seed) => Backend.Seeded(Seeds.Derive(seed, "weights"), () =>
        {
            // Keeps the weights alive whatever scope the caller is in, and frees what building left over.
            using var scope = NewDisposeScope();
            var network = Build(classes);
            foreach (var values in network.parameters().Concat(network.buffers()))
                values.DetachFromDisposeScope();
            return network;
        });

    internal override Cost Estimate(Fold fold, Device device)
    {
        lock (Backend.RandomGenerator)
            return CostEstimate.Of(this, fold, Backend.TorchDevice(device));
    }

    // A named device is not checked here: a cluster's login node works out keys for GPUs that it does not have.
    internal override string Fingerprint(WindowSet windows, Device device) =>
        $"{Settings} {Input.Fingerprint} {(device == Device.Auto ? Backend.Resolve(device) : device)}"
        + $"{UserCode.Stamp(this)}{(this is Network || UserCode.Defines(GetType()) ? Probe(windows) : "")}";

    /// <summary>A new network that maps a batch from <see cref="Input"/> to one logit a class, or to a single logit for two classes.</summary>
    protected abstract Layer Build(int classes);

    /// <summary>Sets what does not come from gradient descent, such as pretrained weights or input statistics.</summary>
    protected virtual void Prepare(Layer network, TrainingTask task) { }

    private Tensor Sample(WindowSet windows) =>
        Input.Encode([.. windows.Spread(2).Select(w => w with { Length = Training.CropLength(w) })]);

    private void CheckShape(Layer network, TrainingTask task)
    {
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        var (inputs, classes) = (Sample(task.Train), task.Classes.Count);
        network.eval();
        try
        {
            var shape = network.call(inputs).shape;
            if (
                shape.Length != 2
                || shape[0] != inputs.shape[0]
                || shape[1] != classes && (shape[1], classes) != (1, 2)
            )
                throw new InputException(
                    $"{Name} must give [batch, {classes}] logits, but gives [{string.Join(", ", shape)}] for a batch of {inputs.shape[0]}."
                );
        }
        catch (System.Runtime.InteropServices.ExternalException error)
        {
            throw new InputException(
                $"{Name} cannot take an input of [{string.Join(", ", inputs.shape)}]; check the windows' length and rate. Torch says: {error.Message.Split('\n')[0]}",
                error
            );
        }
    }

    // A researcher's network may change in ways that its name does not show, so its behaviour goes into the checkpoint key.
    private string Probe(WindowSet windows)
    {
        using var scope = NewDisposeScope();
        using var network = Create(windows.Classes.Count, 0);
        CheckShape(network, new(windows, windows));
        network.train();
        var output = Backend
            .Seeded(0, () => network.call(Sample(windows)))
            .detach()
            .contiguous()
            .data<float>()
            .ToArray();
        return Digest.OfParts([
            Digest.Of(NetworkState.Capture(network)),
            .. output.Select(value => Invariant($"{value:G4}")),
        ]);
    }
}

/// <summary>A network of your own, from a function that builds it for a number of classes. It takes the waveform in millivolts by default.</summary>
public sealed class Network(string name, Func<int, Layer> build) : NetworkModel(Encoder.Waveform(), new())
{
    public override string Name => name;

    protected override Layer Build(int classes) => build(classes);
}
