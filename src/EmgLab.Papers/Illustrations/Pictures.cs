namespace EmgLab.Papers;

/// <summary>Figures of signals.</summary>
public static class Pictures
{
    /// <summary>For each class, the window of median amplitude, so that the example is typical and not picked by eye.</summary>
    public static Exhibit Traces(WindowSet windows) =>
        new(
            "example-signals",
            "One window of each class, the one of median amplitude. The amplitude axes differ.",
            [
                .. Typical(windows)
                    .Select(w => new Panel(
                        $"{Panels.Title(w.Label)}, {w.Recording.Id}",
                        "Time (ms)",
                        "Voltage (µV)",
                        [Panels.Trace(w)]
                    )),
            ]
        )
        {
            DrawsRecordings = true,
            Wide = true,
            Aspect = 0.22,
            Stamp = StampOf(windows[0]),
        };

    public static Exhibit WaveletFunction(Wavelet wavelet)
    {
        var shape = wavelet.Function();
        return new(
            "wavelet",
            $"The {wavelet.Name} wavelet function.",
            [
                new(
                    "",
                    "Position (samples)",
                    "Amplitude (no unit)",
                    [new("", Mark.Line, [.. shape.Select((_, i) => i / 64.0)], shape)]
                ),
            ]
        );
    }

    /// <summary>The coefficients of each level of a window's wavelet transform.</summary>
    public static Exhibit SubBands(Window window, Wavelet wavelet, int levels)
    {
        var (rate, bands) = (window.Recording.SamplingRateHz, wavelet.Decompose(window.Samples, levels));
        return new(
            "sub-bands",
            $"A window of {window.Recording.Id} and its {wavelet.Name} coefficients, from the finest detail to the approximation.",
            [
                new("Signal", "Time (ms)", "µV", [Panels.Trace(window) with { Name = "" }]),
                .. Enumerable
                    .Range(1, levels + 1)
                    .Select(level => new Panel(
                        level > levels
                            ? Invariant($"A{levels}: below {rate / (2 << levels):F0} Hz")
                            : Invariant($"D{level}: {rate / (2 << level):F0} to {rate / (1 << level):F0} Hz"),
                        "Coefficient",
                        "µV",
                        [Panels.Envelope("", bands[^level], 1)]
                    )),
            ],
            3
        )
        {
            DrawsRecordings = true,
            Aspect = 0.62,
            Stamp = StampOf(window),
        };
    }

    public static Exhibit Spectrograms(WindowSet windows, int frameLength, int hop, int fftSize)
    {
        var pictures = Typical(windows)
            .Select(w =>
                (
                    w.Label,
                    Power: Spectrogram.Of(
                        w.Samples,
                        w.Recording.SamplingRateHz,
                        frameLength,
                        hop,
                        fftSize,
                        Taper.Hamming
                    )
                )
            )
            .ToList();
        var decibels = pictures.ConvertAll(picture => picture.Power.Decibels());
        var top = Math.Ceiling(decibels.Max(values => values.Max()));
        return new(
            "spectrograms",
            "The spectrogram of a typical window of each class.",
            [
                .. pictures.Select(
                    (picture, p) =>
                    {
                        var frames = picture.Power.TimesSeconds.Count;
                        var bins = Enumerable
                            .Range(0, picture.Power.FrequenciesHz.Count)
                            .Where(bin => bin % Math.Max(1, fftSize / frameLength / 2) == 0)
                            .ToList();
                        return new Panel(Panels.Title(picture.Label), "Time (ms)", "Frequency (kHz)", [])
                        {
                            Heatmap = new(
                                [.. picture.Power.TimesSeconds.Select(t => 1000 * t)],
                                [.. bins.Select(bin => picture.Power.FrequenciesHz[bin] / 1000)],
                                [
                                    .. bins.Select(bin =>
                                        decibels[p]
                                            [(bin * frames)..((bin + 1) * frames)]
                                            .Select(value => Math.Round(value, 1))
                                            .ToArray()
                                    ),
                                ],
                                "dB re 1 µV²/Hz"
                            )
                            {
                                Range = [top - 80, top],
                            },
                        };
                    }
                ),
            ],
            pictures.Count
        )
        {
            DrawsRecordings = true,
            Stamp = StampOf(windows[0]),
        };
    }

    internal static string StampOf(Window window) => Stamps.For(window.Recording.Simulated, Scale.Full);

    internal static IEnumerable<Window> Typical(WindowSet windows) =>
        windows.Classes.Select(label =>
        {
            var own = windows
                .Where(w => w.Recording.Diagnosis == label)
                .Spread(101)
                .OrderBy(w => System.Numerics.Tensors.TensorPrimitives.Norm(w.Samples))
                .ToList();
            return own[own.Count / 2];
        });
}
