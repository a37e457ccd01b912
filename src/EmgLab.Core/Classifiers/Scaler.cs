namespace EmgLab;

/// <summary>Shifts and scales each column by what the training rows showed. A constant column becomes 0.</summary>
internal sealed record Scaler(double[] Offset, double[] Factor)
{
    /// <summary>Takes the training rows to between 0 and 1.</summary>
    public static Scaler MinMax(double[][] rows) => From(rows, Enumerable.Min, column => column.Max() - column.Min());

    /// <summary>Gives the training rows zero mean and unit deviation.</summary>
    public static Scaler Standard(double[][] rows) => From(rows, Enumerable.Average, Deviation);

    public double[] Apply(double[] row)
    {
        var scaled = new double[Offset.Length];
        for (var i = 0; i < scaled.Length; i++)
        {
            scaled[i] = (row[i] - Offset[i]) * Factor[i];
        }
        return scaled;
    }

    private static Scaler From(double[][] rows, Func<double[], double> offsetOf, Func<double[], double> spreadOf)
    {
        var offsets = new double[rows[0].Length];
        var factors = new double[rows[0].Length];
        for (var i = 0; i < offsets.Length; i++)
        {
            var column = Array.ConvertAll(rows, row => row[i]);
            var spread = spreadOf(column);
            offsets[i] = offsetOf(column);
            factors[i] = spread > 0 ? 1 / spread : 0;
        }
        return new(offsets, factors);
    }

    private static double Deviation(double[] column)
    {
        // Rounding in the mean would give a constant column a tiny deviation, and so a huge factor.
        if (column.Min() == column.Max())
        {
            return 0;
        }
        var mean = column.Average();
        return Math.Sqrt(column.Average(value => (value - mean) * (value - mean)));
    }
}
