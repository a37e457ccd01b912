namespace EmgLab.Networks;

/// <summary>What <see cref="ImageEncoder.Spectrogram"/> and <see cref="ImageEncoder.WideSpectrogram"/> return.</summary>
internal sealed class SpectrogramImage(
    int width,
    int height,
    int frameLength,
    int hop,
    int fftSize,
    Taper taper,
    int? melBands
) : ImageEncoder(width, height)
{
    // The "jet" colour map: red, green and blue each peak at their own quarter of the range.
    private static readonly float[] JetCentres = [3, 2, 1];

    public int FrameLength => frameLength;

    public int Hop => hop;

    public int FftSize => fftSize;

    public Taper Taper => taper;

    public int? MelBands => melBands;

    public override string Description
    {
        get
        {
            var mel = melBands is null ? "" : $"{melBands}-band mel ";
            var size = Width == Height ? $"{Width}" : $"{Width} x {Height}";
            return $"{size}-pixel {mel}spectrogram ({taper} {frameLength}, hop {hop}, FFT {fftSize})";
        }
    }

    private protected override Tensor Draw(Window window)
    {
        using var scope = NewDisposeScope();
        var level = Resized(LogPower(window));
        var range = (level.max() - level.min()).clamp_min_(1e-6);
        var stretched = (level - level.min()) / range;
        var distance = (4 * stretched - PerColour(JetCentres)).abs_();
        return (1.5 - distance).clamp_(0, 1).MoveToOuterDisposeScope();
    }

    /// <summary>As [1, 1, frequencies, times], with the highest frequency first.</summary>
    private Tensor LogPower(Window window)
    {
        var rate = window.Recording.SamplingRateHz;
        var spectrogram = EmgLab.Spectrogram.Of(window.Samples, rate, frameLength, hop, fftSize, taper);
        if (melBands is { } bands)
        {
            spectrogram = spectrogram.ToMel(bands);
        }
        var power = tensor(spectrogram.Power, [1, 1, spectrogram.FrequenciesHz.Count, spectrogram.TimesSeconds.Count]);
        return power.clamp_min_(1e-12).log10_().flip(2);
    }

    private Tensor Resized(Tensor image) =>
        nn.functional.interpolate(image, [Height, Width], mode: InterpolationMode.Bilinear, align_corners: false)[0];
}
