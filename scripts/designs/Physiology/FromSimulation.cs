/// <summary>A model that was trained on simulation first.</summary>
/// <param name="fineTuning">Goes on from there with the task's windows. Null learns from none of them.</param>
/// <param name="folder">Keeps the pretrained weights.</param>
/// <param name="pretrainsForEachSeed">Otherwise every fold starts from the one pretraining with seed 0.</param>
internal sealed class FromSimulation(string name, Model? fineTuning, string folder, bool pretrainsForEachSeed) : Model
{
    /// <summary>Those of the pretraining, as a multiple of emglab's own.</summary>
    public double Updates { get; init; } = Pretraining.Updates;

    public override string Name => name;

    public override string Settings =>
        $"trained on simulation {(pretrainsForEachSeed ? "with the fold's seed" : "with seed 0")}: "
        + Members.Of(name, Updates).Settings
        + (fineTuning is null ? "" : $"; then fine-tuned: {fineTuning.Settings}");

    public override TrainedModel Fit(TrainingTask task)
    {
        var pretrained = Pretraining.Of(pretrainsForEachSeed ? task.Seed : 0, Updates, folder, task.Device);
        if (fineTuning is null)
        {
            return pretrained;
        }
        using (pretrained)
        {
            return fineTuning.Fit(task with { Start = pretrained });
        }
    }

    public override TrainedModel Load(Stream state, IReadOnlyList<Diagnosis> classes, Device device) =>
        Members.Of(name).Load(state, classes, device);
}
