using MathNet.Numerics.Distributions;

namespace EmgLab;

/// <summary>Quinlan's C4.5 (release 8) on numeric features, with the rules and defaults of Weka's J48.</summary>
public sealed class C45(double confidence = 0.25, int leafSize = 2) : Classifier
{
    private readonly double z =
        confidence is > 0 and <= 0.5 && leafSize >= 1
            ? Normal.InvCDF(0, 1, 1 - confidence)
            : throw new InputException("C4.5 needs a confidence above 0 and up to 0.5, and at least one case a leaf.");

    public override string Name => "c45";

    public override string Settings => Invariant($"C4.5, confidence {confidence}, at least {leafSize} cases a leaf");

    internal double Confidence => confidence;

    internal int LeafSize => leafSize;

    public override FittedClassifier Load(Stream state) => Json.Read<DecisionTree>(state);

    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        var data = new Cases(rows, labels, classes);
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        return new DecisionTree(Prune(Collapse(Grow(data, all)), data, all));
    }

    private sealed record Cases(double[][] Rows, int[] Labels, int Classes)
    {
        public int[] Count(int[] cases)
        {
            var counts = new int[Classes];
            foreach (var i in cases)
                counts[Labels[i]]++;
            return counts;
        }

        public (int[] Below, int[] Above) Divide(int[] cases, int feature, double threshold) =>
            (
                Array.FindAll(cases, i => Rows[i][feature] <= threshold),
                Array.FindAll(cases, i => Rows[i][feature] > threshold)
            );
    }

    private sealed record Cut(int Feature, double Middle, double Gain, double GainRatio);

    private TreeNode Grow(Cases data, int[] cases)
    {
        Feedback.StopIfAsked();
        var counts = data.Count(cases);
        if (cases.Length < 2 * leafSize || counts.Max() == cases.Length)
            return new(counts);
        var cuts = data.Rows[0].Select((_, feature) => BestCut(data, cases, counts, feature)).OfType<Cut>().ToList();
        if (cuts.Count == 0)
            return new(counts);
        var average = cuts.Average(cut => cut.Gain);
        var best = cuts.Where(cut => cut.Gain >= average - 1e-3).MaxBy(cut => cut.GainRatio)!;
        // C4.5 moves a threshold down to a value that occurs in the training data.
        var threshold = data.Rows.Select(row => row[best.Feature]).Where(value => value <= best.Middle).Max();
        var (below, above) = data.Divide(cases, best.Feature, threshold);
        return new(counts, best.Feature, threshold, Grow(data, below), Grow(data, above));
    }

    private Cut? BestCut(Cases data, int[] cases, int[] counts, int feature)
    {
        var n = cases.Length;
        var least = Math.Max(leafSize, Math.Min(25, 0.1 * n / data.Classes));
        var (values, labels) = (
            Array.ConvertAll(cases, i => data.Rows[i][feature]),
            Array.ConvertAll(cases, i => data.Labels[i])
        );
        Array.Sort(values, labels);
        int[] below = new int[data.Classes],
            above = [.. counts];
        var (whole, bestGain, bestAt, tried) = (Information(counts), 0.0, 0, 0);
        for (var at = 1; at < n; at++)
        {
            below[labels[at - 1]]++;
            above[labels[at - 1]]--;
            if (values[at - 1] + 1e-5 >= values[at] || Math.Min(at, n - at) < least - 1e-6)
                continue;
            tried++;
            var gain = (whole - Information(below) - Information(above)) / n;
            if (gain > bestGain + 1e-6)
                (bestGain, bestAt) = (gain, at);
        }
        var net = bestGain - Math.Log2(Math.Max(1, tried)) / n;
        if (net < 1e-6)
            return null;
        var middle = (values[bestAt - 1] + values[bestAt]) / 2;
        return new(
            feature,
            middle < values[bestAt] ? middle : values[bestAt - 1],
            net,
            net * n / Information([bestAt, n - bestAt])
        );
    }

    /// <summary>Entropy in bits times the number of cases.</summary>
    private static double Information(ReadOnlySpan<int> counts)
    {
        double total = 0,
            sum = 0;
        foreach (var count in counts)
            if (count > 0)
                (total, sum) = (total + count, sum + count * Math.Log2(count));
        return total * Math.Log2(total) - sum;
    }

    private static TreeNode Collapse(TreeNode node) =>
        node is { Below: { } below, Above: { } above }
        && node.Leaves().Sum(leaf => Errors(leaf.Counts)) < Errors(node.Counts)
            ? node with
            {
                Below = Collapse(below),
                Above = Collapse(above),
            }
            : new(node.Counts);

    // Bottom up, a subtree gives way to a leaf or to its own largest branch when that is estimated to do no worse.
    private TreeNode Prune(TreeNode node, Cases data, int[] cases)
    {
        var counts = data.Count(cases);
        if (node is not { Below: { } left, Above: { } right })
            return new(counts);
        var (below, above) = data.Divide(cases, node.Feature, node.Threshold);
        var pruned = node with { Counts = counts, Below = Prune(left, data, below), Above = Prune(right, data, above) };
        var largest = below.Length >= above.Length ? pruned.Below : pruned.Above;
        var (asLeaf, asTree, asBranch) = (
            Estimated(counts),
            Estimated(pruned, data, cases),
            Estimated(largest, data, cases)
        );
        if (asLeaf <= Math.Min(asTree, asBranch) + 0.1)
            return new(counts);
        return asBranch <= asTree + 0.1 ? Prune(largest, data, cases) : pruned;
    }

    private double Estimated(TreeNode node, Cases data, int[] cases)
    {
        if (node is not { Below: { } left, Above: { } right })
            return Estimated(data.Count(cases));
        var (below, above) = data.Divide(cases, node.Feature, node.Threshold);
        return Estimated(left, data, below) + Estimated(right, data, above);
    }

    /// <summary>The upper confidence limit on a leaf's number of errors.</summary>
    private double Estimated(int[] counts)
    {
        double n = counts.Sum(),
            errors = Errors(counts);
        if (n == 0)
            return 0;
        if (errors == 0)
            return n * (1 - Math.Pow(confidence, 1 / n));
        var rate = (errors + 0.5) / n;
        return n
            * (rate + z * z / (2 * n) + z * Math.Sqrt(rate * (1 - rate) / n + z * z / (4 * n * n)))
            / (1 + z * z / n);
    }

    private static int Errors(int[] counts) => counts.Sum() - counts.Max();
}

/// <summary>A leaf, or a test that sends rows at or below the threshold one way. <c>Counts</c> are training cases by class.</summary>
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

internal sealed class DecisionTree(TreeNode root) : JsonFittedClassifier
{
    public TreeNode Root { get; } = root;

    public override double[] Predict(double[] row)
    {
        var node = Root;
        while (
            node.Below is not null
            && (row[node.Feature] <= node.Threshold ? node.Below : node.Above!) is var next
            && next.Counts.Sum() > 0
        )
            node = next;
        return Array.ConvertAll(node.Counts, count => (double)count).Normalised();
    }
}
