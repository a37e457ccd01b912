using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class TrainerTests : Workspace
{
    private static readonly WindowSet Unlearnable = Audit.ShuffleDiagnoses(Noise(6)).Windows(1);
    private static readonly TrainingOptions Overfitting = Brief.Options with { Epochs = 12, LearningRate = 0.01 };

    [Fact]
    public void One_seed_gives_the_same_predictions_also_across_a_stop_within_a_batch()
    {
        string[] Predictions(int seed, string? checkpoints = null)
        {
            var model = Brief.Cnn(Brief.Options with { FlipSigns = true, CropSeconds = 0.5 });
            var options = Brief.OnCpu with { Seed = seed, Checkpoints = checkpoints };
            return Rows(Experiment.Run(Noise().Windows(1), model, Split.BySubject(2), options));
        }
        Assert.Equal(Predictions(0), Predictions(0));
        Assert.NotEqual(Predictions(0), Predictions(1));

        var stopping = new Listener(line => line.Contains("fold 2 of 2: epoch 3"));
        Assert.ThrowsAny<OperationCanceledException>(() => stopping.While(() => Predictions(0, Folder)));
        Assert.Equal(0, stopping.LinesAfterStop);

        var resuming = new Listener();
        Assert.Equal(Predictions(0), resuming.While(() => Predictions(0, Folder)));
        Assert.Contains("going on from epoch 2", Assert.Single(resuming.BesidesTrainingFaults));
    }

    [Fact]
    public void Training_stops_early()
    {
        // Without batch norm and at so low a rate, the validation loss cannot move.
        var training = Brief.Options with { Epochs = 50, LearningRate = 1e-10, StopPatience = 3 };
        var model = new FeatureLstm(new TimeDomainFeatures()) { Training = training };
        Assert.InRange(Run(Noise().Windows(1), model).Folds[0].History.Count, 4, 20);
    }

    [Fact]
    public void The_rate_falls_on_a_plateau()
    {
        var history = Run(Unlearnable, Brief.Cnn(Overfitting)).Folds[0].History;
        Assert.Contains(history, epoch => epoch.LearningRate < 0.01);
        for (var i = 1; i < history.Count - 1 && history[i].LearningRate > 1e-8; i++)
        {
            var improved = history[i].ValidationLoss < history.Take(i).Min(epoch => epoch.ValidationLoss);
            Assert.Equal(improved ? 1 : 0.1, history[i + 1].LearningRate / history[i].LearningRate, 1e-9);
        }
    }

    [Fact]
    public void Picking_on_the_test_fold_flatters_and_leaves_the_honest_reading_alone()
    {
        var training = Overfitting with { PlateauPatience = null, Keep = Keep.HighestValidationAccuracy };
        var both = Run(Unlearnable, Brief.Cnn(training with { AlsoPickOnTestFold = true }));
        Assert.Equal(Rows(Run(Unlearnable, Brief.Cnn(training))), Rows(both));
        Assert.True(Assert.Single(both.OtherReadings).Score().Accuracy.Value > both.Score().Accuracy.Value);
    }

    [Fact]
    public void Live_tensors_do_not_grow_over_epochs()
    {
        var liveByEpoch = new Dictionary<string, long>();
        var listener = new Listener(line =>
        {
            if (line.Split("epoch ") is [_, var rest])
            {
                liveByEpoch.TryAdd(rest.Split(' ')[0], TorchSharp.DisposeScopeManager.Statistics.ThreadTotalLiveCount);
            }
            return false;
        });
        var model = Brief.Cnn(Brief.Options with { Epochs = 10 });
        var experiment = new Experiment(Noise().Windows(1), model, Split.Holdout(Level.Subject, 0.25));
        listener.While(() => experiment.Run(Brief.OnCpu with { Checkpoints = Folder }));
        Assert.Equal(liveByEpoch["3"], liveByEpoch["10"]);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_network_of_ones_own_learns_in_either_precision(bool mixed)
    {
        static nn.Module<Tensor, Tensor> Build(int classes) =>
            nn.Sequential(
                nn.Conv1d(1, 8, 3),
                nn.BatchNorm1d(8),
                nn.ReLU(),
                nn.AdaptiveAvgPool1d(1),
                nn.Flatten(),
                nn.Linear(8, classes)
            );
        var model = new Network("own", Build)
        {
            Input = Encoder.Waveform(100),
            Training = new()
            {
                Epochs = 25,
                BatchSize = 12,
                LearningRate = 0.03,
                MixedPrecision = mixed,
            },
        };
        var windows = Noise().Only(Diagnosis.Normal, Diagnosis.Als).Windows(1);
        Assert.InRange(Experiment.Run(windows, model, Split.ByWindow(2), Brief.OnCpu).Score().Accuracy.Value, 0.85, 1);
    }

    [Fact]
    public void A_network_of_the_wrong_shape_is_explained()
    {
        var fiveLogits = new Network("own", _ => nn.Sequential(nn.Flatten(), nn.Linear(200, 5)));
        Refused(() => Run(Noise().Windows(1), fiveLogits), "own must give [batch, 3]");
    }

    [SkippableTheory, InlineData("alsnet"), InlineData("nemgnet-b"), InlineData("stacked-lstm"), InlineData("emglab")]
    public void Cuda_agrees_with_the_CPU(string name)
    {
        Skip.If(Backend.Resolve(Device.Auto) != Device.Cuda, "There is no GPU, or this is the CPU build.");
        var method = Catalog.Method(name);
        var windows = method.Windows(Cohort.Simulate(2, 2, 2));
        using var onGpu = method.Model.Fit(new(windows, windows.With([]), Device: Device.Cuda));
        using var onCpu = method.Model.Load(new MemoryStream(onGpu.ToBytes()), windows.Classes, Device.Cpu);
        Close(onCpu.Predict(windows).SelectMany(p => p), onGpu.Predict(windows).SelectMany(p => p), 1e-2);
    }

    private static ExperimentResult Run(WindowSet windows, Model model) =>
        Experiment.Run(windows, model, Split.BySubject(2), Brief.OnCpu);
}
