namespace EmgLab.Tests;

public class CoverageTests
{
    [Fact]
    public void The_surest_recordings_are_answered_first_and_equals_together()
    {
        (double Confidence, int Right, int Wrong)[] groups = [(0.6, 10, 10), (0.99, 4, 0), (0.9, 14, 2)];
        var rows = new List<Prediction>();
        foreach (var (confidence, right, wrong) in groups)
        {
            foreach (
                var label in Enumerable.Repeat(Diagnosis.Normal, right).Concat(Enumerable.Repeat(Diagnosis.Als, wrong))
            )
            {
                rows.Add(new(0, 0, "s", $"r{rows.Count}", 0, label, Diagnosis.Normal, [confidence, 1 - confidence]));
            }
        }
        var result = new ExperimentResult(
            "task",
            "net",
            Level.Subject,
            [Diagnosis.Normal, Diagnosis.Als],
            rows,
            [],
            []
        );

        // The four surest are too few for a point of their own.
        var curve = new[] { result }.CoverageCurves().Panels[0].Series.Single();
        Close([50, 100], curve.X);
        Close([90, 70], curve.Y);
    }
}
