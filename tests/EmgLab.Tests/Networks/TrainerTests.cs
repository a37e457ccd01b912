using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class TrainerTests : Workspace
{
    private static readonly TrainingOptions Short = new()
    {
        Epochs = 4,
        BatchSize = 8,
        ValidationShare = 0.3,
        Keep = Keep.LowestValidationLoss,
        PlateauPatience = 1,
    };
    private static readonly RunOptions OnCpu = new() { Device = Device.Cpu };

    [
        Theory,
        InlineData("svm"),
        InlineData("knn"),
        InlineData("c45"),
        InlineData("lstm"),
        InlineData("smote"),
        InlineData("weights"),
        InlineData("vote")
    ]
    public void Nothing_fitted_depends_on_the_test_side(string name)
    {
        var features = new TimeDomainFeatures();
        Model model = name switch
        {
            "svm" or "knn" or "c45" => new FeatureModel(
                features,
                name == "svm" ? new Svm()
                    : name == "knn" ? new Knn()
                    : new C45()
            ),
            "lstm" => new FeatureLstm(features) { Training = Short },
            "vote" => new DiVote(Small(Short)),
            _ => Small(Short with { Balance = name == "smote" ? Balance.Smote : Balance.ClassWeights }),
        };
        for (var seed = 0; seed < 3; seed++)
        {
            (byte[] State, List<string> Tested) Fitted(Cohort cohort)
            {
                var result = Experiment.Run(
                    cohort.Where(r => r.Diagnosis == Diagnosis.Normal || r.Name.EndsWith('0')).Windows(1),
                    model,
                    Split.Holdout(Level.Subject, 0.25),
                    OnCpu with
                    {
                        Seed = seed,
                    }
                );
                using var trained = result.FirstModel();
                return (trained.ToBytes(), [.. result.Predictions.Select(p => p.Subject)]);
            }
            var (ours, others) = (Noise(seed: seed), Noise(seed: 99, length: 1000));
            var (state, tested) = Fitted(ours);
            Assert.Equal(
                state,
                Fitted(new(ours.Zip(others, (own, other) => tested.Contains(own.Subject!) ? other : own))).State
            );
            Assert.NotEqual(
                state,
                Fitted(new(ours.Zip(others, (own, other) => tested.Contains(own.Subject!) ? own : other))).State
            );
        }
    }

    [Fact]
    public void One_seed_gives_the_same_predictions_also_across_a_stop_within_a_batch()
    {
        string[] Predictions(int seed, string? checkpoints = null) =>
            Rows(
                Experiment.Run(
                    Noise().Windows(1),
                    Small(Short with { FlipSigns = true, CropSeconds = 0.5 }),
                    Split.BySubject(2),
                    OnCpu with
                    {
                        Seed = seed,
                        Checkpoints = checkpoints,
                    }
                )
            );
        var (stopping, resuming) = (new Listener(line => line.Contains("fold 2 of 2: epoch 3")), new Listener());
        Assert.Equal(Predictions(0), Predictions(0));
        Assert.NotEqual(Predictions(0), Predictions(1));
        Assert.ThrowsAny<OperationCanceledException>(() => stopping.While(() => Predictions(0, Folder)));
        Assert.Equal(0, stopping.LinesAfterStop);
        Assert.Equal(Predictions(0), resuming.While(() => Predictions(0, Folder)));
        Assert.Contains("going on from epoch 2", Assert.Single(resuming.Heard));
    }

    [Fact]
    public void The_rate_falls_on_a_plateau_and_training_stops_early()
    {
        // Without batch norm and at so low a rate, the validation loss cannot move.
        var model = new FeatureLstm(new TimeDomainFeatures())
        {
            Training = Short with { Epochs = 50, LearningRate = 1e-10, StopPatience = 3 },
        };
        Assert.InRange(
            Experiment.Run(Noise().Windows(1), model, Split.BySubject(2), OnCpu).Folds[0].History.Count,
            4,
            20
        );
        var history = Experiment
            .Run(
                Audit.ShuffleDiagnoses(Noise(6)).Windows(1),
                Small(Short with { Epochs = 12, LearningRate = 0.01 }),
                Split.BySubject(2),
                OnCpu
            )
            .Folds[0]
            .History;
        Assert.Contains(history, epoch => epoch.LearningRate < 0.01);
        for (var i = 1; i < history.Count - 1 && history[i].LearningRate > 1e-8; i++)
            Assert.Equal(
                history[i].ValidationLoss < history.Take(i).Min(e => e.ValidationLoss) ? 1 : 0.1,
                history[i + 1].LearningRate / history[i].LearningRate,
                1e-9
            );
    }

    [Fact]
    public void Picking_on_the_test_fold_flatters_and_leaves_the_honest_reading_alone()
    {
        var windows = Audit.ShuffleDiagnoses(Noise(6)).Windows(1);
        var training = Short with
        {
            Epochs = 12,
            LearningRate = 0.01,
            PlateauPatience = null,
            Keep = Keep.HighestValidationAccuracy,
        };
        var both = Experiment.Run(
            windows,
            Small(training with { AlsoPickOnTestFold = true }),
            Split.BySubject(2),
            OnCpu
        );
        Assert.Equal(Rows(Experiment.Run(windows, Small(training), Split.BySubject(2), OnCpu)), Rows(both));
        Assert.True(Assert.Single(both.OtherReadings).Score().Accuracy.Value > both.Score().Accuracy.Value);
    }

    [Fact]
    public void Live_tensors_do_not_grow_over_epochs()
    {
        var live = new Dictionary<string, long>();
        var listener = new Listener(line =>
            line.Contains("epoch")
            && live.TryAdd(
                line.Split("epoch ")[1].Split(' ')[0],
                TorchSharp.DisposeScopeManager.Statistics.ThreadTotalLiveCount
            )
            && false
        );
        listener.While(() =>
            Experiment.Run(
                Noise().Windows(1),
                Small(Short with { Epochs = 10 }),
                Split.Holdout(Level.Subject, 0.25),
                OnCpu with
                {
                    Checkpoints = Folder,
                }
            )
        );
        Assert.Equal(live["3"], live["10"]);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_network_of_ones_own_learns_in_either_precision(bool mixed)
    {
        var model = new Network("own", classes =>
            nn.Sequential(
                nn.Conv1d(1, 8, 3),
                nn.BatchNorm1d(8),
                nn.ReLU(),
                nn.AdaptiveAvgPool1d(1),
                nn.Flatten(),
                nn.Linear(8, classes)
            )
        )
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
        Assert.InRange(
            Experiment
                .Run(Noise().Only(Diagnosis.Normal, Diagnosis.Als).Windows(1), model, Split.ByWindow(2), OnCpu)
                .Score()
                .Accuracy.Value,
            0.85,
            1
        );
    }

    [Fact]
    public void A_network_of_the_wrong_shape_is_explained() =>
        Refused(
            () =>
                Experiment.Run(
                    Noise().Windows(1),
                    new Network("own", _ => nn.Sequential(nn.Flatten(), nn.Linear(200, 5))),
                    Split.BySubject(2)
                ),
            "own must give [batch, 3]"
        );

    [Theory, InlineData(0), InlineData(1 << 30)]
    public void Batches_for_a_GPU_equal_the_plain_ones(long residentBytes)
    {
        using var scope = NewDisposeScope();
        var windows = Noise().Where(r => r.Diagnosis == Diagnosis.Normal || r.Name.EndsWith('0')).Windows(1);
        var (task, options, encoder) = (
            new TrainingTask(windows, windows),
            Short with
            {
                Balance = Balance.Smote,
                FlipSigns = true,
            },
            Encoder.Waveform()
        );
        using Batches plain = new(encoder, task, options, CPU, accelerated: false),
            ahead = new(encoder, task, options, CPU, accelerated: true, residentBytes);
        for (var update = 0; update < 12; update++)
            Assert.Equal(
                plain.Get(update).Inputs.data<float>().ToArray(),
                ahead.Get(update).Inputs.data<float>().ToArray()
            );
    }

    [Fact]
    public void Smote_at_most_doubles_a_class_and_mixes_within_it()
    {
        var windows = Noise(recordings: 3)
            .Where(r => r.Diagnosis == Diagnosis.Normal || r.Name.EndsWith('0'))
            .Windows(1);
        var labels = windows.Labels(windows.Classes);
        var examples = new Sampler(windows, labels, Balance.Smote, 0).Epoch(0);
        Assert.Equal(
            [36, 24, 24],
            examples.CountBy(e => labels[e.Index]).OrderBy(count => count.Key).Select(count => count.Value)
        );
        Assert.All(examples.Where(e => e.Mix > 0), e =>
            Assert.True(labels[e.Index] == labels[e.Partner] && e.Index != e.Partner)
        );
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

    private static DilatedCnn Small(TrainingOptions training) => new(8) { Training = training };
}
