using static System.Numerics.Tensors.TensorPrimitives;

namespace EmgLab;

/// <summary>
/// Limited-memory BFGS for smooth convex functions. It returns its best point where Math.NET's would throw.
/// </summary>
internal static class Lbfgs
{
    private const int Memory = 10;
    private const int MostIterations = 300;
    private const double FlatGradient = 1e-6;
    private const double ShortestStep = 1e-14;
    private const double LeastCurvature = 1e-30;

    // Armijo's rule: a step must give this share of the fall that the slope promises.
    private const double SufficientFall = 1e-4;

    /// <summary>Returns the value at <paramref name="x"/>, and writes the gradient there.</summary>
    public delegate double Objective(double[] x, double[] gradient);

    /// <summary>Starts from the origin.</summary>
    public static double[] Minimise(int size, Objective objective)
    {
        var current = Evaluate(objective, new double[size]);
        var history = new List<Move>();
        for (var iteration = 0; iteration < MostIterations && IsSteep(current); iteration++)
        {
            Feedback.StopIfAsked();
            var uphill = TimesInverseHessian(current.Gradient, history);
            var next = SearchLine(objective, current, uphill);
            if (next is null)
            {
                break;
            }
            Remember(history, current, next);
            current = next;
        }
        return current.X;
    }

    private static bool IsSteep(Point point) => Norm<double>(point.Gradient) > FlatGradient;

    private static Point Evaluate(Objective objective, double[] x)
    {
        var gradient = new double[x.Length];
        var value = objective(x, gradient);
        return new(x, value, gradient);
    }

    /// <summary>Halves the step until the value falls enough. Null if it never does.</summary>
    private static Point? SearchLine(Objective objective, Point start, double[] uphill)
    {
        var slope = Dot<double>(start.Gradient, uphill);
        for (var length = 1.0; length >= ShortestStep; length /= 2)
        {
            var x = new double[start.X.Length];
            MultiplyAdd<double>(uphill, -length, start.X, x);
            var tried = Evaluate(objective, x);
            if (tried.Value <= start.Value - SufficientFall * length * slope)
            {
                return tried;
            }
        }
        return null;
    }

    private static void Remember(List<Move> history, Point from, Point to)
    {
        var step = Difference(to.X, from.X);
        var gradientChange = Difference(to.Gradient, from.Gradient);
        var curvature = Dot<double>(step, gradientChange);
        if (curvature > LeastCurvature)
        {
            history.Add(new(step, gradientChange, curvature));
        }
        if (history.Count > Memory)
        {
            history.RemoveAt(0);
        }
    }

    // The two-loop recursion: back through the remembered moves, then forward again.
    private static double[] TimesInverseHessian(double[] gradient, List<Move> history)
    {
        double[] result = [.. gradient];
        var shares = new double[history.Count];
        for (var i = history.Count - 1; i >= 0; i--)
        {
            var move = history[i];
            shares[i] = Dot<double>(move.Step, result) / move.Curvature;
            MultiplyAdd<double>(move.GradientChange, -shares[i], result, result);
        }
        if (history.Count > 0)
        {
            var latest = history[^1];
            Multiply<double>(result, latest.Curvature / SumOfSquares<double>(latest.GradientChange), result);
        }
        for (var i = 0; i < history.Count; i++)
        {
            var move = history[i];
            var correction = shares[i] - Dot<double>(move.GradientChange, result) / move.Curvature;
            MultiplyAdd<double>(move.Step, correction, result, result);
        }
        return result;
    }

    private static double[] Difference(double[] first, double[] second)
    {
        var difference = new double[first.Length];
        Subtract<double>(first, second, difference);
        return difference;
    }

    private sealed record Point(double[] X, double Value, double[] Gradient);

    private sealed record Move(double[] Step, double[] GradientChange, double Curvature);
}
