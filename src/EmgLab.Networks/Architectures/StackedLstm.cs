namespace EmgLab.Networks;

/// <summary>Loubar and Toubal 2023: three LSTM layers on the raw window.</summary>
/// <param name="samplesPerStep">1 as published. More shortens the sequence, and the cost, by that factor.</param>
public sealed class StackedLstm(int units = 128, int samplesPerStep = 1)
    : NetworkModel(Encoder.Waveform(microvoltsPerUnit: 100), Published)
{
    internal static TrainingOptions Published { get; } =
        new()
        {
            Epochs = 60,
            Epsilon = 1e-7,
            ValidationShare = 0.2,
        };

    public override string Name => "stacked-lstm";

    protected override string Architecture => $"three LSTM layers of {units}, {samplesPerStep} samples a step";

    protected override Layer Build(int classes) =>
        nn.Sequential(
            Layers.Function(x => x.squeeze(1).unfold(1, samplesPerStep, samplesPerStep).contiguous()),
            new Recurrent(samplesPerStep, units, 3),
            Layers.GlorotDense(units, classes)
        );
}
