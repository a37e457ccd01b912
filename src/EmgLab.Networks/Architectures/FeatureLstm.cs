namespace EmgLab.Networks;

/// <summary>Tuncer and Bolat 2023: an LSTM of eight units that takes the standardised features as a single step.</summary>
public sealed class FeatureLstm(FeatureSet features)
    : NetworkModel(Encoder.Features(features), new() { Epochs = 50, BatchSize = 50 })
{
    public override string Name => "lstm";

    protected override string Architecture => "LSTM of 8 units, dropout 0.2";

    protected override Layer Build(int classes) =>
        nn.Sequential(
            new Standardise(features.Names.Count),
            Layers.Function(x => x.unsqueeze(1)),
            new Recurrent(features.Names.Count, 8, 1),
            nn.Dropout(0.2),
            Layers.GlorotDense(8, classes)
        );

    protected override void Prepare(Layer network, TrainingTask task) =>
        Standardise.Fit(network, features.Extract(task.Train));
}
