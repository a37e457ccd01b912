namespace EmgLab;

/// <summary>
/// A learner on rows of numbers. <c>FeatureModel</c> pairs one with features. For one of your own, override
/// <see cref="Name"/>, <see cref="Learn"/> and <see cref="Load"/>.
/// </summary>
public abstract class Classifier
{
    /// <summary>Settings belong in the subclass's constructor; whatever is learnt, in the fitted classifier.</summary>
    protected Classifier() { }

    /// <summary>A short name for tables and files, such as <c>knn</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The method and its settings in one line, as results record them. The name by default.</summary>
    public virtual string Settings => Name;

    /// <summary>Fits to labels from 0 to <paramref name="classes"/> - 1.</summary>
    /// <exception cref="InputException">The rows are ragged or not finite, or a label is out of range.</exception>
    public FittedClassifier Fit(double[][] rows, int[] labels, int classes)
    {
        var labelsFit = labels.Length == rows.Length && labels.All(label => label >= 0 && label < classes);
        if (rows.Length == 0 || classes < 2 || !labelsFit)
        {
            throw new InputException(
                "A classifier needs rows, one label for each, and at least two classes numbered from 0."
            );
        }
        if (rows.Any(row => row.Length != rows[0].Length || !row.All(double.IsFinite)))
        {
            throw new InputException("A classifier needs rows of equal length that hold finite numbers.");
        }
        return Learn(rows, labels, classes);
    }

    /// <summary>Reads back what <see cref="FittedClassifier.Save"/> wrote.</summary>
    public abstract FittedClassifier Load(Stream state);

    /// <summary>
    /// Fits to rows that <see cref="Fit"/> has checked. A class may have no row. The rows may be shared with other
    /// folds, so leave them unchanged.
    /// </summary>
    protected abstract FittedClassifier Learn(double[][] rows, int[] labels, int classes);
}
