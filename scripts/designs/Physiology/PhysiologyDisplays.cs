/// <summary>The tables and the chart of <see cref="PhysiologyComparison"/>. Everything is counted by recording.</summary>
internal sealed class PhysiologyDisplays(IReadOnlyList<ExperimentResult> results, Hospital mendeley, Hospital n2001)
{
    private const string Jackknife = "The 95 % intervals over subjects are the jackknife's.";
    private const string PairedT =
        "The 95 % intervals of differences are Student's for pairs, without correction for their number.";
    private const string Simulated =
        "The two simulations, 'pretrained' and 'combined' learnt from simulated recordings.";

    private static readonly string[] Gains = ["+half the gain", "+twice the gain"];

    private readonly Hospital[] hospitals = [mendeley, n2001];

    private (string Experiment, string Title)[] Tests =>
        [
            .. hospitals.Select(hospital => (hospital.Name, $"Within {hospital.Name}")),
            .. hospitals.Select(hospital => (PhysiologyComparison.Across(hospital), $"Across to {hospital.Name}")),
        ];

    private List<string> Designs => ModelsIn(n2001.Name);

    public IEnumerable<Display> All() =>
        [Accuracies(), Differences(), GainChanges(), FewSubjects(), Seeds(), Recalls(), Budgets(), Chart()];

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:F1}");

    private static Estimate Balanced(ExperimentResult result) => result.Score(Level.Recording).BalancedAccuracy;

    private static Estimate Difference(ExperimentResult first, ExperimentResult second) =>
        PairedTest.Of(first, second, Level.Recording).Difference;

    private ExperimentResult Result(string experiment, string model) =>
        results.Single(result => result.Experiment == experiment && result.Model == model);

    private List<string> ModelsIn(string experiment) =>
        [
            .. results
                .Where(result => result.Experiment == experiment && result.Reading == "")
                .Select(result => result.Model),
        ];

    private Table Accuracies() =>
        Table.Of(
            "accuracies",
            $"Balanced accuracy by recording on unseen subjects, in percent. Across hospitals it is the mean of three seeds, and optimistic. {Simulated} {Jackknife}",
            ["Design", .. Tests.Select(test => test.Title)],
            Designs.Select(
                object[] (design) =>
                    [design, .. Tests.Select(test => (object)Balanced(Result(test.Experiment, design)))]
            )
        );

    private Table Differences()
    {
        object FromPresent(string experiment, string design) =>
            Difference(Result(experiment, design), Result(experiment, Design.Present));
        return Table.Of(
            "differences",
            $"Each design less emglab, in points of each subject's share of recordings right. {PairedT}",
            ["Design", .. Tests.Select(test => test.Title)],
            Designs
                .Skip(1)
                .Select(object[] (design) => [design, .. Tests.Select(test => FromPresent(test.Experiment, design))])
        );
    }

    /// <summary>With the answer at the true gain in the place of the label, a wrong answer is one that changed.</summary>
    private List<Prediction> AgainstTrueGain(Hospital hospital, string design, string gain)
    {
        var plain = Result(hospital.Name, design).At(Level.Recording);
        var changed = Result(hospital.Name, design + gain).At(Level.Recording);
        return [.. plain.Zip(changed, (before, after) => after with { Label = before.Predicted })];
    }

    private Table GainChanges()
    {
        object Changed(Hospital hospital, string design, string gain)
        {
            var stay = Scores.Of(AgainstTrueGain(hospital, design, gain), hospital.Cohort.Classes).Accuracy;
            return new Estimate(1 - stay.Value, 1 - stay.High, 1 - stay.Low);
        }
        IEnumerable<double> OfEachSubject(string design) =>
            hospitals
                .SelectMany(hospital => Gains.SelectMany(gain => AgainstTrueGain(hospital, design, gain)))
                .GroupBy(answer => answer.Subject)
                .OrderBy(subject => subject.Key, StringComparer.Ordinal)
                .Select(subject => subject.Average(answer => answer.Label == answer.Predicted ? 0.0 : 1));
        object FromPresent(string design) =>
            design == Design.Present
                ? ""
                : Estimate.OfMean(
                    OfEachSubject(design).Zip(OfEachSubject(Design.Present), (own, present) => own - present)
                );

        var columns = hospitals.SelectMany(hospital => Gains.Select(gain => (Hospital: hospital, Gain: gain))).ToList();
        return Table.Of(
            "gain",
            "The share of recordings whose answer changes with the gain, in percent, with Korn and Graubard's 95 % interval. "
                + $"The last column is each subject's share less emglab's, over both gains and hospitals. {PairedT}",
            [
                "Design",
                .. columns.Select(column => $"{column.Hospital.Name}, {column.Gain.TrimStart('+')}"),
                "Less emglab",
            ],
            Designs.Select(
                object[] (design) =>
                    [
                        design,
                        .. columns.Select(column => Changed(column.Hospital, design, column.Gain)),
                        FromPresent(design),
                    ]
            )
        );
    }

    private Table FewSubjects()
    {
        object[] Row(Hospital hospital, string design)
        {
            var experiment = PhysiologyComparison.WithFewSubjects(hospital);
            var few = Result(experiment, design);
            var all = Result(hospital.Name, design);
            object fromPresent = design == Design.Present ? "" : Difference(few, Result(experiment, Design.Present));
            return
            [
                hospital.Name,
                design,
                Balanced(few),
                Balanced(all),
                Percent(Balanced(all).Value - Balanced(few).Value),
                fromPresent,
            ];
        }
        return Table.Of(
            "few-subjects",
            $"Balanced accuracy by recording after training on at most {PhysiologyComparison.LocalSubjects} subjects a class, and on all. "
                + $"The last column compares the two designs with few subjects, by each subject's share of recordings right. {Jackknife} {PairedT}",
            ["Data", "Design", "Few subjects", "All subjects", "Points lost", "Less emglab"],
            hospitals.SelectMany(hospital =>
                ModelsIn(PhysiologyComparison.WithFewSubjects(hospital)).Select(design => Row(hospital, design))
            )
        );
    }

    private Table Seeds()
    {
        object OfEachSeed(Hospital target, string design)
        {
            var result = Result(PhysiologyComparison.Across(target), design);
            var scores = result.Folds.Select(fold => Balanced(result.Where(answer => answer.Repeat == fold.Repeat)));
            return string.Join(", ", scores.Select(score => Percent(score.Value)));
        }
        return Table.Of(
            "seeds",
            "Balanced accuracy by recording at the other hospital, for each of the three seeds, in percent.",
            ["Design", .. hospitals.Select(target => $"To {target.Name}")],
            Designs.Select(object[] (design) => [design, .. hospitals.Select(target => OfEachSeed(target, design))])
        );
    }

    private Table Recalls()
    {
        IEnumerable<object> OfEachClass(Hospital target, string design)
        {
            var confusion = Result(PhysiologyComparison.Across(target), design).Confusion(Level.Recording);
            return confusion.Select((row, label) => Percent((double)row[label] / row.Sum()));
        }
        return Table.Of(
            "recalls",
            "The share of each class's recordings that is right at the other hospital, in percent, over the three seeds.",
            [
                "Design",
                .. hospitals.SelectMany(target => target.Cohort.Classes.Select(label => $"{target.Name}, {label}")),
            ],
            Designs.Select(
                object[] (design) => [design, .. hospitals.SelectMany(target => OfEachClass(target, design))]
            )
        );
    }

    private Table Budgets()
    {
        object[] Row(string longerDesign)
        {
            var design = longerDesign[..^Design.TwiceTheUpdates.Length];
            var usual = Result(mendeley.Name, design);
            var longer = Result(mendeley.Name, longerDesign);
            return [design, Balanced(usual), Balanced(longer), Difference(longer, usual)];
        }
        return Table.Of(
            "budgets",
            $"Balanced accuracy by recording within {mendeley.Name}, with each budget doubled. "
                + $"The difference is in points of each subject's share of recordings right. {Jackknife} {PairedT}",
            ["Design", "Usual budget", "Twice the updates", "Difference"],
            ModelsIn(mendeley.Name).Except(Designs).Select(Row)
        );
    }

    private Exhibit Chart()
    {
        const double Chance = 100.0 / 3;
        Panel Bars((string Experiment, string Title) test)
        {
            var scores = Designs.Select(design => Balanced(Result(test.Experiment, design)));
            Estimate[] inPercent =
            [
                .. scores.Select(score => new Estimate(100 * score.Value, 100 * score.Low, 100 * score.High)),
            ];
            double[] rows = [.. Designs.Select((_, row) => (double)row)];
            Series[] series =
            [
                new("unseen subjects", Mark.HorizontalBars, [.. inPercent.Select(score => score.Value)], rows)
                {
                    Intervals = inPercent,
                },
                new("chance", Mark.Line, [Chance, Chance], [-0.5, Designs.Count - 0.5]),
            ];
            return new(test.Title, "Balanced accuracy (%)", "", series) { YNames = Designs, XRange = [0, 100] };
        }
        var caption = $"Balanced accuracy by recording of each design. {Simulated} {Jackknife}";
        return new("designs", caption, [.. Tests.Select(Bars)], Columns: 2);
    }
}
