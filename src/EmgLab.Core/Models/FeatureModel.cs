namespace EmgLab;

/// <summary>A classifier on the features of each window.</summary>
public sealed class FeatureModel(FeatureSet features, Classifier classifier, string? name = null) : Model
{
    public override string Name => name ?? classifier.Name;
    public override string Settings => $"{features.Description}; {classifier.Settings}";

    public override TrainedModel Fit(TrainingTask task) =>
        new Trained(
            features,
            classifier.Fit(features.Extract(task.Train), task.Train.Labels(task.Classes), task.Classes.Count),
            task.Classes
        );

    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device) =>
        new Trained(features, classifier.Load(state), classes);

    internal override string Fingerprint(WindowSet windows, Device device) =>
        features.Fingerprint + classifier.Settings;

    internal sealed class Trained(FeatureSet features, FittedClassifier fitted, IReadOnlyList<Diagnosis> classes)
        : TrainedModel(classes)
    {
        public FeatureSet Features => features;
        public FittedClassifier Fitted => fitted;

        public override double[][] Predict(WindowSet windows) => features.Extract(windows).MapParallel(fitted.Predict);

        public override void Save(Stream state) => fitted.Save(state);
    }
}
