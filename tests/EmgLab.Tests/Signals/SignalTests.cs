namespace EmgLab.Tests;

public class SignalTests
{
    private const double Rate = 4000;

    [Theory, InlineData("lowpass"), InlineData("highpass"), InlineData("bandpass"), InlineData("bandstop")]
    public void Filters_equal_SciPy(string kind)
    {
        var filter = kind switch
        {
            "lowpass" => Butterworth.LowPass(300, 5),
            "highpass" => Butterworth.HighPass(20, 2),
            "bandpass" => Butterworth.BandPass(20, 500),
            _ => Butterworth.BandStop(49, 51, 3),
        };
        Close(Reference(kind), filter.Apply(ReferenceSignal, Rate));
        Close(Reference($"{kind} causal"), filter.Causal().Apply(ReferenceSignal, Rate));
    }

    [Theory, InlineData(1, 4), InlineData(32, 75), InlineData(5, 2)]
    public void Resampling_equals_SciPy(int up, int down) =>
        Close(Reference($"resample {up}/{down}"), new Resampling(Rate * up / down).Apply(ReferenceSignal, Rate));

    [Theory, InlineData("coif5"), InlineData("coif1"), InlineData("db1"), InlineData("db4"), InlineData("sym8")]
    public void Wavelets_equal_PyWavelets(string name) =>
        Close(Reference(name), Wavelet.Named(name).Decompose(ReferenceSignal, 4).SelectMany(band => band));

    [Fact]
    public void Spectrograms_equal_SciPy()
    {
        Close(Reference("hann"), Spectrogram.Of(ReferenceSignal, Rate, 48, 32, 64).Power);
        Close(Reference("hamming"), Spectrogram.Of(ReferenceSignal, Rate, 48, 32, 64, Taper.Hamming).Power);
        Close(Reference("mel"), Spectrogram.Of(ReferenceSignal, Rate, 48, 32, 64, Taper.Hamming).ToMel(8).Power);
    }

    [Fact]
    public void Any_resampling_keeps_a_low_tone_and_removes_one_that_would_alias()
    {
        var random = new Random(0);
        for (var round = 0; round < 20; round++)
        {
            double from = random.Next(16_000, 48_000),
                to = random.Next(2000, 8000);
            double Left(double hz) => Rms(new Resampling(to).Apply(Tone(hz, from), from).AsSpan(100..^100));
            Assert.Equal(100 / Math.Sqrt(2), Left(0.1 * to), 1.0);
            Assert.InRange(Left(0.7 * to), 0, 0.5);
        }
    }

    [Fact]
    public void An_edge_above_half_the_rate_names_the_recording() =>
        Refused(() => Noise().Filter(Butterworth.LowPass(150)), "normal0-0", "300 Hz");

    [Fact]
    public void Time_and_spectral_features_equal_SciPy()
    {
        Assert.All(
            Reference("time domain")
                .Concat(Reference("spectral"))
                .Zip(Features(new TimeDomainFeatures().And(new SpectralFeatures()), ReferenceSignal, Rate).Values),
            pair => Assert.Equal(1, pair.Second / pair.First, 1e-4)
        );
    }

    [Fact]
    public void A_tone_shows_in_its_own_octave()
    {
        var bands = Features(new BandFeatures(), Tone(450, 12_000), 12_000);
        Assert.Equal(100 / Math.Sqrt(2), Math.Exp(bands["log_rms_from_320_Hz"]), 2.0);
        Assert.InRange(Math.Exp(bands["log_q50_from_1280_Hz"]), 0, 1);
    }

    [Fact]
    public void Clinical_features_measure_a_known_train_of_potentials()
    {
        // Three phases of 3 ms and 200 µV each, ten times a second.
        var found = Features(
            new ClinicalFeatures(),
            [
                .. Enumerable
                    .Range(0, 10_000)
                    .Select(i =>
                        i % 1000 - 400 is >= 0 and < 90 and var t
                            ? (float)((t / 30 == 1 ? 300 : 150) * Math.Sin(Math.PI * t / 30))
                            : 0
                    ),
            ],
            10_000
        );
        Assert.Equal((10, 3), (found["potentials_per_s"], found["potential_phases"]));
        Assert.Equal(450, found["potential_amplitude_uV"], 1.0);
        Assert.Equal(9, found["potential_duration_ms"], 0.5);
        Assert.Equal(10, found["firing_rate_Hz"], 0.3);
        Assert.InRange(found["turns_100_per_s"], 39, 40);
    }

    [Fact]
    public void Every_feature_of_silence_is_finite() =>
        Assert.All(
            Features(
                new BandFeatures()
                    .And(new ClinicalFeatures())
                    .And(new TimeDomainFeatures())
                    .And(new SpectralFeatures())
                    .And(new WaveletFeatures()),
                new float[4000],
                Rate
            ).Values,
            value => Assert.True(double.IsFinite(value))
        );

    [Fact]
    public void Umap_keeps_neighbourhoods()
    {
        var random = new Random(0);
        // A helix through ten dimensions: no flat projection keeps its neighbours together.
        float[][] rows =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i =>
                    Enumerable
                        .Range(0, 10)
                        .Select(d =>
                            (float)(Math.Sin(i / 60.0 * (d / 2 + 1) + d % 2 * Math.PI / 2) + 0.01 * random.Gaussian())
                        )
                        .ToArray()
                ),
        ];
        var points = Umap.Embed(rows);
        var kept = points.Select(
            (p, i) =>
                points
                    .Index()
                    .OrderBy(q => Math.Pow(p[0] - q.Item[0], 2) + Math.Pow(p[1] - q.Item[1], 2))
                    .Skip(1)
                    .Take(6)
                    .Count(q => Math.Abs(q.Index - i) <= 6)
        );
        Assert.InRange(kept.Average() / 6, 0.9, 1);
    }

    private static Dictionary<string, double> Features(FeatureSet set, float[] samples, double rate) =>
        set.Names.Zip(set.Extract([new(new("r", samples, rate), 0, samples.Length)])[0]).ToDictionary();

    private static float[] Tone(double hz, double rate) =>
        [.. Enumerable.Range(0, (int)rate).Select(i => (float)(100 * Math.Sin(2 * Math.PI * hz * i / rate)))];

    private static double Rms(ReadOnlySpan<float> x) => Math.Sqrt(x.ToArray().Average(v => (double)v * v));
}
