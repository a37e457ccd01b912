namespace EmgLab.Tests;

public class QuantitativeModelTests : Workspace
{
    // Decomposed once for all tests.
    private static readonly Cohort Small = Cohort.Simulate(subjectsPerClass: 3, recordingsPerSubject: 2, seconds: 3);

    private static TrainedModel Fit(Model model, Cohort cohort)
    {
        var windows = cohort.Windows(1);
        return model.Fit(new(windows, windows.Where(_ => false)));
    }

    [Fact]
    public void Its_coefficients_give_its_answers()
    {
        using var trained = Fit(new QuantitativeModel { Measures = [UnitMeasure.Amplitude] }, Small);
        var row = QuantitativeModel.Coefficients(trained).ExactRows[0];
        var (deviation, ofAls) = (Given.Number(row[3]), Given.Number(row[5]));
        var two = Small.Where(recording => QuantitativeModel.UnitsRead(recording).Count > 0).Spread(2).ToList();
        double LogAmplitude(Recording r) =>
            QuantitativeModel.UnitsRead(r).Average(unit => Math.Log(unit.Measures.AmplitudeMicrovolts));
        double LogOdds(Recording r) =>
            trained.Predict(new Cohort([r]).Windows(1)).Select(p => Math.Log(p[2] / p[0])).Distinct().Single();

        Assert.Equal(["potentials", "log amplitude"], row.Take(2));
        Assert.True(ofAls > 0);
        Assert.Equal(
            ofAls * (LogAmplitude(two[1]) - LogAmplitude(two[0])) / deviation,
            LogOdds(two[1]) - LogOdds(two[0]),
            1e-6
        );
    }

    [Fact]
    public void What_cannot_be_decomposed_is_answered_by_its_pattern()
    {
        using var trained = Fit(new QuantitativeModel(), Small);
        using var ofPattern = Fit(new QuantitativeModel { Measures = [] }, Small);
        var slow = Given.Noise(subjectsPerClass: 1, rateHz: 4000, length: 4000).Windows(1);

        Assert.Equal(ofPattern.Predict(slow), trained.Predict(slow));
        Assert.NotEqual(ofPattern.Predict(Small.Windows(1)), trained.Predict(Small.Windows(1)));
    }

    [Fact]
    public void It_can_ignore_a_filter_also_after_saving()
    {
        var filtered = Small.Filter(Butterworth.LowPass(500)).Windows(1);
        using var unfiltered = Fit(new QuantitativeModel(), Small);
        using var saved = SavedModel.Train(filtered, new QuantitativeModel { IgnoresPreprocessing = true });
        saved.Save(In("qemg.model"));
        using var opened = Catalog.Load(In("qemg.model"));

        Assert.Equal(unfiltered.Predict(Small.Windows(1)), opened.Trained.Predict(filtered));
        Assert.NotEqual(unfiltered.Predict(Small.Windows(1)), unfiltered.Predict(filtered));
    }

    [Fact]
    public void Growth_with_age_is_taken_off_the_measures()
    {
        double MeanDuration(double growth)
        {
            var model = new QuantitativeModel { Measures = [UnitMeasure.Duration], GrowthPerYear = growth };
            using var trained = Fit(model, Small.Relabel(recording => recording with { Age = 75 }));
            return Given.Number(QuantitativeModel.Coefficients(trained).ExactRows[0][2]);
        }
        Assert.Equal(MeanDuration(0) / 1.5, MeanDuration(0.01), 1e-9);
    }

    [Fact]
    public void A_saved_model_with_types_answers_as_before()
    {
        using var saved = SavedModel.Train(Small.Windows(1), new QuantitativeModel { Types = 2 });
        saved.Save(In("qemg.model"));
        using var loaded = Catalog.Load(In("qemg.model"));
        Assert.Equal(
            saved.Predict(Small).Select(v => v.Probabilities),
            loaded.Predict(Small).Select(v => v.Probabilities)
        );
    }

