namespace EmgLab.Networks;

/// <summary>
/// Finds the fastest path that computes an architecture rightly on this processor, once for each shape of input.
/// </summary>
/// <param name="name">The network's, for the warning.</param>
/// <param name="create">Makes a copy for the check to use up, the same each time.</param>
internal sealed class PathChooser(string name, Func<Layer> create)
{
    private readonly Dictionary<string, ComputePath> chosen = [];
    private readonly Dictionary<string, PathCheck.Answers> exactAnswers = [];

    /// <summary>False once a copy has shown that no accelerator serves this architecture.</summary>
    private bool hasChoice = true;

    /// <summary>Leaves Torch's random generator as it found it.</summary>
    public ComputePath For(NetworkUse purpose, long[] shape)
    {
        // The number of threads decides how oneDNN divides its work.
        var key = $"{purpose} {string.Join('x', shape)} {get_num_threads()}";
        lock (Backend.RandomGenerator)
        {
            if (hasChoice && !chosen.ContainsKey(key))
            {
                using var state = random.get_rng_state();
                try
                {
                    chosen[key] = Choose(purpose, shape);
                }
                finally
                {
                    random.set_rng_state(state);
                }
            }
            return chosen.GetValueOrDefault(key, ComputePath.Plain);
        }
    }

    private static IEnumerable<ComputePath> FastestFirst(Layer network, NetworkUse purpose, long windows)
    {
        var oneDnn = OneDnn.Serves(network) && (purpose == NetworkUse.Inference || !OneDnn.CanCrashBackward(network));
        var hasKernels = purpose switch
        {
            NetworkUse.Training => TrainingPass.HasKernels(network, windows),
            NetworkUse.Inference => network is IFastInference { CanInferFast: true },
            _ => false,
        };
        // A ResNet leaves its strided convolutions to Torch.
        if (hasKernels && network is ResNetPart)
        {
            yield return new(Kernels: true, OneDnn: true);
        }
        if (hasKernels)
        {
            yield return new(Kernels: true, OneDnn: false);
        }
        if (oneDnn)
        {
            yield return new(Kernels: false, OneDnn: true);
        }
    }

    private ComputePath Choose(NetworkUse purpose, long[] shape)
    {
        using var scope = NewDisposeScope();
        using var network = create();
        hasChoice = OneDnn.Serves(network) || network is IFastInference;
        var candidates = FastestFirst(network, purpose, shape[0]).ToList();
        if (candidates.Count == 0)
        {
            return ComputePath.Plain;
        }
        var check = new PathCheck(network, purpose, shape, exactAnswers);
        var path = candidates.FirstOrDefault(check.Passes, ComputePath.Plain);
        if (path != candidates[0])
        {
            Feedback.WarnOnce(
                $"On this processor, {name} computed by {candidates[0]} does not agree with double precision. "
                    + "A slower path that does is used."
            );
        }
        return path;
    }
}
