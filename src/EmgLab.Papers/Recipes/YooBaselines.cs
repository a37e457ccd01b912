using System.Diagnostics;
using TorchSharp;

namespace EmgLab.Papers;

/// <summary>The image networks that Yoo et al. compare with, and their Tables 5 and 6.</summary>
internal static class YooBaselines
{
    private const int PublishedSegments = 1614;

    /// <summary>Accuracy, state size and total seconds are the paper's.</summary>
    internal sealed record Baseline(string Label, Backbone Backbone, double Accuracy, long State, double Seconds)
    {
        public string Name => ImageNetwork.NameOf(Backbone) + (Backbone == Backbone.InceptionV4 ? "-random" : "");

        public ImageNetwork Network(TrainingOptions training) =>
            Backbone == Backbone.InceptionV4
                ? new(Backbone, ImageEncoder.Trace(299), Weights.Random) { Training = training }
                : new(
                    Backbone,
                    ImageEncoder.Spectrogram(
                        Backbone == Backbone.InceptionV3 ? 299 : 224,
                        256,
                        32,
                        512,
                        Taper.Hann,
                        melBands: 64
                    ),
                    Weights.ImageNet
                )
                {
                    Training = training,
                };
    }

    public static IReadOnlyList<Baseline> All { get; } =
    [
        new("Inception-v4", Backbone.InceptionV4, 57.47, 41_210_744, 75.42),
        new("ResNet-50", Backbone.ResNet50, 73.84, 23_567_352, 20.90),
        new("ResNet-152", Backbone.ResNet152, 75.61, 58_301_534, 22.92),
        new("VGG16", Backbone.Vgg16, 68.23, 134_272_835, 23.87),
        new("VGG19", Backbone.Vgg19, 72.32, 139_582_531, 24.04),
        new("Inception-v3", Backbone.InceptionV3, 71.92, 21_826_241, 23.40),
    ];

    public static Table SizesAndTimings(WindowSet windows, int segments, Device device)
    {
        var sample = windows.Spread(segments).ToList();
        var place = Backend.TorchDevice(device);
        IEnumerable<(string Label, NetworkModel Model, long State, double Seconds)> rows =
        [
            ("nEMGNet-B", new NemgNet(), 33_238_686, 0.99),
            .. All.Select(b => (b.Label, (NetworkModel)b.Network(new()), b.State, b.Seconds)),
        ];
        return Table.Of(
            "sizes-and-timings",
            $"Stored values and milliseconds a segment (Table 6), at full size and untrained. Ours: {Count(sample.Count, "segment")} on the {place.type.Lower()}, "
                + $"{Count(torch.get_num_threads(), "thread")}. The paper's: a V100 GPU. Our Inception-v3 counts TorchVision's unused auxiliary head.",
            ["Network", "Values", "The paper's values", "Preprocess", "Predict", "Total", "The paper's total"],
            rows.Select(row =>
            {
                Feedback.Current.Progress($"timing {row.Label}");
                using var network = row.Model.Place(3, device);
                Predictor.Probabilities(network, sample);
                var clock = Stopwatch.StartNew();
                foreach (var batch in sample.Chunk(32))
                    row.Model.Input.Encode(batch).Dispose();
                var preprocess = clock.Elapsed.TotalMilliseconds / sample.Count;
                clock.Restart();
                Predictor.Probabilities(network, sample);
                var total = clock.Elapsed.TotalMilliseconds / sample.Count;
                return new object[]
                {
                    row.Label,
                    network.Layers.state_dict().Values.Sum(v => v.numel()),
                    row.State,
                    preprocess,
                    total - preprocess,
                    total,
                    1000 * row.Seconds / PublishedSegments,
                };
            })
        );
    }
}
