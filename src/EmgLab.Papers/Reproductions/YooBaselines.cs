using TorchSharp;

namespace EmgLab.Papers;

/// <summary>The image networks that Yoo et al. compare with, and their Tables 5 and 6.</summary>
internal static class YooBaselines
{
    /// <summary>How many segments the paper's times are for.</summary>
    public const int PublishedSegments = 1614;

    private const int Classes = 3;
    private const double Millisecond = 1e-3;

    public static IReadOnlyList<Baseline> All { get; } =
    [
        new("Inception-v4", Backbone.InceptionV4, Accuracy: 57.47, State: 41_210_744, Seconds: 75.42),
        new("ResNet-50", Backbone.ResNet50, Accuracy: 73.84, State: 23_567_352, Seconds: 20.90),
        new("ResNet-152", Backbone.ResNet152, Accuracy: 75.61, State: 58_301_534, Seconds: 22.92),
        new("VGG16", Backbone.Vgg16, Accuracy: 68.23, State: 134_272_835, Seconds: 23.87),
        new("VGG19", Backbone.Vgg19, Accuracy: 72.32, State: 139_582_531, Seconds: 24.04),
        new("Inception-v3", Backbone.InceptionV3, Accuracy: 71.92, State: 21_826_241, Seconds: 23.40),
    ];

    /// <summary>
    /// What a CPU can train in their place. A segment has 64 mel bands and 118 frames, so its smaller picture loses
    /// little.
    /// </summary>
    public static WholeResNet18 StandIn(TrainingOptions training) =>
        new(MelSpectrograms(width: 112, height: 64)) { Training = training };

    public static Table SizesAndTimings(WindowSet segments, Device device)
    {
        object[] Row(string label, NetworkModel model, long publishedState, double publishedSeconds)
        {
            Feedback.Current.Progress($"timing {label}");
            var ours = Footprint.Of(model, segments, Classes, device);
            var preprocess = ours.EncodingSeconds / Millisecond;
            var total = ours.TotalSeconds / Millisecond;
            var publishedTotal = publishedSeconds / PublishedSegments / Millisecond;
            return [label, ours.StoredValues, publishedState, preprocess, total - preprocess, total, publishedTotal];
        }

        List<object[]> rows =
        [
            Row("nEMGNet-B", new NemgNet(), publishedState: 33_238_686, publishedSeconds: 0.99),
            .. All.Select(baseline => Row(baseline.Label, baseline.Network(new()), baseline.State, baseline.Seconds)),
        ];
        var conditions =
            $"{Counted(segments.Count, "segment")} on the {Backend.Resolve(device).Word()}, "
            + Counted(torch.get_num_threads(), "thread");
        return Table.Of(
            "sizes-and-timings",
            $"Stored values and milliseconds a segment (Table 6), at full size and untrained. Ours: {conditions}. "
                + "The paper's: a V100 GPU. Our Inception-v3 counts TorchVision's unused auxiliary head.",
            ["Network", "Values", "The paper's values", "Preprocess", "Predict", "Total", "The paper's total"],
            rows
        );
    }

    private static ImageEncoder MelSpectrograms(int width, int height) =>
        ImageEncoder.WideSpectrogram(width, height, frameLength: 256, hop: 32, fftSize: 512, Taper.Hann, melBands: 64);

    private static string Counted(int count, string noun) =>
        count == 1 ? $"1 {noun}" : Invariant($"{count:N0} {noun}s");

    /// <summary>Accuracy, stored values and total seconds are the paper's.</summary>
    internal sealed record Baseline(string Label, Backbone Backbone, double Accuracy, long State, double Seconds)
    {
        /// <summary>Its network's own name, spelt out so that listing the models loads no network code.</summary>
        public string Name =>
            Backbone switch
            {
                Backbone.InceptionV4 => "inception-v4-random",
                Backbone.InceptionV3 => "inception-v3",
                _ => Backbone.Word(),
            };

        public ImageNetwork Network(TrainingOptions training)
        {
            if (Backbone == Backbone.InceptionV4)
            {
                return new(Backbone, ImageEncoder.Trace(size: 299), Weights.Random) { Training = training };
            }
            var size = Backbone == Backbone.InceptionV3 ? 299 : 224;
            return new(Backbone, MelSpectrograms(size, size), Weights.ImageNet) { Training = training };
        }
    }
}
