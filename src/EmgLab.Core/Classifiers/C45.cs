namespace EmgLab;

/// <summary>Quinlan's C4.5 (release 8) on numeric features, with the rules and defaults of Weka's J48.</summary>
public sealed class C45 : Classifier
{
    /// <summary>A decision tree that is grown in full and then pruned.</summary>
    /// <param name="confidence">Above 0 and up to 0.5. Smaller values prune more.</param>
    /// <param name="leafSize">The fewest training cases on either side of a test.</param>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public C45(double confidence = 0.25, int leafSize = 2)
    {
        if (confidence is not (> 0 and <= 0.5) || leafSize < 1)
        {
            throw new InputException("C4.5 needs a confidence above 0 and up to 0.5, and at least one case a leaf.");
        }
        Confidence = confidence;
        LeafSize = leafSize;
    }

    /// <inheritdoc/>
    public override string Name => "c45";

    /// <inheritdoc/>
    public override string Settings => Invariant($"C4.5, confidence {Confidence}, at least {LeafSize} cases a leaf");

    internal double Confidence { get; }

    internal int LeafSize { get; }

    /// <inheritdoc/>
    public override FittedClassifier Load(Stream state) => Json.Read<DecisionTree>(state);

    /// <inheritdoc/>
    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        var data = new TrainingCases(rows, labels, classes);
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        var grown = new TreeGrower(data, LeafSize).Grow(all);
        var pruned = new TreePruner(data, Confidence).Prune(TreePruner.Collapse(grown), all);
        return new DecisionTree(pruned);
    }
}
