namespace EmgLab.Papers;

/// <summary>Says what a full run needs before it starts, from a few measured steps of each network.</summary>
internal static class Forecast
{
    private const double Gigabyte = 1 << 30;

    // The runtime, libtorch and the recordings that stay in memory.
    private const double BaseBytes = 2.5 * Gigabyte;

    public static void Announce(string name, IReadOnlyList<IReadOnlyList<FoldJob>> experiments, Device device)
    {
        var feedback = Feedback.Current;
        var costs = experiments
            .GroupBy(jobs => jobs[0].Experiment.Model)
            .Select(same =>
            {
                var (folds, first) = (same.SelectMany(jobs => jobs).ToList(), same.First()[0]);
                feedback.Progress($"{name}: timing {same.Key.Name}");
                var one = same.Key.Estimate(
                    new(first.Fold.Train, first.Fold.Validation, Device: device),
                    first.Fold.Test
                );
                return (
                    same.Key.Name,
                    Cost: one is null
                        ? null
                        : one with
                        {
                            Seconds =
                                one.Seconds * folds.Sum(job => (double)job.Fold.Train.Count) / first.Fold.Train.Count,
                        }
                );
            })
            .Where(model => model.Cost is not null)
            .ToList();
        if (costs.Count == 0)
            return;

        var (where, hungriest) = (Backend.Resolve(device), costs.MaxBy(model => model.Cost!.Bytes));
        var memory = BaseBytes + hungriest.Cost!.Bytes;
        feedback.Inform(
            Invariant(
                $"{name} at full scale: {experiments.Sum(jobs => jobs.Count)} trainings. Time estimate, measured on this {where.Lower()}: "
            )
                + $"about {Duration(costs.Sum(model => model.Cost!.Seconds))}, less with early stopping or finished folds."
                + (
                    where == Device.Cpu
                        ? Invariant($" Memory: about {memory / Gigabyte:F1} GB, for {hungriest.Name}.")
                        : ""
                )
        );
        if (
            where == Device.Cpu
            && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available
            && memory > available
        )
            feedback.Warn(
                Invariant(
                    $"{hungriest.Name} needs about {memory / Gigabyte:F0} GB and this machine has {available / Gigabyte:F0} GB. Use a larger one, or --scale reduced."
                )
            );
        WarnOfMissingWeights(experiments);
    }

    // Better to hear of it now than days into the run.
    private static void WarnOfMissingWeights(IReadOnlyList<IReadOnlyList<FoldJob>> experiments)
    {
        try
        {
            foreach (var jobs in experiments.Skip(1))
                _ = jobs[0].Folder;
        }
        catch (InputException error)
        {
            Feedback.Current.Warn($"The run will stop part-way, keeping its finished folds. {error.Message}");
        }
    }
}
