/// <summary>A model that was trained on simulation first.</summary>
/// <param name="fineTuning">Goes on from there with the task's windows. Null learns from none of them.</param>
/// <param name="pretrainsForEachSeed">Otherwise every fold starts from the one pretraining with seed 0.</param>
internal sealed class FromSimulation(string name, Pretraining pretraining, Model? fineTuning, bool pretrainsForEachSeed)
    : Model
{
    public override string Name => name;

    public override string Settings =>
        $"trained with {(pretrainsForEachSeed ? "the fold's seed" : "seed 0")} on {pretraining.Settings}"
        + (fineTuning is null ? "" : $"; then fine-tuned: {fineTuning.Settings}");

    public override TrainedModel Fit(TrainingTask task)
    {
        var pretrained = pretraining.Trained(pretrainsForEachSeed ? task.Seed : 0, task.Device);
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
        pretraining.Model.Load(state, classes, device);
}
