namespace EmgLab.Papers;

/// <summary>Figures of what one step of a method does to a signal.</summary>
public static class MethodPictures
{
    private const double TopHz = 200;
    private const double SurroundingMilliseconds = 30;

    /// <summary>A recording's first second before and after processing, and its spectrum up to 200 Hz.</summary>
    /// <param name="before">As it was opened.</param>
    /// <param name="after">The same recording, from the filtered cohort.</param>
    public static Exhibit BeforeAndAfter(Recording before, Recording after)
    {
        static Window FirstSecond(Recording recording) =>
            new(recording, 0, Math.Min(recording.Length, (int)recording.SamplingRateHz));
        Series[] traces =
        [
            Panels.Trace(FirstSecond(before)) with
            {
                Name = "before",
            },
            Panels.Trace(FirstSecond(after)) with
            {
                Name = "after",
            },
        ];
        Series[] spectra = [Spectrum("before", before), Spectrum("after", after)];
        Panel[] panels =
        [
            new("", "Time (ms)", "Voltage (µV)", traces),
            new("", "Frequency (Hz)", "Power (dB re 1 µV²/Hz)", spectra),
        ];
        var caption = $"{before.Id} before and after filtering: its first second, and the spectrum of all of it.";
        return new("before-and-after", caption, panels, Columns: 2)
        {
            DrawsRecordings = true,
            Aspect = 0.6,
            Stamp = Stamps.For(before.Simulated),
        };
    }

    /// <summary>
    /// How much of a potential one output of each layer can see, in a stack of convolutions without pooling.
    /// </summary>
    /// <param name="windows">The largest potential of a typical window of each class is drawn.</param>
    /// <param name="layers">Each convolution's kernel and dilation, from the first.</param>
    public static Exhibit ReceptiveFields(WindowSet windows, params (int Kernel, int Dilation)[] layers)
    {
        var spans = new List<int>();
        foreach (var (kernel, dilation) in layers)
        {
            spans.Add(spans.LastOrDefault(1) + (kernel - 1) * dilation);
        }
        var typical = windows.Typical();
        var caption =
            "The largest potential of a typical window of each class. "
            + "Below it, the stretch that one output of each layer can see.";
        return new("receptive-fields", caption, [.. typical.Select(window => Reach(window, spans))], typical.Count)
        {
            DrawsRecordings = true,
            Stamp = Pictures.StampOf(windows[0]),
        };
    }

    private static Series Spectrum(string name, Recording recording)
    {
        // Frames of about a second resolve one hertz, which shows a notch.
        var frame = 1 << (int)Math.Log2(Math.Min(recording.Length, 1.5 * recording.SamplingRateHz));
        var power = Spectrogram.Of(recording.Samples, recording.SamplingRateHz, frame, frame / 2, frame, Taper.Hann);
        double MeanDecibels(int bin) =>
            10
            * Math.Log10(power.TimesSeconds.Select((_, at) => Math.Pow(10, power.DecibelsAt(bin, at) / 10)).Average());
        var bins = Enumerable.Range(1, power.FrequenciesHz.Count(hz => hz <= TopHz) - 1).ToList();
        return new(name, Mark.Line, bins.ConvertAll(bin => power.FrequenciesHz[bin]), bins.ConvertAll(MeanDecibels));
    }

    private static Panel Reach(Window window, List<int> spans)
    {
        var samples = window.Samples.ToArray();
        var millisecondsPerSample = 1000 / window.Recording.SamplingRateHz;
        var half = (int)Math.Max(SurroundingMilliseconds / 2 / millisecondsPerSample, spans.LastOrDefault());
        var peak = samples.Select(Math.Abs).IndexOfLargest();
        var shown = Enumerable.Range(peak - half, 2 * half + 1).Where(i => i >= 0 && i < samples.Length).ToList();
        var microvolts = shown.ConvertAll(i => (double)samples[i]);

        List<Series> series =
        [
            new("", Mark.Guide, shown.ConvertAll(i => (i - peak) * millisecondsPerSample), microvolts),
        ];
        var gap = 0.08 * (microvolts.Max() - microvolts.Min());
        foreach (var (layer, span) in spans.Index())
        {
            var width = span * millisecondsPerSample;
            var height = microvolts.Min() - (layer + 1) * gap;
            var name = Invariant($"layer {layer + 1}: {span} samples, {width:F1} ms");
            series.Add(new(name, Mark.Line, [-width / 2, width / 2], [height, height]));
        }
        return new(window.Label.Title, "Time from the peak (ms)", "Voltage (µV)", series);
    }
}
