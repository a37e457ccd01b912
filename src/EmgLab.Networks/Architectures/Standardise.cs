namespace EmgLab.Networks;

/// <summary>Scales each feature by the training set's mean and deviation, which are stored with the weights.</summary>
internal sealed class Standardise : Layer
{
    public Standardise(int features)
        : base(nameof(Standardise))
    {
        register_buffer("offset", zeros(features));
        register_buffer("factor", ones(features));
    }

    private Tensor Offset => get_buffer("offset")!;

    private Tensor Factor => get_buffer("factor")!;

    /// <summary>Sets the network's one such layer from the rows that will reach it.</summary>
    public static void Fit(Layer network, double[][] rows)
    {
        using var scope = NewDisposeScope();
        var layer = network.modules().OfType<Standardise>().Single();
        var scaler = Scaler.Standard(rows);
        layer.Offset.copy_(tensor(scaler.Offset));
        layer.Factor.copy_(tensor(scaler.Factor));
    }

    public override Tensor forward(Tensor input) => (input - Offset) * Factor;
}
