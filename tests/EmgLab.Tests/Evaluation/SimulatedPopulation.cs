namespace EmgLab.Tests;

/// <summary>How people differ in how well a model does on them.</summary>
public enum SubjectEffect
{
    /// <summary>A bell curve.</summary>
    Symmetric,

    /// <summary>Most are alike, with a long tail of harder ones.</summary>
    Skewed,

    /// <summary>All are alike, but for one in eight who looks like another class throughout.</summary>
    RareFailure,
}

/// <summary>
/// An endless supply of subjects with a model's answers for them. A window's score for each class is noise, plus the
/// subject's own margin for the true class.
/// </summary>
internal sealed record SimulatedPopulation(int ClassCount, Level Level, double Margin, SubjectEffect Effect)
{
    /// <summary>How often each subject is tested, each time with fresh noise.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>The share of each class that a repeat tests, as under a repeated holdout.</summary>
    public double TestedShare { get; init; } = 1;

    public Diagnosis[] Classes => new[] { Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Als }[..ClassCount];

    public List<Prediction> Sample(int[] subjectsOfClass, Random random)
    {
        var rows = new List<Prediction>();
        for (var label = 0; label < ClassCount; label++)
        {
            var subjects = Enumerable.Range(0, subjectsOfClass[label]).Select(i => Draw(label, i, random)).ToArray();
            var tested = (int)Math.Round(TestedShare * subjects.Length);
            for (var repeat = 0; repeat < Repeats; repeat++)
            {
                foreach (var subject in subjects.Shuffled(random).Take(tested))
                {
                    rows.AddRange(Enumerable.Range(0, subject.Windows).Select(_ => Answer(subject, repeat, random)));
                }
            }
        }
        return rows;
    }

    private Subject Draw(int label, int number, Random random)
    {
        var margins = new double[ClassCount];
        var failure = Effect == SubjectEffect.RareFailure && random.Next(8) == 0;
        var looksLike = failure ? (label + random.Next(1, ClassCount)) % ClassCount : label;
        margins[looksLike] = Effect switch
        {
            SubjectEffect.Symmetric => Margin + random.Gaussian(),
            SubjectEffect.Skewed => Margin + 1.5 * (1 + Math.Log(1 - random.NextDouble())),
            _ => Margin,
        };
        var windows = Level == Level.Subject ? 1 : random.Next(3, 18);
        return new($"{label}-{number}", label, margins, windows);
    }

    private Prediction Answer(Subject subject, int repeat, Random random)
    {
        var p = Array.ConvertAll(subject.Margins, margin => Math.Exp(margin + random.Gaussian())).Normalised();
        var classes = Classes;
        return new(repeat, 0, subject.Name, subject.Name, 0, classes[subject.Label], classes[p.ArgMax()], p);
    }

    private sealed record Subject(string Name, int Label, double[] Margins, int Windows);
}
