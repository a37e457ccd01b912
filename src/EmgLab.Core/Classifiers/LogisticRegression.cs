using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>Multinomial logistic regression with an L2 penalty, as scikit-learn defines it.</summary>
/// <param name="c">The inverse strength of the penalty. It must be positive.</param>
/// <param name="standardise">Scale each feature to zero mean and unit deviation first.</param>
/// <param name="balanced">Weight classes inversely to their size.</param>
public sealed class LogisticRegression(double c = 1, bool standardise = false, bool balanced = false) : Classifier
{
    /// <inheritdoc/>
    public override string Name => "logistic";

    /// <inheritdoc/>
    public override string Settings =>
        Invariant($"logistic regression, C = {C}")
        + (Standardise ? ", standardised" : "")
        + (Balanced ? ", balanced classes" : "");

    internal double C { get; } = c > 0 ? c : throw new InputException("A logistic regression's C must be positive.");

    internal bool Standardise { get; } = standardise;

    internal bool Balanced { get; } = balanced;

    /// <inheritdoc/>
    public override FittedClassifier Load(Stream state) => Json.Read<Fitted>(state);

    /// <inheritdoc/>
    protected override FittedClassifier Learn(double[][] rows, int[] labels, int classes)
    {
        var scaler = Standardise ? Scaler.Standard(rows) : null;
        var scaled = scaler is null ? rows : Array.ConvertAll(rows, scaler.Apply);
        var loss = new Loss(scaled, labels, RowShares(labels), classes, penalty: 1 / (C * rows.Length));
        var weightsOfAClass = rows[0].Length + 1;
        return new Fitted(scaler, Lbfgs.Minimise(classes * weightsOfAClass, loss.At));
    }

    /// <summary>How much each row counts in the loss. The shares sum to 1.</summary>
    private double[] RowShares(int[] labels)
    {
        var sizes = labels.CountBy(label => label).ToDictionary();
        return Array.ConvertAll(labels, label => Balanced ? 1.0 / (sizes.Count * sizes[label]) : 1.0 / labels.Length);
    }

    private static void Softmax(double[] weights, double[] row, Span<double> probabilities)
    {
        var width = row.Length + 1;
        for (var k = 0; k < probabilities.Length; k++)
        {
            var coefficients = weights.AsSpan(k * width, row.Length);
            var intercept = weights[k * width + row.Length];
            probabilities[k] = TensorPrimitives.Dot<double>(coefficients, row) + intercept;
        }

        // Taking off the largest keeps the exponentials from overflowing.
        var largest = TensorPrimitives.Max<double>(probabilities);
        var sum = 0.0;
        foreach (ref var value in probabilities)
        {
            value = Math.Exp(value - largest);
            sum += value;
        }
        foreach (ref var value in probabilities)
        {
            value /= sum;
        }
    }

    /// <summary>The mean cross-entropy, plus the penalty on every weight but the intercepts.</summary>
    private sealed class Loss(double[][] rows, int[] labels, double[] shares, int classes, double penalty)
    {
        private const double LeastProbability = 1e-300;

        public double At(double[] weights, double[] gradient)
        {
            var features = rows[0].Length;
            var width = features + 1;
            var loss = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                var isIntercept = i % width == features;
                gradient[i] = isIntercept ? 0 : penalty * weights[i];
                loss += gradient[i] * weights[i] / 2;
            }

            var probabilities = new double[classes];
            for (var i = 0; i < rows.Length; i++)
            {
                Softmax(weights, rows[i], probabilities);
                loss -= shares[i] * Math.Log(Math.Max(probabilities[labels[i]], LeastProbability));
                for (var k = 0; k < classes; k++)
                {
                    var truth = k == labels[i] ? 1 : 0;
                    var error = shares[i] * (probabilities[k] - truth);
                    var ofCoefficients = gradient.AsSpan(k * width, features);
                    TensorPrimitives.MultiplyAdd(rows[i], error, ofCoefficients, ofCoefficients);
                    gradient[k * width + features] += error;
                }
            }
            return loss;
        }
    }

    private sealed class Fitted(Scaler? scaler, double[] weights) : JsonFittedClassifier
    {
        public Scaler? Scaler { get; } = scaler;

        /// <summary>For each class, its coefficients and then its intercept.</summary>
        public double[] Weights { get; } = weights;

        public override double[] Predict(double[] row)
        {
            var probabilities = new double[Weights.Length / (row.Length + 1)];
            Softmax(Weights, Scaler?.Apply(row) ?? row, probabilities);
            return probabilities;
        }
    }
}
