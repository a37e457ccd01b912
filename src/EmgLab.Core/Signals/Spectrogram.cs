using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgLab;

/// <summary>The periodic window applied to each frame.</summary>
public enum Taper
{
    Hann,
    Hamming,
}

/// <summary>Power spectral density over time, in µV²/Hz, scaled as SciPy's <c>spectrogram</c>.</summary>
public sealed class Spectrogram
{
    private Spectrogram(float[] power, double[] frequenciesHz, double[] timesSeconds) =>
        (Power, FrequenciesHz, TimesSeconds) = (power, frequenciesHz, timesSeconds);

    public IReadOnlyList<double> FrequenciesHz { get; }

    /// <summary>The middle of each frame.</summary>
    public IReadOnlyList<double> TimesSeconds { get; }

    /// <summary>One row for each frequency.</summary>
    internal float[] Power { get; }

    public float this[int bin, int frame] => Row(bin)[frame];

    /// <summary>The short-time Fourier transform. Frames shorter than <paramref name="fftSize"/>, a power of two, are padded with zeros.</summary>
    public static Spectrogram Of(
        ReadOnlySpan<float> samples,
        double samplingRateHz,
        int frameLength,
        int hop,
        int fftSize,
        Taper taper = Taper.Hann
    )
    {
        if (
            !BitOperations.IsPow2(fftSize)
            || frameLength < 2
            || frameLength > fftSize
            || hop < 1
            || samples.Length < frameLength
        )
            throw new InputException(
                $"A spectrogram needs a frame ({frameLength}) no longer than the signal ({samples.Length}) or the FFT ({fftSize}, a power of two), and a positive hop ({hop})."
            );
        var (frames, bins) = ((samples.Length - frameLength) / hop + 1, fftSize / 2 + 1);
        var level = taper == Taper.Hann ? 0.5 : 0.54;
        var weights = new float[frameLength];
        for (var i = 0; i < frameLength; i++)
            weights[i] = (float)(level - (1 - level) * Math.Cos(2 * Math.PI * i / frameLength));

        var power = GC.AllocateUninitializedArray<float>(bins * frames);
        Fill(
            power,
            samples,
            weights,
            hop,
            Fourier.Of(fftSize),
            frames,
            (float)(1 / (samplingRateHz * TensorPrimitives.SumOfSquares<float>(weights)))
        );
        return new(
            power,
            [.. Enumerable.Range(0, bins).Select(k => k * samplingRateHz / fftSize)],
            [.. Enumerable.Range(0, frames).Select(f => (f * hop + frameLength / 2.0) / samplingRateHz)]
        );
    }

    /// <summary>Sums the power under triangular filters evenly spaced on the HTK mel scale, up to half the rate.</summary>
    public Spectrogram ToMel(int bands)
    {
        var top = Math.Log(1 + FrequenciesHz[^1] / 700);
        var edges = Enumerable.Range(0, bands + 2).Select(i => 700 * (Math.Exp(top * i / (bands + 1)) - 1)).ToArray();
        var frames = TimesSeconds.Count;
        var mel = new float[bands * frames];
        for (var band = 0; band < bands; band++)
        for (var bin = 0; bin < FrequenciesHz.Count; bin++)
        {
            var hz = FrequenciesHz[bin];
            var weight = Math.Min(
                (hz - edges[band]) / (edges[band + 1] - edges[band]),
                (edges[band + 2] - hz) / (edges[band + 2] - edges[band + 1])
            );
            var row = mel.AsSpan(band * frames, frames);
            if (weight > 0)
                TensorPrimitives.MultiplyAdd(Row(bin), (float)weight, row, row);
        }
        return new(mel, edges[1..^1], [.. TimesSeconds]);
    }

    internal ReadOnlySpan<float> Row(int bin) => Power.AsSpan(bin * TimesSeconds.Count, TimesSeconds.Count);

    /// <summary>Power in dB re 1 µV²/Hz, floored at -120.</summary>
    internal float[] Decibels() => Array.ConvertAll(Power, p => 10 * MathF.Log10(MathF.Max(p, 1e-12f)));

    // Real frames ride in both the real and the imaginary lanes, and are told apart by symmetry afterwards.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(
        float[] power,
        ReadOnlySpan<float> samples,
        float[] weights,
        int hop,
        Fourier fourier,
        int frames,
        float scale
    )
    {
        var (lanes, size) = (Vector<float>.Count, fourier.Reversed.Length);
        // The gap keeps the two halves from competing for the same cache sets.
        using var buffer = new Scratch<Vector<float>>(2 * size + 2);
        var real = buffer.Span[..size];
        var imaginary = buffer.Span[(size + 2)..];
        Span<Vector<float>> pair = stackalloc Vector<float>[2];
        for (var first = 0; first < frames; first += 2 * lanes)
        {
            var count = Math.Min(2 * lanes, frames - first);
            buffer.Span.Clear();
            for (var frame = 0; frame < count; frame++)
            {
                ref var target = ref MemoryMarshal.Cast<Vector<float>, float>(frame < lanes ? real : imaginary)[
                    frame % lanes
                ];
                var source = samples.Slice((first + frame) * hop, weights.Length);
                for (var i = 0; i < source.Length; i++)
                    Unsafe.Add(ref target, i * lanes) = source[i];
            }
            for (var i = 0; i < weights.Length; i++)
                (real[i], imaginary[i]) = (real[i] * weights[i], imaginary[i] * weights[i]);
            fourier.Transform(real, imaginary);
            for (var bin = 0; bin <= size / 2; bin++)
            {
                var (at, mirror) = (fourier.Reversed[bin], fourier.Reversed[(size - bin) & (size - 1)]);
                var gain = at == mirror ? scale / 4 : scale / 2;
                Vector<float> a = real[at] + real[mirror],
                    b = imaginary[at] - imaginary[mirror],
                    c = imaginary[at] + imaginary[mirror],
                    d = real[at] - real[mirror];
                (pair[0], pair[1]) = ((a * a + b * b) * gain, (c * c + d * d) * gain);
                MemoryMarshal.Cast<Vector<float>, float>(pair)[..count].CopyTo(power.AsSpan(bin * frames + first));
            }
        }
    }
}
