using static EmgLab.Tests.Tones;

namespace EmgLab.Tests;

public class BuiltInFeatureTests
{
    [Fact]
    public void Time_and_spectral_features_equal_SciPy()
    {
        var expected = Reference("time domain").Concat(Reference("spectral"));
        var found = Features(new TimeDomainFeatures().And(new SpectralFeatures()), ReferenceSignal, ReferenceRateHz);
        Assert.All(expected.Zip(found.Values), pair => Assert.Equal(1, pair.Second / pair.First, 1e-4));
    }

    [Fact]
    public void A_tone_shows_in_its_own_octave()
    {
        var bands = Features(new BandFeatures(), Tone(450, 12_000), 12_000);
        Assert.Equal(ToneRms, Math.Exp(bands["log_rms_from_320_Hz"]), 2.0);
        Assert.InRange(Math.Exp(bands["log_q50_from_1280_Hz"]), 0, 1);
    }

    [Fact]
    public void The_upper_octaves_are_the_same_without_the_lower_ones()
    {
        var all = Features(new BandFeatures(), ReferenceSignal, ReferenceRateHz);
        var upper = Features(new BandFeatures(fromHz: 80), ReferenceSignal, ReferenceRateHz);
        Assert.Equal(all.SkipWhile(feature => feature.Key != "log_rms_from_80_Hz"), upper);
        Refused(() => new BandFeatures(fromHz: 70), "not 70");
    }

    [Fact]
    public void Clinical_features_measure_a_known_train_of_potentials()
    {
        // Ten times a second, three phases of 3 ms each, of which the middle one is twice as large.
        const int RateHz = 10_000;
        const int PhaseLength = 30;
        var train = new float[RateHz];
        for (var start = 400; start < train.Length; start += RateHz / 10)
        {
            for (var t = 0; t < 3 * PhaseLength; t++)
            {
                var height = t / PhaseLength == 1 ? 300 : 150;
                train[start + t] = (float)(height * Math.Sin(Math.PI * t / PhaseLength));
            }
        }

        var found = Features(new ClinicalFeatures(), train, RateHz);
        Assert.Equal(10, found["potentials_per_s"]);
        Assert.Equal(3, found["potential_phases"]);
        Assert.Equal(450, found["potential_amplitude_uV"], 1.0);
        Assert.Equal(9, found["potential_duration_ms"], 0.5);
        Assert.Equal(10, found["firing_rate_Hz"], 0.3);
        Assert.InRange(found["turns_100_per_s"], 39, 40);
    }

    [Fact]
    public void Every_feature_of_silence_is_finite()
    {
        var all = new BandFeatures()
            .And(new ClinicalFeatures())
            .And(new TimeDomainFeatures())
            .And(new SpectralFeatures())
            .And(new WaveletFeatures());
        var found = Features(all, new float[4000], ReferenceRateHz);
        Assert.All(found.Values, value => Assert.True(double.IsFinite(value)));
    }

    private static Dictionary<string, double> Features(FeatureSet set, float[] samples, double rateHz)
    {
        var whole = new Window(new Recording("r", samples, rateHz), 0, samples.Length);
        return set.Names.Zip(set.Extract([whole])[0]).ToDictionary();
    }
}
