namespace EmgLab.Tests;

[Collection(TorchTests)]
public class RecipeTests
{
    private static readonly Cohort Simulated = Cohort.Simulate(7, 1, 1);

    [Theory, InlineData("tuncer"), InlineData("hassan"), InlineData("loubar"), InlineData("yoo"), InlineData("sengur")]
    public void At_full_scale_every_published_figure_has_both_experiments_and_nothing_is_reduced(string name)
    {
        var recipe = Catalog.Paper(name, Scale.Full);
        var plan = recipe.Plan(Simulated).Select(e => (e.Name, e.Model.Name, e.Split.Unit)).ToList();
        Assert.Single(recipe.Published, claim => claim.Headline);
        Assert.All(recipe.Published, claim =>
        {
            Assert.Contains((claim.Experiment, claim.Model.Split('+')[0], claim.Split), plan);
            Assert.Contains(
                (claim.UnseenExperiment ?? claim.Experiment, claim.Model.Split('+')[0], Level.Subject),
                plan
            );
        });
        Assert.DoesNotContain(recipe.Deviations, deviation => deviation.Kind == DeviationKind.Reduction);
        Assert.Contains(Catalog.Paper(name).Deviations, deviation => deviation.Kind == DeviationKind.Reduction);
    }

    [Theory, InlineData("sengur", 4), InlineData("yoo", 1)]
    public void At_reduced_scale_a_ResNet_is_trained_whole(string name, int experiments)
    {
        var plan = Catalog.Paper(name, Scale.Reduced).Plan(Simulated);
        Assert.Equal(experiments, plan.Count(e => e.Model.WithAllMembers.OfType<WholeResNet18>().Any()));
    }

    [Fact]
    public void A_full_run_first_prints_a_measured_estimate()
    {
        var listener = new Listener(line => line.Contains("fold 1"));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            listener.While(() => Catalog.Paper("hassan", Scale.Full).Run(Simulated))
        );
        var estimate = Assert.Single(listener.Heard, message => message.Contains("Time estimate"));
        Assert.Matches(@"6 trainings\. Time estimate, measured on this \w+: about \d", estimate);
        Assert.Contains("as early stopping decides", estimate);
        Assert.DoesNotContain("networks alone", estimate);
    }

    [Fact]
    public void An_estimate_says_when_it_leaves_models_out()
    {
        var listener = new Listener(line => line.Contains("fold 1"));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            listener.While(() => Catalog.Paper("tuncer", Scale.Full).Run(Simulated))
        );
        Assert.Contains(listener.Heard, message => message.Contains("That is for the networks alone."));
    }

    [Fact]
    public void Choices_pick_experiments_by_task_model_and_split_and_an_unknown_one_lists_them()
    {
        var recipe = Catalog.Paper("loubar");
        var chosen = recipe.Only("Stacked-LSTM", "normal-als, window").Plan(Simulated);
        Assert.Equal(
            ["normal-als dilated-cnn Window", "three-class stacked-lstm Window", "three-class stacked-lstm Subject"],
            chosen.Select(e => $"{e.Name} {e.Model.Name} {e.Split.Unit}")
        );
        Assert.Equal(8, recipe.Plan(Simulated).Count);
        Refused(() => recipe.Only("lstm").Plan(Simulated), "'lstm'", "three-class,stacked-lstm,window");
        Refused(() => recipe.BudgetOf("alsnet"), "alsnet", "dilated-cnn");
    }

    [Theory, InlineData("hassan"), InlineData("loubar"), InlineData("sengur")]
    public void Both_splits_of_a_comparison_get_the_same_budget(string name)
    {
        var comparisons = Catalog.Paper(name, Scale.Reduced).Plan(Simulated).GroupBy(e => (e.Name, e.Model.Name));
        static TrainingOptions Unbalanced(Experiment e) =>
            ((NetworkModel)e.Model).Training with
            {
                Balance = Balance.None,
            };
        Assert.All(comparisons, both => Assert.Single(both.Select(Unbalanced).Distinct()));
    }

    [Fact]
    public void A_budget_without_limits_changes_nothing_and_a_cap_on_epochs_spares_a_small_cohort()
    {
        var published = new AlsNet().Training;
        Assert.Equal(published, new Budget().Shorten(published));

        var budget = new Budget
        {
            Updates = 1000,
            MostEpochs = 5,
            BatchSize = 8,
        };
        Assert.Equal(1000, budget.Shorten(published).Updates);
        Assert.Equal(5 * 72 / 8, budget.Shorten(published, Noise().Windows(1)).Updates);
    }

    [Fact]
    public void Simulated_results_are_stamped_and_stand_beside_no_published_figure()
    {
        var result = Experiment.Run(Simulated.Windows(0.1), Neighbours(), Split.BySubject(2));
        var study = Catalog.Paper("tuncer").Summarise(Simulated, [result]);
        Assert.Empty(study.Published);
        Assert.All(Page.figuresOf(study), exhibit => Assert.StartsWith("Simulated data", exhibit.Stamp));
        Assert.All(Page.tablesOf(study), table => Assert.Contains("Simulated data", table.Caption));
    }

    [Fact]
    public void One_experiment_of_a_plan_carries_its_scale_into_its_figures()
    {
        var plan = new Audit([Catalog.Method("knn")]).Plan(Noise(rateHz: 4000, length: 4000));
        Assert.StartsWith("Quick scale", plan[0].Run().ConfusionMatrix().Stamp);
    }

    [Fact]
    public void Every_model_has_the_name_that_it_is_listed_under() =>
        Assert.All(Catalog.Methods(), method => Assert.Equal(method.Name, method.Model.Name));

    [Fact]
    public void Recorded_runs_are_real_share_no_subject_and_draw_no_trace()
    {
        var studies = Directory
            .GetFiles(Path.Combine(Checkout, "paper", "results"), "result.json", SearchOption.AllDirectories)
            .Select(path => Study.Load(Path.GetDirectoryName(path)!))
            .ToList();
        Assert.NotEmpty(studies);
        Assert.DoesNotContain(studies, study =>
            study.Simulated || study.Scale == Scale.Quick || study.Exhibits.Any(exhibit => exhibit.DrawsRecordings)
        );
        foreach (var result in studies.SelectMany(study => study.Results).Where(r => r.Split == Level.Subject))
        {
            var partsOfEachSubject = result.Assignments.GroupBy(a => (a.Repeat, a.Fold, a.Subject), a => a.Part);
            Assert.All(partsOfEachSubject, parts => Assert.Single(parts.Distinct()));
        }
    }
}
