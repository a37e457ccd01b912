namespace EmgLab;

/// <summary>A learner on rows of numbers. <see cref="FeatureModel"/> pairs one with features.</summary>
public abstract class Classifier
{
    private protected Classifier() { }

    public abstract string Name { get; }

    internal abstract string Settings { get; }

    /// <summary>Fits to labels from 0 to <paramref name="classes"/> - 1.</summary>
    public FittedClassifier Fit(double[][] rows, int[] labels, int classes)
    {
        if (
            rows.Length == 0
            || rows.Length != labels.Length
            || classes < 2
            || labels.Any(label => label < 0 || label >= classes)
        )
            throw new InputException(
                "A classifier needs rows, one label for each, and at least two classes numbered from 0."
            );
        if (rows.Any(row => row.Length != rows[0].Length || !row.All(double.IsFinite)))
            throw new InputException("A classifier needs rows of equal length that hold finite numbers.");
        return Learn(rows, labels, classes);
    }

    internal abstract FittedClassifier Load(Stream state);

    private protected abstract FittedClassifier Learn(double[][] rows, int[] labels, int classes);
}

public abstract class FittedClassifier
{
    private protected FittedClassifier() { }

    /// <summary>A score for each class; they sum to 1.</summary>
    public abstract double[] Predict(double[] row);

    internal void Save(Stream state) => System.Text.Json.JsonSerializer.Serialize(state, this, GetType(), Json.Compact);
}
