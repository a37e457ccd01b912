namespace EmgLab.Networks;

/// <summary>Draws each window as a square colour picture for an ImageNet network.</summary>
public abstract class ImageEncoder : Encoder
{
    private static readonly float[] Means = [0.485f, 0.456f, 0.406f],
        Deviations = [0.229f, 0.224f, 0.225f];

    private protected ImageEncoder(int size) => Size = size;

    private protected int Size { get; }

    /// <summary>A spectrogram in dB, stretched to its own range and coloured from blue to red, low frequencies at the bottom.</summary>
    public static ImageEncoder Spectrogram(
        int size,
        int frameLength,
        int hop,
        int fftSize,
        Taper taper,
        int? melBands = null
    ) => new SpectrogramImage(size, frameLength, hop, fftSize, taper, melBands);

    /// <summary>The trace in black on white, with a fixed amplitude axis so that size stays visible.</summary>
    public static ImageEncoder Trace(int size, double rangeMicrovolts = 2000) => new TraceImage(size, rangeMicrovolts);

    /// <summary>Red, green and blue from 0 to 1, as [batch, 3, size, size].</summary>
    public Tensor Pixels(IReadOnlyList<Window> windows) => WrappedTensorDisposeScope(() => stack(windows.Select(Draw)));

    /// <summary>The pixels, normalised as torchvision's weights expect.</summary>
    public override Tensor Encode(IReadOnlyList<Window> windows) =>
        WrappedTensorDisposeScope(() =>
            Pixels(windows).sub_(tensor(Means).view(3, 1, 1)).div_(tensor(Deviations).view(3, 1, 1))
        );

    private protected abstract Tensor Draw(Window window);

    private sealed class SpectrogramImage(int size, int frameLength, int hop, int fftSize, Taper taper, int? melBands)
        : ImageEncoder(size)
    {
        private static readonly float[] JetCentres = [3, 2, 1];

        public override string Description =>
            $"{Size}-pixel {(melBands is null ? "" : $"{melBands}-band mel ")}spectrogram ({taper} {frameLength}, hop {hop}, FFT {fftSize})";

        private protected override Tensor Draw(Window window) =>
            WrappedTensorDisposeScope(() =>
            {
                var power = EmgLab.Spectrogram.Of(
                    window.Samples,
                    window.Recording.SamplingRateHz,
                    frameLength,
                    hop,
                    fftSize,
                    taper
                );
                if (melBands is { } bands)
                    power = power.ToMel(bands);
                var decibels = tensor(power.Power, [1, 1, power.FrequenciesHz.Count, power.TimesSeconds.Count])
                    .clamp_min_(1e-12)
                    .log10_()
                    .flip(2);
                var level = nn.functional.interpolate(
                    decibels,
                    [Size, Size],
                    mode: InterpolationMode.Bilinear,
                    align_corners: false
                )[0];
                level = (level - level.min()) / (level.max() - level.min()).clamp_min_(1e-6);
                return (1.5 - (4 * level - tensor(JetCentres).view(3, 1, 1)).abs_()).clamp_(0, 1);
            });
    }

    private sealed class TraceImage(int size, double range) : ImageEncoder(size)
    {
        public override string Description => Invariant($"{Size}-pixel plot of the trace within {range} uV");

        private protected override Tensor Draw(Window window)
        {
            var pixels = new float[Size * Size];
            Array.Fill(pixels, 1);
            int Row(float microvolts) => (int)Math.Clamp((1 - microvolts / range) * Size / 2, 0, Size - 1);
            var samples = window.Samples;
            for (var i = 1; i < samples.Length; i++)
            {
                var (from, to, column) = (Row(samples[i - 1]), Row(samples[i]), (int)((long)i * Size / samples.Length));
                for (var row = Math.Min(from, to); row <= Math.Max(from, to); row++)
                    pixels[row * Size + column] = 0;
            }
            return tensor(pixels, [1, Size, Size]).expand(3, Size, Size);
        }
    }
}
