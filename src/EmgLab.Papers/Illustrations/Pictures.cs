namespace EmgLab.Papers;

/// <summary>Figures of signals.</summary>
public static class Pictures
{
    private const double WaveletPointsPerSample = 64;
    private const double ShownDecibels = 80;

    /// <summary>For each class, the window of median amplitude, so that no example is picked by eye.</summary>
    public static Exhibit Traces(WindowSet windows)
    {
        var panels = windows.Typical().Select(window => Trace($"{window.Label.Title}, {window.Recording.Id}", window));
        var caption = "One window of each class, the one of median amplitude. The amplitude axes differ.";
        return new("example-signals", caption, [.. panels])
        {
            DrawsRecordings = true,
            Wide = true,
            Aspect = 0.22,
            Stamp = StampOf(windows[0]),
        };
    }

    /// <summary>The shape that the transform looks for in a signal.</summary>
    public static Exhibit WaveletFunction(Wavelet wavelet)
    {
        var shape = wavelet.Function();
        double[] positions = [.. shape.Select((_, point) => point / WaveletPointsPerSample)];
        var panel = new Panel("", "Position (samples)", "Amplitude (no unit)", [new("", Mark.Line, positions, shape)]);
        return new("wavelet", $"The {wavelet.Name} wavelet function.", [panel]);
    }

    /// <summary>The coefficients of each level of a window's wavelet transform.</summary>
    public static Exhibit SubBands(Window window, Wavelet wavelet, int levels)
    {
        var bands = wavelet.Decompose(window.Samples, levels);
        double TopHz(int level) => window.Recording.SamplingRateHz / (1 << level);
        static Panel Band(FormattableString title, double[] coefficients) =>
            new(Invariant(title), "Coefficient", "µV", [Panels.Envelope("", coefficients, step: 1)]);

        List<Panel> panels = [new("Signal", "Time (ms)", "µV", [Panels.Trace(window) with { Name = "" }])];
        for (var level = 1; level <= levels; level++)
        {
            panels.Add(Band($"D{level}: {TopHz(level + 1):F0} to {TopHz(level):F0} Hz", bands[^level]));
        }
        panels.Add(Band($"A{levels}: below {TopHz(levels + 1):F0} Hz", bands[0]));

        var caption =
            $"A window of {window.Recording.Id} and its {wavelet.Name} coefficients, "
            + "from the finest detail to the approximation.";
        return new("sub-bands", caption, panels, Columns: 3)
        {
            DrawsRecordings = true,
            Aspect = 0.62,
            Stamp = StampOf(window),
        };
    }

    /// <summary>
    /// A typical window of each class on one colour scale. Lengths are in samples; the taper is Hamming's.
    /// </summary>
    public static Exhibit Spectrograms(WindowSet windows, int frameLength, int hop, int fftSize)
    {
        Spectrogram Transform(Window window) =>
            Spectrogram.Of(window.Samples, window.Recording.SamplingRateHz, frameLength, hop, fftSize, Taper.Hamming);
        var typical = windows.Typical();
        var spectrograms = typical.Select(Transform).ToList();
        var top = Math.Ceiling(spectrograms.Max(Loudest));

        // A short frame's padded FFT has many more bins than it has detail.
        var binStep = Math.Max(1, fftSize / frameLength / 2);
        Panel Picture(Window window, Spectrogram power) =>
            new(window.Label.Title, "Time (ms)", "Frequency (kHz)", [])
            {
                Heatmap = InDecibels(power, binStep) with { Range = [top - ShownDecibels, top] },
            };
        var caption = "The spectrogram of a typical window of each class.";
        return new("spectrograms", caption, [.. typical.Zip(spectrograms, Picture)], Columns: typical.Count)
        {
            DrawsRecordings = true,
            Stamp = StampOf(windows[0]),
        };
    }

    internal static string StampOf(Window window) => Stamps.For(window.Recording.Simulated);

    internal static Panel Trace(string title, Window window) =>
        new(title, "Time (ms)", "Voltage (µV)", [Panels.Trace(window)]);

    private static IEnumerable<double> Row(Spectrogram power, int bin) =>
        power.TimesSeconds.Select((_, frame) => (double)power.DecibelsAt(bin, frame));

    private static double Loudest(Spectrogram power) =>
        Enumerable.Range(0, power.FrequenciesHz.Count).Max(bin => Row(power, bin).Max());

    private static Heatmap InDecibels(Spectrogram power, int binStep)
    {
        var bins = Enumerable.Range(0, power.FrequenciesHz.Count).Where(bin => bin % binStep == 0).ToList();
        double[] Rounded(int bin) => [.. Row(power, bin).Select(value => Math.Round(value, 1))];
        return new(
            X: [.. power.TimesSeconds.Select(seconds => 1000 * seconds)],
            Y: [.. bins.Select(bin => power.FrequenciesHz[bin] / 1000)],
            Values: [.. bins.Select(Rounded)],
            ColourLabel: "dB re 1 µV²/Hz"
        );
    }
}
