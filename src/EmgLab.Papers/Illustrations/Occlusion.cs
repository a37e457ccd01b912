namespace EmgLab.Papers;

/// <summary>
/// Which parts of a trace drove a prediction, for any model: each stretch is blanked in turn, and the model is asked
/// again.
/// </summary>
public static class Occlusion
{
    // Keeps the odds of a certain answer finite.
    private const double LeastProbability = 1e-6;

    /// <summary>
    /// For each of equal stretches, how far the log-odds of the predicted class fall when it becomes a straight line.
    /// </summary>
    /// <exception cref="InputException">There are more stretches than samples.</exception>
    public static IReadOnlyList<double> Evidence(TrainedModel trained, Window window, int stretches = 40)
    {
        if (stretches < 1 || stretches > window.Length)
        {
            throw new InputException($"A window of {window.Length} samples cannot be cut into {stretches} stretches.");
        }
        var blanked = Enumerable.Range(0, stretches).Select(stretch => Blanked(window, stretch, stretches));
        var intact = new Recording("intact", window.Samples, window.Recording.SamplingRateHz);
        var scores = trained.Predict(new Cohort(blanked.Append(intact)).Windows(intact.Seconds));

        var ofIntact = scores[^1];
        var answer = ofIntact.IndexOfLargest();
        return [.. scores[..^1].Select(ofBlanked => LogOdds(ofIntact[answer]) - LogOdds(ofBlanked[answer]))];
    }

    /// <summary>A typical window of each class, above the evidence that each of its stretches gave.</summary>
    public static Exhibit Figure(TrainedModel trained, WindowSet windows)
    {
        var typical = windows.Typical();
        var milliseconds = 1000 * typical[0].Length / typical[0].Recording.SamplingRateHz;

        Panel Trace(Window window, double[] probabilities)
        {
            var called = trained.Classes[probabilities.IndexOfLargest()];
            var title = Invariant($"{window.Label.Title}, called {called.Title} ({probabilities.Max():F2})");
            return Pictures.Trace(title, window) with { XRange = [0, milliseconds] };
        }
        Panel Bars(Window window)
        {
            var evidence = Evidence(trained, window);
            double[] middles = [.. evidence.Select((_, stretch) => (stretch + 0.5) * milliseconds / evidence.Count)];
            var bars = new Series(window.Label.Title, Mark.Bars, middles, evidence);
            return new("", "Time (ms)", "Evidence (log-odds)", [bars]) { XRange = [0, milliseconds] };
        }

        Panel[] panels = [.. typical.Zip(trained.Predict(typical), Trace), .. typical.Select(Bars)];
        var caption =
            "A typical test window of each class, and the fall in the answer's log-odds when each stretch is blanked. "
            + "Bars above zero mark what the answer rests on, and those below what speaks against it.";
        return new("occlusion", caption, panels, Columns: typical.Count)
        {
            DrawsRecordings = true,
            Aspect = 0.6,
            Stamp = Pictures.StampOf(typical[0]),
        };
    }

    private static double LogOdds(double probability) =>
        Math.Log((probability + LeastProbability) / (1 - probability + LeastProbability));

    private static Recording Blanked(Window window, int stretch, int stretches)
    {
        int StartOf(long index) => (int)(index * window.Length / stretches);
        var samples = window.Samples.ToArray();
        // A recording bridges what is not a number.
        samples.AsSpan(StartOf(stretch)..StartOf(stretch + 1)).Fill(float.NaN);
        return new(Invariant($"{stretch}"), samples, window.Recording.SamplingRateHz);
    }
}
