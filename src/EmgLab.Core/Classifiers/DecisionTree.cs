namespace EmgLab;

/// <summary>A leaf, or a test that sends rows at or below the threshold one way and the rest the other.</summary>
/// <param name="Counts">The training cases that reached it, by class.</param>
internal sealed record TreeNode(
    int[] Counts,
    int Feature = -1,
    double Threshold = 0,
    TreeNode? Below = null,
    TreeNode? Above = null
)
{
    public IEnumerable<TreeNode> Leaves() =>
        Below is null || Above is null ? [this] : Below.Leaves().Concat(Above.Leaves());
}

/// <summary>Answers with the class shares of the leaf that a row reaches.</summary>
internal sealed class DecisionTree(TreeNode root) : JsonFittedClassifier
{
    public TreeNode Root { get; } = root;

    public override double[] Predict(double[] row)
    {
        var node = Root;
        while (node is { Below: { } below, Above: { } above })
        {
            var next = row[node.Feature] <= node.Threshold ? below : above;
            if (next.Counts.Sum() == 0)
            {
                break; // No training case went there, so the parent answers.
            }
            node = next;
        }
        return Array.ConvertAll(node.Counts, count => (double)count).Normalised();
    }
}
