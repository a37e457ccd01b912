using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Makes single updates to a network: forward pass, loss, backward pass and the optimiser's step.</summary>
internal sealed class Learner : IDisposable
{
    private const double SgdMomentum = 0.9;

    private readonly PlacedNetwork network;
    private readonly MixedPrecision? mixed;

    public Learner(PlacedNetwork network, int classes)
    {
        this.network = network;
        Optimiser = CreateOptimiser(network.Layers, network.Model.Training);
        if (network.Model.Training.MixedPrecision)
        {
            mixed = new(network.Layers, network.Model.Create(classes, seed: 0).to(network.Device));
        }
    }

    public OptimizerHelper Optimiser { get; }

    /// <summary>Returns the batch's summed loss and its number of right answers, on the device.</summary>
    public Tensor Update(Batch batch, double learningRate, Tensor? classWeights = null)
    {
        foreach (var group in Optimiser.ParamGroups)
        {
            group.LearningRate = learningRate;
        }
        var path = network.PathFor(Purpose.Training, batch.Inputs);
        using var accelerator = OneDnn.Use(path.OneDnn);
        Optimiser.zero_grad();
        var pass = mixed?.Forward(batch.Inputs) ?? TrainingPass.Of(network.Layers, batch.Inputs, path.Kernels);
        var logits = Predictor.AsClassLogits(pass.Output);
        var loss = nn.functional.cross_entropy(logits, batch.Labels, classWeights);
        loss.backward();
        pass.FinishBackward();
        Optimiser.step();
        var right = logits.argmax(1).eq(batch.Labels).sum().to(float32);
        return stack([loss.detach() * batch.Size, right]);
    }

    public void Dispose()
    {
        mixed?.Dispose();
        Optimiser.Dispose();
    }

    private static OptimizerHelper CreateOptimiser(Layer network, TrainingOptions options)
    {
        var parameters = network.parameters().Where(parameter => parameter.requires_grad);
        var rate = options.LearningRate;
        var decay = options.WeightDecay;
        return options.Optimiser switch
        {
            Networks.Optimiser.Adam => optim.Adam(parameters, rate, eps: options.Epsilon, weight_decay: decay),
            Networks.Optimiser.AdamW => optim.AdamW(parameters, rate, eps: options.Epsilon, weight_decay: decay),
            _ => optim.SGD(parameters, rate, momentum: SgdMomentum, weight_decay: decay),
        };
    }
}
