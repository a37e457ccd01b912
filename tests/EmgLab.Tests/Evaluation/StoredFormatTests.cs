namespace EmgLab.Tests;

/// <summary>Files that released versions wrote. A fixture is never rewritten: a new format version gets a new folder.</summary>
[Collection(TorchTests)]
public class StoredFormatTests : Workspace
{
    public StoredFormatTests()
    {
        foreach (var path in Directory.GetFiles(Fixture("stored-v1"), "*", SearchOption.AllDirectories))
            Write(Path.GetRelativePath(Fixture("stored-v1"), path), File.ReadAllBytes(path));
    }

    [Fact]
    public void A_result_opens_with_its_predictions_tables_and_figures()
    {
        var study = Study.Load(In("result"));
        using var json = System.Text.Json.JsonDocument.Parse(File.ReadAllText(In("result/result.json")));
        Assert.Equal(
            json.RootElement.GetProperty("metrics")[0]
                .GetProperty("scores")
                .GetProperty("accuracy")
                .GetProperty("value")
                .GetDouble(),
            study.Results[0].Score().Accuracy.Value
        );
        Assert.Equal(
            (72, "paired-tests", "occlusion"),
            (study.Results[0].Predictions.Count, study.Tables[0].Name, study.Exhibits[0].Name)
        );
    }

    [
        Theory,
        InlineData("emglab"),
        InlineData("lstm"),
        InlineData("svm"),
        InlineData("knn"),
        InlineData("c45"),
        InlineData("band-logistic")
    ]
    public void A_saved_model_gives_the_probabilities_that_it_gave(string name)
    {
        using var model = Catalog.Load(In($"{name}.model"), Device.Cpu);
        Close(
            File.ReadLines(In($"{name}.expected")).Select(Number),
            model.Predict(Noise(1, 1, seed: 1, rateHz: 4000, length: 4000)).SelectMany(v => v.Probabilities.Values),
            1e-3
        );
    }

    [Fact]
    public void Checkpoints_are_taken_up_where_they_stopped()
    {
        var listener = new Listener();
        var model = new FeatureLstm(new TimeDomainFeatures()) { Training = new() { Epochs = 4 } };
        var result = listener.While(() =>
            Experiment.Run(
                Noise().Windows(1),
                model,
                Split.BySubject(2),
                new() { Checkpoints = In("checkpoints"), Device = Device.Cpu }
            )
        );
        Assert.Equal(2, Directory.GetDirectories(In("checkpoints")).Length);
        Assert.Contains("fold 2 of 2: going on from epoch 2", Assert.Single(listener.Heard));
        Assert.Equal([4, 4], result.Folds.Select(fold => fold.History.Count));
    }

    [Fact]
    public void A_newer_version_and_a_damaged_model_are_refused_by_name()
    {
        Write(
            "result/result.json",
            File.ReadAllText(In("result/result.json")).Replace("\"formatVersion\": 1", "\"formatVersion\": 99")
        );
        Refused(() => Study.Load(In("result")), "result.json", "newer EmgLab");
        Refused(
            () => Catalog.Load(Write("cut.model", File.ReadAllBytes(In("svm.model"))[..500])),
            "cut.model",
            "damaged"
        );
    }
}
