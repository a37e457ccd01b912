namespace EmgLab.Papers;

/// <summary>Models by name on one cohort, under identical folds. The first names the run.</summary>
/// <param name="folds">Null means five, or as many as the smallest class has units.</param>
internal sealed class Evaluation(IReadOnlyList<Method> methods, Level unit, int? folds, int repeats, Scale scale)
    : Recipe(scale)
{
    public override string Name => methods[0].Name;
    public override string Title => $"{string.Join(", ", methods)}, split by {unit.Lower()}";
    public override IEnumerable<Deviation> Deviations => Catalog.DeviationsOf(methods, Scale);

    /// <summary>The recordings that can be learnt from.</summary>
    public static Cohort Labelled(Cohort cohort)
    {
        var unlabelled = cohort.Where(r => r.Diagnosis is null);
        if (unlabelled.Count == cohort.Count)
            throw new InputException(
                "No recording has a diagnosis. Give them in a cohort sheet, or use folders named class/subject/."
            );
        if (unlabelled.Count > 0)
            Feedback.WarnOnce($"Left out for want of a diagnosis: {Some(unlabelled.Select(r => r.Id))}.");
        return cohort.Where(r => r.Diagnosis is not null);
    }

    public static int UsualFolds(Cohort cohort, Level unit) =>
        unit == Level.Window
            ? 5
            : Math.Clamp(
                cohort
                    .GroupBy(r => r.Diagnosis)
                    .Min(own => own.DistinctBy(r => unit == Level.Subject ? r.Person : r.Id).Count()),
                2,
                5
            );

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        if (unit != Level.Subject)
            Feedback.WarnOnce(
                $"A split by {unit.Lower()} tests on subjects that the model was trained on, so it overstates the accuracy on new patients. Report --split subject."
            );
        cohort = Labelled(cohort);
        var split = Split.By(unit, folds ?? UsualFolds(cohort, unit)).Repeated(repeats);
        return [.. methods.Select(method => new Experiment(method.Windows(cohort), method.Model, split))];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        using var trained = results[0].FirstModel();
        var compared = results.Where(r => r.Reading == "").ToList();
        return
        [
            .. compared.Count > 1 && unit == Level.Subject ? [PairedTest.Tabulate(compared)] : Array.Empty<Display>(),
            .. repeats > 1 ? [ByRepeat(compared)] : Array.Empty<Display>(),
            Occlusion.Figure(trained, results[0].FirstFold().Test),
        ];
    }

    private static Table ByRepeat(IEnumerable<ExperimentResult> results) =>
        Table.Of(
            "repeats",
            "Each repeat has its own folds and seeds. The mean over them is the result.",
            ["Model", "Repeat", "Windows right (%)", "Subjects right", "Subjects"],
            from result in results
            from own in result.Predictions.GroupBy(p => p.Repeat)
            let subjects = result.At(Level.Subject).Where(p => p.Repeat == own.Key).ToList()
            select new object[]
            {
                result.Model,
                own.Key,
                own.Average(p => p.Label == p.Predicted ? 100.0 : 0),
                subjects.Count(p => p.Label == p.Predicted),
                subjects.Count,
            }
        );
}
