namespace EmgLab;

/// <summary>
/// Needle EMG as a sum of motor-unit potential trains. Myopathy has small, short, polyphasic potentials and early
/// recruitment; ALS has large, long ones, few and fast. The numbers are plausible, not fitted to patients.
/// </summary>
internal static class Simulator
{
    public const double RateHz = 23_437.5;

    private sealed record Physiology(
        double Microvolts,
        double Milliseconds,
        double Phases,
        double Units,
        double FiringHz
    )
    {
        public Physiology Towards(Physiology other, double share)
        {
            double Mix(double from, double to) => from * Math.Pow(to / from, share);
            return new(
                Mix(Microvolts, other.Microvolts),
                Mix(Milliseconds, other.Milliseconds),
                Mix(Phases, other.Phases),
                Mix(Units, other.Units),
                Mix(FiringHz, other.FiringHz)
            );
        }

        public Physiology Varied(Random random, double spread)
        {
            double Vary(double value, double weight) => value * Math.Exp(weight * spread * random.Gaussian());
            return new(
                Vary(Microvolts, 2),
                Vary(Milliseconds, 1),
                Vary(Phases, 1),
                Vary(Units, 1.5),
                Vary(FiringHz, 0.7)
            );
        }
    }

    private static readonly Physiology Healthy = new(260, 10, 3, 5, 10);

    private static readonly (char Letter, Diagnosis Diagnosis, Physiology Typical)[] Groups =
    [
        ('C', Diagnosis.Normal, Healthy),
        ('M', Diagnosis.Myopathy, new(130, 5.5, 4.5, 10, 12)),
        ('A', Diagnosis.Als, new(850, 16, 4.2, 2.5, 15)),
    ];

    public static Cohort Cohort(int subjectsPerClass, int recordingsPerSubject, double seconds, int seed)
    {
        var length = WindowSet.SamplesIn(seconds, RateHz);
        if (subjectsPerClass < 1 || recordingsPerSubject < 1 || length < 1)
            throw new InputException("A simulated cohort needs at least one subject, one recording and one sample.");
        return new(
            from kind in Groups
            from number in Enumerable.Range(1, subjectsPerClass)
            from recording in Subject(
                Invariant($"sim-{kind.Letter}{number:00}"),
                kind.Diagnosis,
                kind.Typical,
                recordingsPerSubject,
                length,
                seed
            )
            select recording
        );
    }

    private static IEnumerable<Recording> Subject(
        string subject,
        Diagnosis diagnosis,
        Physiology typical,
        int recordings,
        int length,
        int seed
    )
    {
        var random = Seeds.Stream(seed, subject);
        // Mild cases lie close to healthy muscle, which makes the classes overlap.
        var own = Healthy.Towards(typical, 0.45 + 0.7 * random.NextDouble()).Varied(random, 0.12);
        var (noise, hum, age) = (
            5 * Math.Exp(0.4 * random.Gaussian()),
            6 * Math.Exp(0.7 * random.Gaussian()),
            random.Next(25, 70)
        );
        return Enumerable
            .Range(1, recordings)
            .Select(number =>
            {
                var name = Invariant($"{subject}-{number:00}");
                return new Recording(
                    name,
                    new Signal(RateHz, length, () => new(Trace(own, noise, hum, length, Seeds.Stream(seed, name)), []))
                )
                {
                    Subject = subject,
                    Diagnosis = diagnosis,
                    Muscle = number % 2 == 1 ? "biceps brachii" : "tibialis anterior",
                    Age = age,
                    Level = "low",
                    Simulated = true,
                };
            });
    }

    private static float[] Trace(Physiology subject, double noise, double hum, int length, Random random)
    {
        var site = subject.Varied(random, 0.08);
        var trace = new float[length];
        var phase = 2 * Math.PI * random.NextDouble();
        for (var i = 0; i < length; i++)
        {
            // The sum of three uniform draws is close enough to Gaussian noise, and much cheaper.
            var white = 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);
            trace[i] = (float)(noise * white + hum * Math.Sin(phase + 2 * Math.PI * 50 * i / RateHz));
        }
        for (var unit = 0; unit < Math.Max(1, Math.Round(site.Units)); unit++)
        {
            var own = site.Varied(random, 0.18);
            var potential = Potential(own, random);
            var interval = RateHz / own.FiringHz;
            for (
                var at = interval * random.NextDouble();
                at < length;
                at += interval * Math.Max(0.3, 1 + 0.15 * random.Gaussian())
            )
            for (var i = 0; i < Math.Min(potential.Length, length - (int)at); i++)
                trace[(int)at + i] += potential[i];
        }
        return trace;
    }

    // An oscillation with one half-wave a phase, under an envelope that peaks early.
    private static float[] Potential(Physiology unit, Random random)
    {
        var shape = new float[(int)(unit.Milliseconds * RateHz / 1000)];
        var (peak, phase) = (0.35 + 0.2 * random.NextDouble(), 2 * Math.PI * random.NextDouble());
        for (var i = 0; i < shape.Length; i++)
        {
            var t = (double)i / shape.Length;
            var envelope = Math.Sin(Math.PI * t) * Math.Exp(-Math.Abs(t - peak) / 0.22);
            shape[i] = (float)(
                0.65
                * unit.Microvolts
                * envelope
                * Math.Sin(phase + Math.PI * unit.Phases * (t + 0.25 * Math.Tanh((t - peak) / 0.06)))
            );
        }
        return shape;
    }
}
