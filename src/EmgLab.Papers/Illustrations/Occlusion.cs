namespace EmgLab.Papers;

/// <summary>Which parts of a trace drove a prediction, for any model: each stretch is blanked in turn, and the model is asked again.</summary>
public static class Occlusion
{
    /// <summary>For each of equal stretches, how far the log-odds of the predicted class fall when that stretch becomes a straight line.</summary>
    public static IReadOnlyList<double> Evidence(TrainedModel trained, Window window, int stretches = 40)
    {
        if (stretches < 1 || stretches > window.Length)
            throw new InputException($"A window of {window.Length} samples cannot be cut into {stretches} stretches.");
        Recording Blanked(int stretch)
        {
            var samples = window.Samples.ToArray();
            var (from, to) = (
                (int)((long)stretch * samples.Length / stretches),
                (int)((stretch + 1L) * samples.Length / stretches)
            );
            // A recording bridges what is not a number.
            if (stretch < stretches)
                samples.AsSpan(from..to).Fill(float.NaN);
            return new(Invariant($"{stretch}"), samples, window.Recording.SamplingRateHz);
        }
        var scores = trained.Predict(
            new Cohort(Enumerable.Range(0, stretches + 1).Select(Blanked)).Windows(
                window.Length / window.Recording.SamplingRateHz
            )
        );
        var answer = scores[^1].ArgMax();
        double LogOdds(double[] p) => Math.Log((p[answer] + 1e-6) / (1 - p[answer] + 1e-6));
        return [.. scores[..^1].Select(p => LogOdds(scores[^1]) - LogOdds(p))];
    }

    /// <summary>A typical window of each class, above the evidence that each of its stretches gave.</summary>
    public static Exhibit Figure(TrainedModel trained, WindowSet windows)
    {
        var typical = windows.With(Pictures.Typical(windows));
        var (answers, milliseconds) = (
            trained.Predict(typical),
            1000 * typical[0].Length / typical[0].Recording.SamplingRateHz
        );
        return new(
            "occlusion",
            "A typical test window of each class, and the fall in the answer's log-odds when each stretch is blanked. Tall bars mark what the model relied on.",
            [
                .. typical.Zip(answers, (w, p) =>
                    new Panel(
                        Invariant(
                            $"{Panels.Title(w.Label)}, called {Panels.Title(trained.Classes[p.ArgMax()])} ({p.Max():F2})"
                        ),
                        "Time (ms)",
                        "Voltage (µV)",
                        [Panels.Trace(w)]
                    )
                    {
                        XRange = [0, milliseconds],
                    }
                ),
                .. typical
                    .Select(w => (w.Label, Bars: Evidence(trained, w)))
                    .Select(own => new Panel(
                        "",
                        "Time (ms)",
                        "Evidence (log-odds)",
                        [
                            new(
                                Panels.Title(own.Label),
                                Mark.Bars,
                                [.. own.Bars.Select((_, i) => (i + 0.5) * milliseconds / own.Bars.Count)],
                                own.Bars
                            ),
                        ]
                    )
                    {
                        XRange = [0, milliseconds],
                    }),
            ],
            typical.Count
        )
        {
            DrawsRecordings = true,
            Aspect = 0.6,
            Stamp = Pictures.StampOf(typical[0]),
        };
    }
}
