/// <summary>Further training recordings. Each is made from one subject's own, so it can stay on that subject's side.</summary>
internal static class TrainingCopies
{
    private const string Mark = "copy";
    private const int FewestSummed = 2;
    private const int MostSummed = 16;

    public static bool IsCopy(Recording recording) => recording.Details.ContainsKey(Mark);

    /// <summary>As at a higher force: the sum of some recordings of a muscle, each shifted in time at random.</summary>
    public static float[] Summed(Recording recording, Cohort cohort, Random random)
    {
        var ofMuscle = cohort.Where(other => other.Subject == recording.Subject && other.Muscle == recording.Muscle);
        var sum = recording.Samples.ToArray();
        var count = (int)Math.Round(random.LogUniform(FewestSummed, MostSummed));
        for (var added = 1; added < count; added++)
        {
            var samples = ofMuscle[random.Next(ofMuscle.Count)].Samples;
            var shift = random.Next(samples.Length);
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += samples[(i + shift) % samples.Length];
            }
        }
        return sum;
    }

    /// <summary>As other equipment would give it: another gain, low cut and high cut.</summary>
    public static float[] OnOtherEquipment(ReadOnlySpan<float> samples, double rateHz, Random random)
    {
        var lowCut = Butterworth.HighPass(random.LogUniform(10, 150), order: 1).Causal();
        var highCut = Butterworth.LowPass(random.LogUniform(1500, 2900), order: 1).Causal();
        var gain = (float)random.LogUniform(0.4, 2.5);
        var filtered = highCut.Apply(lowCut.Apply(samples, rateHz), rateHz);
        return Array.ConvertAll(filtered, value => gain * value);
    }

    /// <summary>The cohort, with one copy of every recording from each of <paramref name="makers"/>.</summary>
    public static Cohort AddedTo(Cohort cohort, params Func<Recording, Random, float[]>[] makers)
    {
        var random = new Random(0);
        var copies = new List<Recording>();
        foreach (var (number, make) in makers.Index())
        {
            foreach (var recording in cohort)
            {
                copies.Add(
                    new($"{recording.Id} {Mark} {number + 1}", make(recording, random), recording.SamplingRateHz)
                    {
                        Subject = recording.Subject,
                        Diagnosis = recording.Diagnosis,
                        Details = new Dictionary<string, string> { [Mark] = recording.Id },
                    }
                );
            }
        }
        return new(cohort.Concat(copies));
    }

    /// <summary>A draw that lies evenly in the logarithm.</summary>
    public static double LogUniform(this Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());
}
