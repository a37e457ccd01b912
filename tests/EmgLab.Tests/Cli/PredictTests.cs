using System.Text.Json.Nodes;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class PredictTests : Workspace
{
    [Fact]
    public void It_warns_of_a_training_subject()
    {
        var data = Write("data", Noise(subjectsPerClass: 2, recordings: 1, rateHz: 4000, length: 4000));
        Run("train", "--model", "svm", "--data", data, "--out", "my.model");
        var known = Try("predict", "my.model", "data");
        Assert.Contains("als0 was among the training subjects", known.Errors);
        Assert.Contains("Probabilities by subject", Succeeded(known));
    }

    [Theory, InlineData("emglab"), InlineData("alsnet"), InlineData("c45")]
    public void A_saved_model_gives_the_same_probabilities_in_a_new_process(string name)
    {
        var method = Catalog.Method(name);
        var known = Noise(subjectsPerClass: 3, recordings: 1, rateHz: 4000, length: 4000);
        var patients = Write("new", Noise(subjectsPerClass: 1, recordings: 1, seed: 1, rateHz: 8000, length: 8000));
        using var model = SavedModel.Train(method.Windows(known), method.Model, scale: Scale.Quick);
        model.Save(In("my.model"));

        var here = model.Predict(Cohort.Open(patients)).SelectMany(verdict => verdict.Probabilities.Values);
        var rows = JsonNode.Parse(Run("predict", "my.model", patients, "--json"))!.AsArray();
        var printed = rows.SelectMany(row => row!["probabilities"]!.AsObject());
        Close(here, printed.Select(probability => (double)probability.Value!));
    }
}
