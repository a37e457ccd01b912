using static System.Numerics.Tensors.TensorPrimitives;

namespace EmgLab;

/// <summary>Limited-memory BFGS for smooth convex functions. Unlike Math.NET's, it returns its best point where it would throw.</summary>
internal static class Lbfgs
{
    private const int Memory = 10,
        MostIterations = 300;

    /// <param name="objective">Returns the value at its first argument and writes the gradient into its second.</param>
    public static double[] Minimise(int size, Func<double[], double[], double> objective)
    {
        double[] x = new double[size],
            gradient = new double[size];
        var value = objective(x, gradient);
        var history = new List<(double[] Step, double[] Change, double Curvature)>();
        for (var iteration = 0; iteration < MostIterations && Norm<double>(gradient) > 1e-6; iteration++)
        {
            Feedback.StopIfAsked();
            var uphill = Scaled(gradient, history);
            double[] next = new double[size],
                nextGradient = new double[size];
            double nextValue,
                slope = Dot<double>(gradient, uphill);
            for (var length = 1.0; ; length /= 2)
            {
                if (length < 1e-14)
                    return x;
                MultiplyAdd<double>(uphill, -length, x, next);
                if ((nextValue = objective(next, nextGradient)) <= value - 1e-4 * length * slope)
                    break;
            }
            Subtract<double>(next, x, x);
            Subtract<double>(nextGradient, gradient, gradient);
            if (Dot<double>(x, gradient) is > 1e-30 and var curvature)
                history.Add((x, gradient, curvature));
            if (history.Count > Memory)
                history.RemoveAt(0);
            (x, gradient, value) = (next, nextGradient, nextValue);
        }
        return x;
    }

    // The two-loop product of the inverse Hessian estimate with the gradient.
    private static double[] Scaled(double[] gradient, List<(double[] Step, double[] Change, double Curvature)> history)
    {
        double[] q = [.. gradient],
            shares = new double[history.Count];
        for (var i = history.Count - 1; i >= 0; i--)
            MultiplyAdd<double>(
                history[i].Change,
                -(shares[i] = Dot<double>(history[i].Step, q) / history[i].Curvature),
                q,
                q
            );
        if (history.Count > 0)
            Multiply<double>(q, history[^1].Curvature / SumOfSquares<double>(history[^1].Change), q);
        for (var i = 0; i < history.Count; i++)
            MultiplyAdd<double>(
                history[i].Step,
                shares[i] - Dot<double>(history[i].Change, q) / history[i].Curvature,
                q,
                q
            );
        return q;
    }
}
