using static TorchSharp.torch;

namespace EmgLab.Tests;

/// <summary>An edit to a researcher's code never meets a stale fold, and unedited code finds its folds again.</summary>
[Collection(TorchTests)]
public class OwnCodeCheckpointTests : Workspace
{
    private readonly Cohort cohort = Noise();
    private readonly WindowSet windows;

    public OwnCodeCheckpointTests() => windows = cohort.Windows(1);

    [Fact]
    public void Features_with_other_values_in_an_array()
    {
        double[] levels = [20, 60];
        var model = new FeatureModel(new ShareAbove(levels), new LogisticRegression());
        AssertNoticed(() => new(windows, model, Split.BySubject(2)), () => levels[1] = 90);
    }

    [Fact]
    public void Features_with_a_changed_property_joined_to_ours_under_a_network()
    {
        var own = new ShareAbove(20);
        var model = new FeatureNet(new TimeDomainFeatures().And(own)) { Training = new() { Epochs = 2 } };
        AssertNoticed(() => new(windows, model, Split.BySubject(2)), () => own.Levels = [50, 70]);
    }

    [Fact]
    public void Extracted_features_follow_a_changed_property()
    {
        Window[] ramp = [new(new("ramp", [1, 2, 3, 4], 100), 0, 4)];
        var features = new ShareAbove(0.5);
        Assert.Equal([1], features.Extract(ramp)[0]);
        features.Levels = [3.5];
        Assert.Equal([0.25], features.Extract(ramp)[0]);
    }

    [Fact]
    public void A_classifier_with_a_value_deep_in_a_list_inside_an_ensemble()
    {
        var classifier = new NearestMean();
        var model = new Ensemble("both", new FeatureModel(new TimeDomainFeatures(), classifier), Neighbours());
        AssertNoticed(() => new(windows, model, Split.BySubject(2)), () => classifier.Priors[0][2] = 3);
    }

    [Fact]
    public void A_classifier_that_reads_a_static_value()
    {
        var model = new FeatureModel(new TimeDomainFeatures(), new NearestMean());
        AssertNoticed(() => new(windows, model, Split.BySubject(2)), () => NearestMean.Sharpness += 1);
    }

    [Fact]
    public void A_step_with_a_captured_variable()
    {
        var ceiling = 50f;
        var step = ProcessingStep.Of("ceiling", (samples, _) => [.. samples.Select(v => Math.Min(v, ceiling))]);
        AssertNoticed(() => new(cohort.Apply(step).Windows(1), Neighbours(), Split.BySubject(2)), () => ceiling = 20);
    }

    [Fact]
    public void A_network_whose_edit_shows_in_no_output()
    {
        var frozen = false;
        nn.Module<Tensor, Tensor> Build(int classes)
        {
            var first = nn.Linear(200, 8);
            first.weight!.requires_grad = !frozen;
            return nn.Sequential(nn.Flatten(), first, nn.ReLU(), nn.Linear(8, classes));
        }
        var model = new Network("own", Build) { Training = new() { Epochs = 2 } };
        AssertNoticed(() => new(windows, model, Split.BySubject(2)), () => frozen = true);
    }

    [Fact]
    public void What_cannot_be_compared_is_not_cached_and_the_reason_is_given()
    {
        var model = new FeatureModel(new TimeDomainFeatures(), new NearestMean { Extra = new Random(1) });
        var listener = new Listener();
        var result = listener.While(() => new Experiment(windows, model, Split.BySubject(2)).Run(Cached));
        Assert.Matches("neither kept nor reused.*'nearest-mean'.*Extra is a Random", Assert.Single(listener.Heard));
        Assert.Empty(Directory.GetDirectories(Folder));
        using var trained = result.FirstModel();
        Assert.Equal(3, trained.Classes.Count);
    }

    private RunOptions Cached => Brief.OnCpu with { Checkpoints = Folder };

    private void AssertNoticed(Func<Experiment> experiment, Action edit)
    {
        var before = experiment().Run(Cached);
        var again = experiment().Run(Cached);
        // A fold that was trained again would have its own timing.
        Assert.Equal(before.Folds.Select(fold => fold.FitSeconds), again.Folds.Select(fold => fold.FitSeconds));

        edit();
        var after = Rows(experiment().Run(Cached));
        Assert.NotEqual(Rows(before), after);
        Assert.Equal(Rows(experiment().Run(Brief.OnCpu)), after);
    }
}
