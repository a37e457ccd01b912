using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>
/// What an electromyographer reads off a trace: turns and amplitude, the size and shape of motor-unit potentials (medians over the window),
/// and the dominant firing rate. A measure with nothing to measure is 0.
/// </summary>
public sealed class ClinicalFeatures : FeatureSet
{
    private const double EnvelopeHz = 500,
        SlowestFiringHz = 4,
        FastestFiringHz = 50;

    // Willison's 100 µV, and a finer step for the small potentials of myopathy.
    private static readonly double[] TurnMicrovolts = [100, 25];

    public override IReadOnlyList<string> Names { get; } =
    [
        .. TurnMicrovolts.SelectMany(step =>
            new[] { Invariant($"turns_{step}_per_s"), Invariant($"turn_{step}_amplitude_uV") }
        ),
        "potentials_per_s",
        "potential_amplitude_uV",
        "potential_duration_ms",
        "potential_phases",
        "potential_thickness_ms",
        "largest_potential_uV",
        "largest_potential_duration_ms",
        "largest_potential_thickness_ms",
        "polyphasic_share",
        "firing_rate_Hz",
        "firing_regularity",
    ];

    public override string Description => "clinical features";

    public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features)
    {
        using var buffer = new Scratch<float>(microvolts.Length);
        var seconds = microvolts.Length / samplingRateHz;
        TensorPrimitives.Subtract(microvolts, TensorPrimitives.Average(microvolts), buffer.Span);
        for (var i = 0; i < TurnMicrovolts.Length; i++)
        {
            var (count, amplitude) = Turns(microvolts, TurnMicrovolts[i]);
            (features[2 * i], features[2 * i + 1]) = (count / seconds, amplitude);
        }
        var potentials = MotorUnitPotential.In(buffer.Span, samplingRateHz);
        features[4] = potentials.Count / seconds;
        if (potentials.Count == 0)
            potentials.Add(default);
        var largest = potentials.MaxBy(p => p.Microvolts);
        var (rate, regularity) = Firing(microvolts, samplingRateHz);
        double Median(Func<MotorUnitPotential, double> measure) => potentials.Select(measure).Median();
        ReadOnlySpan<double> measures =
        [
            Median(p => p.Microvolts),
            Median(p => p.Milliseconds),
            Median(p => p.Phases),
            Median(p => p.ThicknessMs),
            largest.Microvolts,
            largest.Milliseconds,
            largest.ThicknessMs,
            potentials.Average(p => p.Phases > 4 ? 1.0 : 0),
            rate,
            regularity,
        ];
        measures.CopyTo(features[5..]);
    }

    // A turn is an extreme from which the signal then moves back by at least the step.
    private static (int Count, double MeanAmplitude) Turns(ReadOnlySpan<float> x, double step)
    {
        double high = x[0],
            low = x[0],
            lastTurn = 0,
            travelled = 0;
        int direction = 0,
            count = 0;
        foreach (var value in x)
        {
            (high, low) = (Math.Max(high, value), Math.Min(low, value));
            var now =
                direction >= 0 && high - value >= step ? -1
                : direction <= 0 && value - low >= step ? 1
                : direction;
            if (now == direction)
                continue;
            var extreme = now < 0 ? high : low;
            if (direction != 0)
                (count, travelled) = (count + 1, travelled + Math.Abs(extreme - lastTurn));
            (direction, lastTurn, high, low) = (now, extreme, value, value);
        }
        return (count, count > 0 ? travelled / count : 0);
    }

    // The first strong peak in the autocorrelation of the signal's slope envelope; later ones are its multiples.
    private static (double Hz, double Regularity) Firing(ReadOnlySpan<float> x, double rateHz)
    {
        var frame = Math.Max(1, (int)(rateHz / EnvelopeHz));
        var (frames, framesHz) = ((x.Length - 1) / frame - 4, rateHz / frame);
        var (shortest, longest) = (
            Math.Max(1, (int)(framesHz / FastestFiringHz)),
            Math.Min(frames / 2, (int)(framesHz / SlowestFiringHz))
        );
        if (longest <= shortest)
            return (0, 0);
        using Scratch<double> envelope = new(frames),
            correlation = new(longest + 2);
        for (var i = 0; i < frames; i++)
            envelope.Span[i] = TensorPrimitives.Distance(
                x.Slice(i * frame, 5 * frame),
                x.Slice(i * frame + 1, 5 * frame)
            );
        TensorPrimitives.Subtract(envelope.Span, TensorPrimitives.Average<double>(envelope.Span), envelope.Span);
        var r = correlation.Span;
        for (var lag = 0; lag < r.Length; lag++)
            r[lag] = TensorPrimitives.Dot<double>(envelope.Span[lag..], envelope.Span[..^lag]);
        var best = TensorPrimitives.Max<double>(r[shortest..(longest + 1)]);
        for (var lag = shortest; lag <= longest && best > 0; lag++)
            if (r[lag] >= 0.8 * best && r[lag] >= r[lag + 1])
                return (framesHz / lag, r[lag] / r[0]);
        return (0, 0);
    }
}
