using System.Diagnostics;
using System.Globalization;
using System.Numerics.Tensors;
using EmgLab.Networks;
using static TorchSharp.torch;

namespace EmgLab.Benchmarks;

/// <summary>Our side of each row, and the plain TorchSharp baselines. baselines.py has the same rounds.</summary>
internal static class Workers
{
    public const int Rounds = 3,
        TrainingBatch = 16,
        AlsNetWindows = 32,
        NemgNetWindows = 512;

    public static int Run(string work, string folder)
    {
        var (words, records) = (work.Split(' '), Path.Combine(folder, "records"));
        var plain = words[^1] == "plain";
        Console.WriteLine(
            Json.Write(
                words[0] switch
                {
                    "features" => Time(() =>
                        new WaveletFeatures()
                            .Extract(Inputs.Filtered(Cohort.Open(records)))
                            .SelectMany(row => row[..17])
                    ),
                    "resample" => OnSignals(records, x => new Resampling(10_000).Apply(x, Simulator.RateHz)),
                    "spectrogram" => OnSignals(records, x => Spectrogram.Of(x, Simulator.RateHz, 512, 256, 512).Power),
                    "svm" => Svm(folder),
                    "alsnet-step" => Step(Cohort.Open(records).Windows(1), plain),
                    "alsnet" => Infer(
                        new AlsNet(),
                        [.. Few(records).Windows(1).Spread(AlsNetWindows)],
                        plain ? 8 : null
                    ),
                    "nemgnet" => Infer(
                        new NemgNet(),
                        [.. Few(records).Resample(10_000).Windows(0.4, 0.1).Spread(NemgNetWindows)],
                        plain ? 64 : null
                    ),
                    _ => Scaling(words[0], int.Parse(words[1], CultureInfo.InvariantCulture)),
                }
            )
        );
        return 0;
    }

    private static Cohort Few(string records) => Cohort.Open(records).TakePerClass(4);

    // The first round warms caches and the compiler, and is not counted.
    private static Measurement Time(Func<IEnumerable<double>> work)
    {
        double[] answer = [.. work()];
        return new([.. Enumerable.Range(0, Rounds).Select(_ => Seconds(() => work()))], answer);
    }

    private static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    private static Measurement OnSignals(string records, Func<float[], float[]> transform)
    {
        var signals = Cohort.Open(records).MapParallel(r => r.Signal.Values);
        return Time(() =>
            signals
                .MapParallel(x =>
                {
                    var y = transform(x);
                    double[] summary = [TensorPrimitives.SumOfMagnitudes<float>(y), TensorPrimitives.Max<float>(y)];
                    // As a cohort does after a single use, and NumPy with an array that nothing refers to.
                    Spare.Give(y);
                    return summary;
                })
                .SelectMany(row => row)
        );
    }

    private static Measurement Svm(string folder)
    {
        double[][] Read(string part) =>
            [
                .. File.ReadLines(Path.Combine(folder, $"{part}.arff"))
                    .Where(line => line[0] != '@')
                    .Select(line =>
                        Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                    ),
            ];
        var (train, test) = (Read("train"), Read("test"));
        var (rows, labels) = (Array.ConvertAll(train, row => row[..^1]), Array.ConvertAll(train, row => (int)row[^1]));
        return Time(() =>
            new Svm().Fit(rows, labels, 2) is var fitted
                ? test.Select(row => (double)fitted.Predict(row[..^1]).ArgMax())
                : []
        );
    }

    private static Measurement Step(WindowSet windows, bool plain)
    {
        var (model, batch) = (new AlsNet(), windows.Spread(TrainingBatch).ToList());
        using var network = model.Create(2, 0);
        using var accelerated = OneDnn.WhereSafe(network);
        using var optimiser = Trainer.CreateOptimiser(network, model.Training);
        // A function hides the network's fast path from the trainer, and leaves Torch's own layers.
        using var layers = Layers.Function(network.call);
        return Time(() =>
        {
            using var scope = NewDisposeScope();
            var loss = Trainer.Step(
                plain ? layers : network,
                optimiser,
                model.Input.Encode(batch),
                tensor(batch.Select(w => w.Label == Diagnosis.Als ? 1L : 0).ToArray())
            )[0];
            return
            [
                loss.item<float>(),
                .. network.parameters().Where(p => p.dim() > 1).Select(p => (double)p.grad!.norm().item<float>()),
            ];
        });
    }

    private static Measurement Infer(NetworkModel model, Window[] windows, int? plainBatch)
    {
        using var network = model.Create(3, 0);
        using var accelerated = OneDnn.WhereSafe(network);
        using var frozen = no_grad();
        network.eval();
        IEnumerable<double> Plain(Window[] batch)
        {
            using var scope = NewDisposeScope();
            return network.call(model.Input.Encode(batch)).to(float64).softmax(1).data<double>().ToArray();
        }
        return Time(() =>
            plainBatch is { } size
                ? [.. windows.Chunk(size).SelectMany(Plain)]
                : Predictor.Probabilities(model, network, windows, CPU).SelectMany(p => p)
        );
    }

    private static Measurement Scaling(string work, int recordings)
    {
        var cohort = new Cohort(
            Cohort.Simulate((recordings + 59) / 60, 20, Inputs.Length / Simulator.RateHz).Spread(recordings)
        );
        if (work == "scaling-features")
            return new([Seconds(() => new WaveletFeatures().Extract(Inputs.Filtered(cohort)))], []);
        var (windows, model) = (
            Papers.Catalog.Method("scale-net").Windows(cohort),
            new ScaleNet { Training = ScaleNet.Usual with { Updates = null, EvaluateEvery = null, Epochs = 1 } }
        );
        return new([Seconds(() => model.Fit(new(windows, windows.With([]), Device: Device.Cpu)).Dispose())], []);
    }
}
