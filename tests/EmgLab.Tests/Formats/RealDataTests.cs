namespace EmgLab.Tests;

public class RealDataTests
{
    [SkippableTheory]
    [
        InlineData("n2001", "N2001A01BB01", 262_124, 144.1978, 68.5130),
        InlineData("n2001", "N2001C01BB51", 262_124, 0.0763, 38.3339),
        InlineData("n2001", "N2001M02BB01", 262_124, -10.7576, 24.7240)
    ]
    [
        InlineData("samples", "R00108", 100_000, -170, 319.3232),
        InlineData("samples", "emg_healthy", 50_860, -33.3, 81.5764)
    ]
    [
        InlineData("samples", "emg_myopathy", 110_337, -5, 97.0299),
        InlineData("samples", "emg_neuropathy", 147_858, 90, 388.4203)
    ]
    public void Records_give_the_reference_values(string set, string name, int length, double first, double rms)
    {
        var recording = Cohort.Open(Directory.GetFiles(RealData(set), $"{name}.hea", SearchOption.AllDirectories)[0])[
            0
        ];
        Assert.Equal(length, recording.Length);
        Assert.Equal(first, recording.Samples[0], 1e-4);
        Assert.Equal(rms, recording.RmsMicrovolts, 1e-4);
    }

    [SkippableFact]
    public void A_text_export_equals_its_record_and_a_damaged_line_is_named()
    {
        Cohort Open(string name) => Cohort.Open(Path.Combine(RealData("samples"), name), new() { Unit = "mV" });
        Assert.Equal(4000, Open("emg_healthy.txt")[0].SamplingRateHz);
        Close(Open("emg_healthy.hea")[0].Samples.ToArray().Select(v => (double)v), Open("emg_healthy.txt")[0].Samples);
        Refused(() => Open("emg_myopathy.txt"), "line 64468");
    }

    [SkippableTheory, InlineData("n2001", 475, 22), InlineData("mendeley", 115, 57)]
    public void The_manifest_holds_and_the_signal_checks_find_exactly_its_defects(
        string set,
        int recordings,
        int subjects
    )
    {
        var (found, known) = (Manifest.Verify(RealData(set)), Manifest.Of(set).ToDictionary(file => file.Name));
        var cohort = new Listener().While(() => Cohort.Open(RealData(set))).Where(r => known.ContainsKey(r.Name));
        Assert.Equal((recordings, 0, subjects), (found.Sound, found.Damaged.Count, cohort.Subjects.Count));
        Assert.All(cohort, r =>
            Assert.Equal(
                known[r.Name].Defects.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(d => d[..4]),
                r.Defects.Select(d => d[..4])
            )
        );
    }

    [SkippableFact]
    public void Window_counts_are_those_of_the_thesis()
    {
        var windows = Biceps.Of(Cohort.Open(RealData("n2001"))).Windows(1, 0.4).ToLookup(w => w.Label);
        Assert.Equal(
            [(2548, 2511), (2782, 2772)],
            new[] { Diagnosis.Als, Diagnosis.Myopathy }.Select(label =>
                (windows[label].Count(), windows[label].Count(w => !w.HasInvalidSample))
            )
        );
    }

    [SkippableFact]
    public void Wavelet_features_equal_SciPy_and_PyWavelets()
    {
        var (rows, cohort) = (RealReference("wavelet-features.csv"), Cohort.Open(RealData("n2001")));
        var windows = cohort.Filter(Butterworth.BandStop(49, 51, order: 3)).Windows(1).ToLookup(w => w.Recording.Name);
        var ours = new WaveletFeatures().Extract([
            .. rows.Select(row => windows[row[0]].ElementAt((int)Number(row[1]))),
        ]);
        Assert.Equal(4147, ours.Length);
        Assert.InRange(
            rows.Zip(ours)
                .Max(pair =>
                    pair.First[4..].Zip(pair.Second).Max(value => Math.Abs(value.Second / Number(value.First) - 1))
                ),
            0,
            1e-4
        );
    }

    [SkippableTheory, InlineData(3, 0.97), InlineData(4, 0.99), InlineData(5, 0.99)]
    public void Classifiers_agree_with_Weka(int column, double share)
    {
        var parts = RealReference("wavelet-features.csv")
            .ToLookup(
                row => row[3],
                row => (Key: (row[0], row[1]), Label: row[2] == "normal" ? 0 : 1, X: Array.ConvertAll(row[4..], Number))
            );
        var weka = RealReference("weka-predictions.csv")
            .ToDictionary(row => (row[0], row[1]), row => row[column] == "normal" ? 0 : 1);
        var fitted = new Classifier[] { new C45(0.2), new Svm(), new Knn(3) }[column - 3]
            .Fit([.. parts["train"].Select(row => row.X)], [.. parts["train"].Select(row => row.Label)], 2);
        Assert.InRange(
            parts["test"].Average(row => fitted.Predict(row.X).ArgMax() == weka[row.Key] ? 1.0 : 0),
            share,
            1
        );
    }
}
