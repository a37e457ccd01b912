using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>Multinomial logistic regression with an L2 penalty, as scikit-learn defines it.</summary>
/// <param name="c">The inverse strength of the penalty.</param>
/// <param name="standardise">Scale each feature to zero mean and unit deviation first.</param>
/// <param name="balanced">Weight classes inversely to their size.</param>
public sealed class LogisticRegression(double c = 1, bool standardise = false, bool balanced = false) : Classifier
{
    private readonly double c = c > 0 ? c : throw new InputException("A logistic regression's C must be positive.");

    public override string Name => "logistic";

    public override string Settings =>
        Invariant(
            $"logistic regression, C = {c}{(standardise ? ", standardised" : "")}{(balanced ? ", balanced classes" : "")}"
        );

    internal double C => c;

    internal bool Standardise => standardise;

    internal bool Balanced => balanced;

    public override FittedClassifier Load(Stream state) => Json.Read<Fitted>(state);

    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        var scaler = standardise ? Scaler.Standard(rows) : null;
        var x = scaler is null ? rows : Array.ConvertAll(rows, scaler.Apply);
        var width = x[0].Length + 1;
        var sizes = labels.CountBy(label => label).ToDictionary();
        var weights = Array.ConvertAll(labels, label =>
            balanced ? 1.0 / (sizes.Count * sizes[label]) : 1.0 / labels.Length
        );
        var penalty = 1 / (c * x.Length);
        return new Fitted(scaler, Lbfgs.Minimise(classes * width, (w, gradient) =>
            {
                double loss = 0;
                for (var i = 0; i < w.Length; i++)
                {
                    gradient[i] = i % width == width - 1 ? 0 : penalty * w[i];
                    loss += gradient[i] * w[i] / 2;
                }
                var p = new double[classes];
                for (var i = 0; i < x.Length; i++)
                {
                    Softmax(w, x[i], p);
                    loss -= weights[i] * Math.Log(Math.Max(p[labels[i]], 1e-300));
                    p[labels[i]]--;
                    for (var k = 0; k < classes; k++)
                    {
                        var own = gradient.AsSpan(k * width, width - 1);
                        TensorPrimitives.MultiplyAdd(x[i], weights[i] * p[k], own, own);
                        gradient[(k + 1) * width - 1] += weights[i] * p[k];
                    }
                }
                return loss;
            }));
    }

    private static void Softmax(double[] weights, double[] row, Span<double> p)
    {
        var width = row.Length + 1;
        for (var k = 0; k < p.Length; k++)
            p[k] =
                TensorPrimitives.Dot<double>(weights.AsSpan(k * width, row.Length), row) + weights[(k + 1) * width - 1];
        double top = TensorPrimitives.Max<double>(p),
            sum = 0;
        foreach (ref var value in p)
            sum += value = Math.Exp(value - top);
        foreach (ref var value in p)
            value /= sum;
    }

    private sealed class Fitted(Scaler? scaler, double[] weights) : JsonFittedClassifier
    {
        public Scaler? Scaler { get; } = scaler;

        /// <summary>For each class, its coefficients and then its intercept.</summary>
        public double[] Weights { get; } = weights;

        public override double[] Predict(double[] row)
        {
            var p = new double[Weights.Length / (row.Length + 1)];
            Softmax(Weights, Scaler?.Apply(row) ?? row, p);
            return p;
        }
    }
}
