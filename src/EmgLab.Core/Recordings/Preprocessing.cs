namespace EmgLab;

/// <summary>How a cohort became windows, in a form that can be stored and replayed on new recordings.</summary>
internal sealed record Preprocessing(
    IReadOnlyList<ProcessingStep> Steps,
    double RateHz,
    double WindowSeconds,
    double HopSeconds
)
{
    public WindowSet Apply(Cohort cohort)
    {
        if (cohort.Steps.Count > 0)
            throw new InputException(
                "This cohort is already filtered or resampled. Pass it as opened: the model applies its own preprocessing."
            );
        // A filter that comes first was designed for the training rate.
        if (!Steps.OfType<Resampling>().Any())
            cohort = cohort.Resample(RateHz);
        return Steps.Aggregate(cohort, (so, step) => so.Apply(step)).Windows(WindowSeconds, HopSeconds);
    }

    public override string ToString() =>
        string.Join(
            "; ",
            Steps
                .Select(step => step.ToString())
                .Append(Invariant($"windows of {WindowSeconds:G4} s every {HopSeconds:G4} s at {RateHz} Hz"))
        );
}
