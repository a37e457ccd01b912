using MathNet.Numerics.Distributions;

namespace EmgLab;

/// <summary>Cuts a C4.5 tree back by a pessimistic estimate of its errors on new cases.</summary>
internal sealed class TreePruner(TrainingCases data, double confidence)
{
    // The simpler tree is kept even when it is estimated to make this many more errors.
    private const double ErrorAllowance = 0.1;

    private readonly double z = Normal.InvCDF(0, 1, 1 - confidence);

    /// <summary>Replaces by a leaf each subtree that does not even lower the training errors.</summary>
    public static TreeNode Collapse(TreeNode node)
    {
        if (node is not { Below: { } below, Above: { } above })
        {
            return new(node.Counts);
        }
        var errorsOfLeaves = node.Leaves().Sum(leaf => Errors(leaf.Counts));
        if (errorsOfLeaves >= Errors(node.Counts))
        {
            return new(node.Counts);
        }
        return node with { Below = Collapse(below), Above = Collapse(above) };
    }

    /// <summary>Bottom up, a subtree gives way to a leaf or to its largest branch when that is no worse.</summary>
    public TreeNode Prune(TreeNode node, int[] cases)
    {
        var counts = data.CountByClass(cases);
        if (node is not { Below: { } below, Above: { } above })
        {
            return new(counts);
        }
        var divided = data.Divide(cases, node.Feature, node.Threshold);
        var pruned = node with
        {
            Counts = counts,
            Below = Prune(below, divided.Below),
            Above = Prune(above, divided.Above),
        };
        var largestBranch = divided.Below.Length >= divided.Above.Length ? pruned.Below : pruned.Above;

        var asLeaf = EstimatedErrors(counts);
        var asTree = EstimatedErrors(pruned, cases);
        var asBranch = EstimatedErrors(largestBranch, cases);
        if (asLeaf <= Math.Min(asTree, asBranch) + ErrorAllowance)
        {
            return new(counts);
        }
        return asBranch <= asTree + ErrorAllowance ? Prune(largestBranch, cases) : pruned;
    }

    private double EstimatedErrors(TreeNode node, int[] cases)
    {
        if (node is not { Below: { } below, Above: { } above })
        {
            return EstimatedErrors(data.CountByClass(cases));
        }
        var divided = data.Divide(cases, node.Feature, node.Threshold);
        return EstimatedErrors(below, divided.Below) + EstimatedErrors(above, divided.Above);
    }

    /// <summary>The upper confidence limit on a leaf's number of errors.</summary>
    private double EstimatedErrors(int[] counts)
    {
        double n = counts.Sum();
        double errors = Errors(counts);
        if (n == 0)
        {
            return 0;
        }
        if (errors == 0)
        {
            return n * (1 - Math.Pow(confidence, 1 / n));
        }

        // Wilson's limit, with half a case added for continuity.
        var rate = (errors + 0.5) / n;
        var centre = rate + z * z / (2 * n);
        var margin = z * Math.Sqrt(rate * (1 - rate) / n + z * z / (4 * n * n));
        return n * (centre + margin) / (1 + z * z / n);
    }

    private static int Errors(int[] counts) => counts.Sum() - counts.Max();
}
