using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class BatchesTests
{
    [Theory, InlineData(0), InlineData(1 << 30)]
    public void Batches_for_a_GPU_equal_the_plain_ones(long residentBytes)
    {
        using var scope = NewDisposeScope();
        var windows = Brief.Unbalanced(Noise());
        var task = new TrainingTask(windows, windows);
        var options = Brief.Options with { Balance = Balance.Smote, FlipSigns = true };
        using var plain = new Batches(Encoder.Waveform(), task, options, CPU, accelerated: false);
        using var ahead = new Batches(Encoder.Waveform(), task, options, CPU, accelerated: true, residentBytes);
        static float[] Values(Batch batch) => batch.Inputs.data<float>().ToArray();
        for (var update = 0; update < 12; update++)
        {
            Assert.Equal(Values(plain.Get(update)), Values(ahead.Get(update)));
        }
    }

    [Fact]
    public void Smote_at_most_doubles_a_class_and_mixes_within_it()
    {
        var windows = Brief.Unbalanced(Noise(recordings: 3));
        var labels = windows.Labels(windows.Classes);
        var examples = new Sampler(windows, labels, Balance.Smote, seed: 0).Epoch(0);
        var sizes = examples.CountBy(example => labels[example.Index]).OrderBy(count => count.Key);
        Assert.Equal([36, 24, 24], sizes.Select(count => count.Value));
        foreach (var mixture in examples.Where(example => example.Mix > 0))
        {
            Assert.Equal(labels[mixture.Index], labels[mixture.Partner]);
            Assert.NotEqual(mixture.Index, mixture.Partner);
        }
    }
}
