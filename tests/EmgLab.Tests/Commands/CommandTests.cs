using System.Text.Json.Nodes;

namespace EmgLab.Tests;

public class CommandTests : Workspace
{
    [Fact]
    public void Inspect_prints_the_promised_fields_for_each_channel()
    {
        var rows = JsonNode.Parse(Run("inspect", Fixture("readers/wfdb-212.hea"), "--json"))!.AsArray();
        Assert.Equal(["emg0", "emg1"], rows.Select(row => (string)row!["channel"]!));
        Assert.Subset(
            rows[0]!.AsObject().Select(field => field.Key).ToHashSet(),
            new HashSet<string>
            {
                "name",
                "subject",
                "diagnosis",
                "muscle",
                "samplingRateHz",
                "samples",
                "invalidSamples",
                "rmsMicrovolts",
                "warnings",
            }
        );
        Assert.Equal(601, (int)rows[0]!["samples"]!);
    }

    [Theory]
    [
        InlineData("reproduce nobody", "Unknown paper"),
        InlineData("reproduce --scale huge", "quick|reduced|full"),
        InlineData("reproduce --data gone", "gone: no such")
    ]
    [
        InlineData("evaluate --model knn --folds 50", "Too few subjects"),
        InlineData("predict gone.model .", "gone.model"),
        InlineData("evaluate", "--model"),
        InlineData("notebooks run nothing", "no notebook")
    ]
    public void Bad_input_exits_with_2_and_its_cause_on_standard_error(string command, string cause)
    {
        var (exit, output, errors) = Try(command.Split(' '));
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(cause, errors);
    }

    [SkippableFact]
    public void Cuda_without_a_GPU_says_why()
    {
        Skip.If(Backend.Resolve(Device.Auto) == Device.Cuda, "There is a GPU.");
        var (exit, _, errors) = Try("reproduce", "hassan", "--device", "cuda");
        Assert.Equal(2, exit);
        Assert.Contains("CUDA was asked for, but", errors);
    }

    [Fact]
    public void Doctor_reports_each_part_with_a_fix() =>
        Assert.Matches(
            @"(?s)backend +libtorch.*device.*kernel.*browser +unusable.*fix: No browser.*data +none.*fix:",
            Run("doctor")
        );

    [Fact]
    public void Evaluate_warns_of_a_window_split_and_finishes_without_a_browser()
    {
        var run = Try(
            "evaluate",
            "--model",
            "knn",
            "--split",
            "window",
            "--data",
            Write("data", Noise(rateHz: 4000, length: 4000))
        );
        Succeeded(run);
        Assert.Contains("overstates", run.Errors);
        Assert.True(File.Exists(In("out/knn/figures/accuracy.html")) && File.Exists(In("out/knn/tables/metrics.tex")));
        Assert.DoesNotMatch("src=\"http", File.ReadAllText(In("out/knn/figures/accuracy.html")));
    }

    [Fact]
    public void Predict_warns_of_a_training_subject()
    {
        Run(
            "train",
            "--model",
            "svm",
            "--data",
            Write("data", Noise(2, 1, rateHz: 4000, length: 4000)),
            "--out",
            "my.model"
        );
        var known = Try("predict", "my.model", "data");
        Assert.Contains("als0 was among the training subjects", known.Errors);
        Assert.Contains("Probabilities by subject", Succeeded(known));
    }
}

[Collection(TorchTests)]
public class NewProcessTests : Workspace
{
    [Theory, InlineData("emglab"), InlineData("alsnet"), InlineData("c45")]
    public void A_saved_model_gives_the_same_probabilities_in_a_new_process(string name)
    {
        var (method, patients) = (Catalog.Method(name), Write("new", Noise(1, 1, seed: 1, rateHz: 8000, length: 8000)));
        using var model = SavedModel.Train(
            method.Windows(Noise(3, 1, rateHz: 4000, length: 4000)),
            method.Model,
            scale: Scale.Quick
        );
        model.Save(In("my.model"));
        var printed = JsonNode.Parse(Run("predict", "my.model", patients, "--json"))!.AsArray();
        Close(
            model.Predict(Cohort.Open(patients)).SelectMany(v => v.Probabilities.Values),
            printed.SelectMany(row => row!["probabilities"]!.AsObject().Select(p => (double)p.Value!))
        );
    }
}
