namespace EmgLab;

/// <summary>Divides the logarithms of probabilities. Above 1 it makes a model less sure, and below 1 surer.</summary>
internal sealed record Temperature(double Value)
{
    private const double Lowest = 0.1;
    private const double Highest = 100;
    private const int Halvings = 40;

    // A probability of zero would stay zero at any temperature.
    private const double LeastProbability = 1e-6;

    /// <summary>The one of the lowest cross-entropy, in which every subject weighs the same.</summary>
    public static Temperature Fit(double[][] answers, IReadOnlyList<int> labels, IReadOnlyList<string> subjects)
    {
        var bySubject = Enumerable.Range(0, answers.Length).ToLookup(row => subjects[row]);

        // Laplace's rule of succession: four subjects who are all right do not earn certainty.
        var doubt = 1.0 / (bySubject.Count + 2);
        double Overconfidence(Temperature tried) =>
            bySubject.Sum(rows => rows.Average(row => tried.Overconfidence(answers[row], labels[row], doubt)));

        // The cross-entropy has one minimum, where its slope changes sign.
        var low = Lowest;
        var high = Highest;
        for (var step = 0; step < Halvings; step++)
        {
            var middle = Math.Sqrt(low * high);
            if (Overconfidence(new(middle)) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }
        return new(low);
    }

    public double[] Apply(double[] probabilities) =>
        Array.ConvertAll(probabilities, probability => Math.Exp(Logarithm(probability) / Value)).Normalised();

    public static double Logarithm(double probability) => Math.Log(Math.Max(probability, LeastProbability));

    /// <summary>The slope of one answer's cross-entropy against one over the temperature.</summary>
    private double Overconfidence(double[] answer, int label, double doubt)
    {
        var scaled = Apply(answer);
        var slope = 0.0;
        for (var c = 0; c < answer.Length; c++)
        {
            var target = c == label ? 1 - doubt : doubt / (answer.Length - 1);
            slope += (scaled[c] - target) * Logarithm(answer[c]);
        }
        return slope;
    }
}
