namespace EmgLab.Tests;

public class ScoresTests
{
    [Fact]
    public void Metrics_equal_scikit_learn()
    {
        const int TrainingRows = 60;
        var classes = Noise().Classes;
        Prediction Row(double[] p, int i)
        {
            var label = classes[(int)Reference("labels")[TrainingRows + i]];
            return new(0, 0, $"s{i}", $"r{i}", 0, label, classes[p.ArgMax()], p);
        }

        var scores = Scores.Of([.. Reference("logistic").Chunk(3).Select(Row)], classes);
        var all = Array.ConvertAll(Enum.GetValues<Metric>(), metric => IntervalCoverage.Pick(scores, metric));
        Close(Reference("metrics"), all.Select(e => e.Value));
        Assert.All(all, e => Assert.True(e.Low < e.Value && e.Value < e.High));
        Assert.Equal(1 / 3.0, scores.MajorityBaseline, 1e-9);
    }

    [Fact]
    public void Auroc_is_the_share_of_pairs_in_the_right_order_with_ties_counting_half()
    {
        var population = new SimulatedPopulation(2, Level.Window, Margin: 1, SubjectEffect.Symmetric);
        for (var seed = 0; seed < 10; seed++)
        {
            // Coarser rounding gives more ties.
            var digits = seed % 4;
            Prediction Rounded(Prediction p) =>
                p with
                {
                    Probabilities = [.. p.Probabilities.Select(score => Math.Round(score, digits))],
                };
            var rows = population.Sample([5, 4], new Random(seed)).ConvertAll(Rounded);
            var scores = rows.ToLookup(p => p.Label, p => p.Probabilities[1]);
            var outcomes =
                from positive in scores[population.Classes[1]]
                from negative in scores[population.Classes[0]]
                select (1 + Math.Sign(positive - negative)) / 2.0;
            Assert.Equal(outcomes.Average(), Scores.Of(rows, population.Classes).Auroc.Value, 1e-12);
        }
    }
}
