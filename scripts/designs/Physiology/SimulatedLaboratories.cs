/// <summary>The simulated people that a model learns from, examined at every force and with varied equipment.</summary>
internal static class SimulatedLaboratories
{
    private const int Laboratories = 12;
    private const int SubjectsPerClassInEach = 20;
    private const int RecordingsPerSubject = 3;
    private const int LaboratoriesPerMonopolarOne = 4;

    // The simulator's signal is about twice as large as real ones.
    private const double LeastGain = 0.3;
    private const double MostGain = 0.8;

    public static Cohort Examine()
    {
        var random = new Random(0);
        var recordings = new List<Recording>();
        for (var number = 1; number <= Laboratories; number++)
        {
            var people = new SimulatedCohort(SubjectsPerClassInEach, RecordingsPerSubject, random.Next())
            {
                LeastForce = 0.01,
                MostForce = 0.8,
                Examination = new()
                {
                    Seconds = 2,
                    Needle = number % LaboratoriesPerMonopolarOne == 0 ? Needle.Monopolar : Needle.Concentric,
                    Amplifier = new() { RateHz = 12_000, NoiseMicrovolts = random.LogUniform(3, 20) },
                },
            };
            var laboratory = $"laboratory {number}";
            Feedback.Current.Progress($"simulating {laboratory}");
            recordings.AddRange(people.ToCohort().Select(recording => AtRandomGain(recording, laboratory, random)));
        }
        return new(recordings);
    }

    /// <summary>A simulated recording at another gain, and under another name.</summary>
    public static Recording Times(this Recording recording, float gain, string name, string? subject)
    {
        var samples = Array.ConvertAll(recording.Samples.ToArray(), value => gain * value);
        return new(name, samples, recording.SamplingRateHz)
        {
            Subject = subject,
            Diagnosis = recording.Diagnosis,
            Simulated = true,
        };
    }

    private static Recording AtRandomGain(Recording recording, string laboratory, Random random)
    {
        var gain = (float)random.LogUniform(LeastGain, MostGain);
        return recording.Times(gain, $"{laboratory}, {recording.Name}", $"{laboratory}, {recording.Subject}");
    }
}
