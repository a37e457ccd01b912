namespace EmgLab;

/// <summary>What a <see cref="Classifier"/> has learnt from its training rows.</summary>
public abstract class FittedClassifier
{
    /// <summary>A subclass is built in two places: after learning, and by <see cref="Classifier.Load"/>.</summary>
    protected FittedClassifier() { }

    /// <summary>A score for each class; they sum to 1. May be called from several threads at once.</summary>
    public abstract double[] Predict(double[] row);

    /// <summary>Writes all that <see cref="Classifier.Load"/> needs, in any format. Leave the stream open.</summary>
    public abstract void Save(Stream state);
}
