namespace EmgLab.Papers;

/// <summary>Lays a tree out: its tips one unit apart, each test midway above its two branches.</summary>
internal sealed class TreeDrawing(IReadOnlyList<Diagnosis> classes, int depth)
{
    private readonly List<Label> boxes = [];
    private readonly List<double> edgesX = [];
    private readonly List<double> edgesY = [];
    private int tips;

    public static Panel Of(DecisionNode root, IReadOnlyList<Diagnosis> classes, int depth) =>
        new TreeDrawing(classes, depth).Draw(root);

    private Panel Draw(DecisionNode root)
    {
        Place(root, level: 0);
        return new("", XLabel: null, YLabel: null, [new("", Mark.Guide, edgesX, edgesY)])
        {
            Labels = boxes,
            XRange = [-0.6, tips - 0.4],
            YRange = [boxes.Min(box => box.Y) - 0.5, 0.3],
        };
    }

    /// <summary>Returns the node's horizontal position.</summary>
    private double Place(DecisionNode node, int level)
    {
        if (node.Branches is not [var below, var above] || level == depth)
        {
            boxes.Add(new(tips, -level, Summary(node), Boxed: true));
            tips++;
            return tips - 1;
        }
        var left = Place(below, level + 1);
        var right = Place(above, level + 1);
        var middle = (left + right) / 2;
        edgesX.AddRange([left, middle, right, double.NaN]);
        edgesY.AddRange([-level - 1, -level, -level - 1, double.NaN]);
        boxes.Add(new(middle, -level, Invariant($"{node.Feature} ≤ {node.Threshold:G4}"), Boxed: true));
        return middle;
    }

    private string Summary(DecisionNode node)
    {
        var majority = classes[node.Counts.IndexOfLargest()];
        var text = $"{majority.Title}\n{node.Counts.Max()} of {node.Counts.Sum()}";
        return node.Leaves > 1 ? $"{text}\n{node.Leaves} leaves" : text;
    }
}
