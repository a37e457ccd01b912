using System.Runtime.InteropServices;

namespace EmgLab.Networks;

/// <summary>Tries an untrained network on sample windows: to see that it fits them, and to notice an edit.</summary>
internal static class NetworkProbe
{
    private const int FewWindows = 2;
    private const int StampWindows = 14;

    public static void CheckShape(NetworkModel model, Layer network, WindowSet windows)
    {
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        var inputs = Encode(model, windows.Spread(FewWindows));
        var batch = inputs.shape[0];
        var classes = windows.Classes.Count;
        var shape = OutputShape(model, network, inputs);
        var isOneLogit = classes == 2 && shape.SequenceEqual([batch, 1]);
        if (!isOneLogit && !shape.SequenceEqual([batch, classes]))
        {
            throw new InputException(
                $"{model.Name} must give [batch, {classes}] logits, "
                    + $"but gives [{string.Join(", ", shape)}] for a batch of {batch}."
            );
        }
    }

    /// <summary>A digest of the starting weights and two outputs. It is in format 1's keys, so it must stay.</summary>
    public static string FirstOutputs(NetworkModel model, WindowSet windows)
    {
        using var generator = Backend.RandomGenerator.EnterScope();
        using var plain = OneDnn.Use(enabled: false);
        using var scope = NewDisposeScope();
        using var network = model.Create(windows.Classes.Count, seed: 0);
        CheckShape(model, network, windows);
        network.train();
        var output = Backend.Seeded(0, () => network.call(Encode(model, windows.Spread(FewWindows))));
        var rounded = Values(output).Select(value => Invariant($"{value:G4}"));
        return Digest.OfParts([Digest.Of(NetworkState.Capture(network)), .. rounded]);
    }

    /// <summary>A digest of what training would meet: the outputs in both modes, and every gradient.</summary>
    public static string Stamp(NetworkModel model, WindowSet windows)
    {
        using var generator = Backend.RandomGenerator.EnterScope();
        using var plain = OneDnn.Use(enabled: false);
        using var scope = NewDisposeScope();
        using var network = model.CreateFor(new(windows, windows.With([])));
        // The extremes show a clip or a threshold that typical windows never reach.
        var bySize = windows.OrderBy(window => window.Recording.RmsMicrovolts).ToList();
        var inputs = Encode(model, [.. windows.Spread(StampWindows), bySize[0], bySize[^1]]);

        network.train();
        var inTraining = Backend.Seeded(0, () => network.call(inputs));
        inTraining.square().sum().backward();
        network.eval();
        var inEvaluation = Backend.Seeded(0, () => network.call(inputs));

        Tensor?[] observed = [inTraining, inEvaluation, .. network.parameters().Select(parameter => parameter.grad)];
        var digests = observed.Select(values => values is null ? "frozen" : Digest.Of(Values(values)));
        return Digest.OfParts([Digest.Of(NetworkState.Capture(network)), .. digests]);
    }

    private static long[] OutputShape(NetworkModel model, Layer network, Tensor inputs)
    {
        network.eval();
        try
        {
            return network.call(inputs).shape;
        }
        catch (ExternalException error)
        {
            throw new InputException(
                $"{model.Name} cannot take an input of [{string.Join(", ", inputs.shape)}]; "
                    + $"check the windows' length and rate. Torch says: {error.Message.Split('\n')[0]}",
                error
            );
        }
    }

    private static Tensor Encode(NetworkModel model, IEnumerable<Window> windows) =>
        model.Input.Encode([.. windows.Select(window => window with { Length = model.Training.CropLength(window) })]);

    private static float[] Values(Tensor values) => values.detach().contiguous().data<float>().ToArray();
}
