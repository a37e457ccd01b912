namespace EmgLab.Networks;

/// <summary>Runs a network over windows without training it.</summary>
internal static class Predictor
{
    private const long CpuBatchValues = 200_000,
        GpuBatchValues = 2_000_000;

    public static double[][] Probabilities(
        NetworkModel model,
        Layer network,
        IReadOnlyList<Window> windows,
        torch.Device device
    )
    {
        if (windows.Count == 0)
            return [];
        network.eval();
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        using var accelerated = OneDnn.WhereSafe(network);
        var forward = network is IFastInference fast && device.type == DeviceType.CPU ? fast.Compile() : network.call;
        var length = model.Training.CropLength(windows[0]);
        var crops = windows[0].Length / length;
        Window[] Crops(IEnumerable<Window> some) =>
            [
                .. some.SelectMany(w =>
                    Enumerable.Range(0, crops).Select(i => w with { Start = w.Start + i * length, Length = length })
                ),
            ];
        var size = (int)
            Math.Clamp(
                (device.type == DeviceType.CUDA ? GpuBatchValues : CpuBatchValues)
                    / model.Input.Encode(Crops([windows[0]])).numel(),
                4,
                1024
            );

        var rows = new List<double[]>(windows.Count);
        foreach (var batch in windows.Chunk(size))
        {
            Feedback.StopIfAsked();
            using var each = NewDisposeScope();
            var scores = AsClassLogits(forward(model.Input.Encode(Crops(batch)).to(device)))
                .to(float64)
                .softmax(1)
                .view(batch.Length, crops, -1)
                .mean([1])
                .cpu();
            rows.AddRange(scores.data<double>().ToArray().Chunk((int)scores.shape[1]));
        }
        return [.. rows];
    }

    /// <summary>A single sigmoid output is the same as two logits of which the first is zero.</summary>
    public static Tensor AsClassLogits(Tensor output) =>
        output.shape[1] == 1 ? cat([zeros_like(output), output], 1) : output;
}

/// <summary>A network that has a faster way to compute its evaluation-mode output on a CPU.</summary>
internal interface IFastInference
{
    /// <summary>Freezes the present weights. The tensors belong to the caller's dispose scope.</summary>
    Func<Tensor, Tensor> Compile();
}