    // Written by: emglab train --model qemg-with-age. So slow a signal is not decomposed, in any release.
    [Fact]
    public void A_model_that_was_stored_with_facts_still_gives_its_answers()
    {
        using var stored = Catalog.Load(Given.Fixture("qemg-with-age-v4.model"));
        float[] sine = [.. Enumerable.Range(0, 4000).Select(i => (float)(180 * Math.Sin(Math.Tau * i / 40)))];
        var answer = stored.Predict(new([new Recording("sine", sine, 4000) { Age = 60 }]))[0];
        Given.Close([0.93082, 0.02778, 0.04140], answer.Probabilities.Values, tolerance: 1e-4);
    }

    [Fact]
    public void The_study_scores_each_variant_and_sees_what_a_model_of_amplitude_reads()
    {
        var loudness = new Method(
            "loudness",
            cohort => cohort.Windows(1),
            () => new FeatureModel(new LogRms(), new LogisticRegression(c: 100), "loudness")
        );
        var other = Experiment.Run(loudness.Windows(Small), loudness.Model, Split.BySubject(3));
        var study = new QuantitativeStudy
        {
            Network = loudness,
            Against = [Study.Of("other", "Other", Small, [other])],
        }.Run(Small);
        Table Named(string name) => study.Tables.Single(table => table.Name == name);

        Assert.Contains("qemg-with-age+facts-only", Named("variants").Rows.Select(row => row[0]));
        var paired = PairedTest.Of(other, study.Results[0], Level.Recording);
        Assert.Equal($"{paired.Difference}", Named("beside").Rows.Single(row => row[1] == "loudness")[6]);
        Assert.DoesNotContain(study.Tables, table => table.Name == "published");

        // Taking any unit out makes a recording quieter, so each has added to the odds of ALS.
        var added = study
            .Exhibits.Single(figure => figure.Name == "unit-removal")
            .Panels[1]
            .Series.SelectMany(s => s.Y);
        Assert.InRange(added.Min(), 1e-9, double.MaxValue);
    }

    [Fact]
    public void The_command_writes_a_page_for_each_muscle_and_a_row_for_each_unit()
    {
        var recordings = Write(
            "data",
            new Cohort([Small[0], Small[^1]]).Relabel(r => r with { Subject = $"{r.Subject}&" })
        );
        var (exit, output, errors) = Try("qemg", recordings, "--out", "pages");

        Assert.True(exit == 0, errors);
        Assert.Contains("not judged", output);
        Assert.Contains("HTML only", errors);
        var rows = File.ReadAllLines(In("pages/units.csv"));
        Assert.StartsWith(
            "recording,subject,diagnosis,unit,discharges,accepted,rate_hz,amplitude_uv,duration_ms,area_uv_ms,thickness_ms,size_index,phases,turns",
            rows[0]
        );
        Assert.Equal(Small[0].Decompose().Units.Count + Small[^1].Decompose().Units.Count, rows.Length - 1);
        var page = File.ReadAllText(Directory.GetFiles(In("pages/pages"), "*a03*.html").Single());
        Assert.Contains("A03&amp;", page);
        Assert.Contains("Too few potentials", page);
        Assert.DoesNotMatch(@"(?i)\b(als|myopathy)\b", page);

        var refused = Try("qemg", recordings, "--normals", Write("patients", new Cohort([Small[^1]])));
        Assert.Equal(2, refused.Exit);
        Assert.Contains("cannot give normal values", refused.Errors);
    }

    private sealed class LogRms : FeatureSet
    {
        public override IReadOnlyList<string> Names => ["log RMS"];

        public override void Compute(ReadOnlySpan<float> microvolts, double samplingRateHz, Span<double> features) =>
            features[0] = Math.Log(System.Numerics.Tensors.TensorPrimitives.Norm(microvolts));
    }
}
