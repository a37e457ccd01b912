/// <summary>A training of emglab's members on simulation alone.</summary>
/// <param name="Folder">Keeps the weights. Empty it after a change to the simulation or the members.</param>
/// <param name="Updates">Times emglab's own number.</param>
/// <param name="MyopathyGain">A factor on the recordings of myopathy.</param>
internal sealed record Pretraining(string Folder, double Updates = 3, float MyopathyGain = 1)
{
    private static readonly Lazy<Cohort> Simulated = new(SimulatedLaboratories.Examine);
    private static readonly Diagnosis[] Classes = [Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Neuropathy];

    public Model Model => Members.Of("simulation", Updates);

    public string Settings =>
        FormattableString.Invariant($"simulation with myopathy at {MyopathyGain} times the gain, {Model.Settings}");

    public WindowSet Windows()
    {
        var recordings = Simulated.Value.Select(r =>
            r.Diagnosis == Diagnosis.Myopathy ? r.Times(MyopathyGain, r.Name, r.Subject) : r
        );
        return Members.Band.Windows(new(recordings));
    }

    public TrainedModel Trained(int seed, Device device)
    {
        var path = Path.Combine(Folder, FormattableString.Invariant($"simulation-{Updates}-{MyopathyGain}-{seed}.bin"));
        if (!File.Exists(path))
        {
            var windows = Windows();
            using var trained = Model.Fit(new(windows, windows.Where(_ => false), seed, device));
            var partial = $"{path}.{Environment.ProcessId}";
            using (var file = File.Create(partial))
            {
                trained.Save(file);
            }
            File.Move(partial, path, overwrite: true);
        }
        using var stored = File.OpenRead(path);
        return Model.Load(stored, Classes, device);
    }
}
