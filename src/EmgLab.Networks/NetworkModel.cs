using System.Collections.Concurrent;

namespace EmgLab.Networks;

/// <summary>An architecture, the input it takes, and how it is trained.</summary>
public abstract class NetworkModel : Model, IFormatOneHistory
{
    private static readonly ConcurrentDictionary<(string Architecture, int Classes), PathChooser> Choosers = new();

    private Encoder input;
    private TrainingOptions training;

    /// <summary>Gives the defaults, which a caller may replace through the two properties.</summary>
    protected NetworkModel(Encoder input, TrainingOptions training)
    {
        this.input = input;
        this.training = training;
    }

    /// <summary>Turns windows into the tensor that the network takes.</summary>
    public Encoder Input
    {
        get => input;
        init => input = value;
    }

    /// <summary>For a paper's network, the paper's own settings by default.</summary>
    public TrainingOptions Training
    {
        get => training;
        init => training = value;
    }

    /// <inheritdoc/>
    public override string Settings => $"{Architecture}; {Input.Description}; {Training}";

    /// <inheritdoc/>
    public override double ValidationShare => Training.ValidationShare;

    internal override bool PeeksAtTest => Training.AlsoPickOnTestFold;

    internal override IEnumerable<UserDefinedPart> UserDefinedParts =>
        IsUserDefined
            ? Input.UserDefinedParts.Append(
                new($"the network {Quote(Name)}", windows => NetworkProbe.Stamp(this, windows))
            )
            : Input.UserDefinedParts;

    /// <summary>The architecture and its settings, in words; the name by default.</summary>
    protected virtual string Architecture => Name;

    /// <summary>Whether a researcher wrote the layers, so that their description may miss an edit.</summary>
    internal bool IsUserDefined => this is Network || UserCode.Wrote(this);

    /// <summary>How many numbers are trained, and how many are stored with batch-norm statistics.</summary>
    public (long Trainable, long State) Size(int classes)
    {
        using var network = Create(classes, seed: 0);
        var trainable = network.parameters().Where(values => values.requires_grad).Sum(values => values.numel());
        return (trainable, network.state_dict().Values.Sum(values => values.numel()));
    }

    /// <inheritdoc/>
    /// <exception cref="InputException">The options cannot work, or the network does not fit the windows.</exception>
    public override TrainedModel Fit(TrainingTask task)
    {
        Training.Check();
        var device = Backend.TorchDevice(task.Device);
        using var features = FeatureCache.BeginRun();
        lock (Backend.RandomGenerator)
        {
            var layers = CreateFor(task);
            try
            {
                var network = new NetworkOnDevice(this, layers.to(device), task.Classes.Count, device);
                return TrainedNetwork.After(network, task, Trainer.Train(network, task));
            }
            catch
            {
                layers.Dispose();
                throw;
            }
            finally
            {
                Allocator.Trim();
            }
        }
    }

    /// <inheritdoc/>
    /// <exception cref="InputException">The stored weights have other names or shapes.</exception>
    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device)
    {
        var network = Place(classes.Count, device);
        NetworkState.Restore(network.Layers, InputLimits.ReadAtMost(state, InputLimits.FileBytes));
        return new TrainedNetwork(network, classes, history: [], otherStates: []);
    }

    /// <summary>Untrained layers on the CPU.</summary>
    internal Layer Create(int classes, int seed) =>
        Backend.Seeded(Seeds.Derive(seed, "weights"), () => BuildDetached(classes));

    /// <summary>Layers on the CPU that fit the task's windows, and are ready to train.</summary>
    internal Layer CreateFor(TrainingTask task)
    {
        var layers = Create(task.Classes.Count, task.Seed);
        try
        {
            NetworkProbe.CheckShape(this, layers, task.Train);
            Prepare(layers, task);
            if (task.Start is { } start)
            {
                CopyWeights(start, layers, task);
            }
            return layers;
        }
        catch
        {
            layers.Dispose();
            throw;
        }
    }

    /// <summary>An untrained network on a device.</summary>
    internal NetworkOnDevice Place(int classes, Device wanted)
    {
        var device = Backend.TorchDevice(wanted);
        return new(this, Create(classes, seed: 0).to(device), classes, device);
    }

    /// <summary>Our architectures are checked once a process; a researcher's anew for each network built.</summary>
    internal PathChooser ChooserFor(int classes)
    {
        PathChooser New() => new(Name, () => Create(classes, seed: 0));
        if (UserDefinedParts.Any())
        {
            return New();
        }
        var architecture = NetworkDefinitions.OfLayers(this)!.Settings.ToJsonString();
        return Choosers.GetOrAdd((architecture, classes), _ => New());
    }

    /// <summary>Completes a model that was just built from its definition.</summary>
    internal NetworkModel With(Encoder storedInput, TrainingOptions storedTraining)
    {
        input = storedInput;
        training = storedTraining;
        return this;
    }

    internal override JsonDefinition Define() => NetworkDefinitions.Of(this, Architecture);

    internal override TrainingCost Estimate(TrainingTask task, WindowSet test)
    {
        lock (Backend.RandomGenerator)
        {
            return CostEstimate.Of(this, task, test);
        }
    }

    IEnumerable<Model> IFormatOneHistory.DesignsNamed(string name) => FormatOneModels.Named(name);

    string? IFormatOneHistory.KnownFault(int classes, Device device) =>
        FormatOneLstms.FaultOf(this, classes, Named(device));

    internal override string Fingerprint(WindowSet windows, Device device)
    {
        var outputs = IsUserDefined ? NetworkProbe.FirstOutputs(this, windows) : "";
        return $"{Settings} {Input.Fingerprint} {Named(device)}{UserCode.Mark(this)}{outputs}";
    }

    /// <summary>
    /// A new network that maps a batch from <see cref="Input"/> to one logit a class, or to a single logit for two.
    /// </summary>
    protected abstract Layer Build(int classes);

    /// <summary>Sets what does not come from gradient descent, such as pretrained weights or statistics.</summary>
    protected virtual void Prepare(Layer network, TrainingTask task) { }

    private void CopyWeights(TrainedModel start, Layer layers, TrainingTask task)
    {
        if (!start.Classes.SequenceEqual(task.Classes))
        {
            throw new InputException(
                $"{Name} is to learn {string.Join(", ", task.Classes)}, "
                    + $"so it cannot start from a model of {string.Join(", ", start.Classes)}."
            );
        }
        NetworkState.Restore(layers, NetworkState.Capture(TrainedNetwork.In(start).Network));
    }

    // A named device is not checked here: a cluster's login node works out keys for GPUs that it does not have.
    private static Device Named(Device device) => device == Device.Auto ? Backend.Resolve(device) : device;

    // Keeps the weights alive whatever scope the caller is in, and frees what building left over.
    private Layer BuildDetached(int classes)
    {
        using var scope = NewDisposeScope();
        var network = Build(classes);
        foreach (var values in network.parameters().Concat(network.buffers()))
        {
            values.DetachFromDisposeScope();
        }
        return network;
    }
}
