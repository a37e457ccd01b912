namespace EmgLab;

/// <summary>The rows that a tree learns from. A node's cases are indices into them.</summary>
internal sealed record TrainingCases(double[][] Rows, int[] Labels, int Classes)
{
    public int[] CountByClass(int[] cases)
    {
        var counts = new int[Classes];
        foreach (var i in cases)
        {
            counts[Labels[i]]++;
        }
        return counts;
    }

    public (int[] Below, int[] Above) Divide(int[] cases, int feature, double threshold)
    {
        var below = Array.FindAll(cases, i => Rows[i][feature] <= threshold);
        var above = Array.FindAll(cases, i => Rows[i][feature] > threshold);
        return (below, above);
    }
}
