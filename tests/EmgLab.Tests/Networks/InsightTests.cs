using static TorchSharp.torch;

namespace EmgLab.Tests;

[Collection(TorchTests)]
public class InsightTests
{
    [Fact]
    public void A_preferred_shape_keeps_the_example_s_size_and_is_taken_for_its_class()
    {
        var windows = Noise().Windows(1);
        var linear = new Network("linear", classes =>
            nn.Sequential(nn.Flatten(), nn.Linear(200, classes, hasBias: false))
        );
        using var trained = linear.Fit(new(windows, windows.Where(_ => false), Device: EmgLab.Device.Cpu));
        var shapes = Insight.PreferredShapes(trained, windows[0], steps: 50);

        var generated = new Cohort(
            shapes.Select((shape, i) => new Recording($"{i}", Array.ConvertAll(shape, mV => 1000 * mV), 200))
        );
        Assert.Equal([0, 1, 2], trained.Predict(generated.Windows(1)).Select(row => row.ArgMax()));
        var example = new Recording("example", windows[0].Samples, 200);
        Assert.All(generated, shape => Assert.InRange(shape.RmsMicrovolts / example.RmsMicrovolts, 0.98, 1.001));
    }
}
