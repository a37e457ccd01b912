namespace EmgLab;

/// <summary>Shifts and scales each column by what the training rows showed. A constant column becomes 0.</summary>
internal sealed record Scaler(double[] Offset, double[] Factor)
{
    public static Scaler MinMax(double[][] rows) => From(rows, column => (column.Min(), column.Max() - column.Min()));

    public static Scaler Standard(double[][] rows) => From(rows, column =>
        {
            var mean = column.Average();
            return (
                mean,
                column.Min() == column.Max() ? 0 : Math.Sqrt(column.Average(value => (value - mean) * (value - mean)))
            );
        });

    public double[] Apply(double[] row)
    {
        var scaled = new double[Offset.Length];
        for (var i = 0; i < scaled.Length; i++)
            scaled[i] = (row[i] - Offset[i]) * Factor[i];
        return scaled;
    }

    private static Scaler From(double[][] rows, Func<double[], (double Offset, double Range)> measure)
    {
        var columns = rows[0].Select((_, i) => measure(Array.ConvertAll(rows, row => row[i]))).ToArray();
        return new([.. columns.Select(c => c.Offset)], [.. columns.Select(c => c.Range > 0 ? 1 / c.Range : 0)]);
    }
}
