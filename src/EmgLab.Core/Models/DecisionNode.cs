namespace EmgLab;

/// <summary>A test or a leaf of a trained C4.5 tree, for reading or drawing its rules.</summary>
public sealed class DecisionNode
{
    private DecisionNode(TreeNode node, IReadOnlyList<string> featureNames)
    {
        Counts = [.. node.Counts];
        if (node is { Below: { } below, Above: { } above })
        {
            Feature = featureNames[node.Feature];
            Threshold = node.Threshold;
            Branches = [new(below, featureNames), new(above, featureNames)];
        }
    }

    /// <summary>The training windows that reached it, in the order of the model's classes.</summary>
    public IReadOnlyList<int> Counts { get; }

    /// <summary>The name of the feature that it tests; null for a leaf.</summary>
    public string? Feature { get; }

    /// <summary>In the feature's own unit.</summary>
    public double Threshold { get; }

    /// <summary>Where values at or below the threshold go, then where the rest go; empty for a leaf.</summary>
    public IReadOnlyList<DecisionNode> Branches { get; } = [];

    /// <summary>How many leaves lie under it; 1 for a leaf.</summary>
    public int Leaves => Branches.Count == 0 ? 1 : Branches.Sum(branch => branch.Leaves);

    /// <summary>The first test of a trained tree.</summary>
    /// <exception cref="InputException">The model is not a <see cref="C45"/> on features.</exception>
    public static DecisionNode RootOf(TrainedModel trained) =>
        trained is FeatureModel.Trained { Fitted: DecisionTree tree } model
            ? new(tree.Root, model.Features.Names)
            : throw new InputException("This needs a trained C4.5 model.");
}
