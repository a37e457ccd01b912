namespace EmgLab.Networks;

/// <summary>Draws each window as a colour picture for an ImageNet network.</summary>
public abstract class ImageEncoder : Encoder
{
    internal static readonly float[] ImageNetDeviations = [0.229f, 0.224f, 0.225f];

    private static readonly float[] ImageNetMeans = [0.485f, 0.456f, 0.406f];

    private protected ImageEncoder(int width, int height)
    {
        Width = width;
        Height = height;
    }

    /// <summary>In pixels.</summary>
    internal int Width { get; }

    /// <summary>In pixels.</summary>
    internal int Height { get; }

    /// <summary>
    /// A spectrogram in dB, stretched to its own range and coloured from blue to red, low frequencies at the bottom.
    /// It is <paramref name="size"/> pixels square. The frame, the hop and the FFT are in samples.
    /// </summary>
    public static ImageEncoder Spectrogram(
        int size,
        int frameLength,
        int hop,
        int fftSize,
        Taper taper,
        int? melBands = null
    ) => new SpectrogramImage(size, size, frameLength, hop, fftSize, taper, melBands);

    /// <summary>
    /// The same as <see cref="Spectrogram"/>, but not square. Fewer rows save time in proportion, and lose little where
    /// a short frame resolves few frequencies.
    /// </summary>
    public static ImageEncoder WideSpectrogram(
        int width,
        int height,
        int frameLength,
        int hop,
        int fftSize,
        Taper taper,
        int? melBands = null
    ) => new SpectrogramImage(width, height, frameLength, hop, fftSize, taper, melBands);

    /// <summary>The trace in black on white, with a fixed amplitude axis so that size stays visible.</summary>
    public static ImageEncoder Trace(int size, double rangeMicrovolts = 2000) => new TraceImage(size, rangeMicrovolts);

    /// <summary>Red, green and blue from 0 to 1, as [batch, 3, height, width].</summary>
    public Tensor Pixels(IReadOnlyList<Window> windows)
    {
        var pixels = empty([windows.Count, 3, Height, Width], float32);
        // On all threads, since a GPU would otherwise wait for its pictures.
        KernelThreads.For(windows.Count, i =>
        {
            using var scope = NewDisposeScope();
            pixels[i].copy_(Draw(windows[i]));
        });
        return pixels;
    }

    /// <summary>The pixels, normalised as torchvision's weights expect.</summary>
    public override Tensor Encode(IReadOnlyList<Window> windows)
    {
        using var scope = NewDisposeScope();
        var pixels = Pixels(windows);
        pixels.sub_(PerColour(ImageNetMeans));
        pixels.div_(PerColour(ImageNetDeviations));
        return pixels.MoveToOuterDisposeScope();
    }

    /// <summary>Three values, shaped so that each meets one colour of a picture.</summary>
    private protected static Tensor PerColour(float[] values) => tensor(values).view(3, 1, 1);

    /// <summary>One picture, as [3, height, width].</summary>
    private protected abstract Tensor Draw(Window window);
}
