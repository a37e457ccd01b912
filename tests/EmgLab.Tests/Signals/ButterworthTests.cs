using static EmgLab.Tests.Tones;

namespace EmgLab.Tests;

public class ButterworthTests
{
    [Theory, InlineData("lowpass"), InlineData("highpass"), InlineData("bandpass"), InlineData("bandstop")]
    public void Filters_equal_SciPy(string kind)
    {
        var filter = kind switch
        {
            "lowpass" => Butterworth.LowPass(300, order: 5),
            "highpass" => Butterworth.HighPass(20, order: 2),
            "bandpass" => Butterworth.BandPass(20, 500),
            _ => Butterworth.BandStop(49, 51, order: 3),
        };
        Close(Reference(kind), filter.Apply(ReferenceSignal, ReferenceRateHz));
        Close(Reference($"{kind} causal"), filter.Causal().Apply(ReferenceSignal, ReferenceRateHz));
    }

    [Fact]
    public void An_edge_above_half_the_rate_names_the_recording() =>
        Refused(() => Noise().Filter(Butterworth.LowPass(150)), "normal0-0", "300 Hz");
}
