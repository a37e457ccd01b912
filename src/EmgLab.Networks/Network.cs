namespace EmgLab.Networks;

/// <summary>A network of your own. It takes the waveform in millivolts, as [batch, 1, samples], by default.</summary>
/// <param name="name">What results, charts and saved files call it.</param>
/// <param name="build">
/// Given the number of classes, makes new layers that end in one logit a class. It is called more than once.
/// </param>
public sealed class Network(string name, Func<int, Layer> build) : NetworkModel(Encoder.Waveform(), new())
{
    /// <inheritdoc/>
    public override string Name => name;

    /// <inheritdoc/>
    protected override Layer Build(int classes) => build(classes);
}
