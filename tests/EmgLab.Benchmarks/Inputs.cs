namespace EmgLab.Benchmarks;

/// <summary>Puts what both sides read in one folder: records in N2001's format, and the SVM's rows.</summary>
internal static class Inputs
{
    public const int Length = 262_124;
    private const double Gain = 13.107;

    public static int Prepare(string? data, int most, string folder)
    {
        var records = Directory.CreateDirectory(Path.Combine(folder, "records")).FullName;
        if (data is null)
            Simulate(most, records);
        else
            Copy(data, most, records);
        var cohort = Cohort.Open(records);
        var windows = Filtered(cohort.Only(Diagnosis.Normal, Diagnosis.Myopathy));
        var features = new WaveletFeatures();
        var rows = features
            .Extract(windows)
            .Zip(windows.Labels(windows.Classes), (row, label) =>
                string.Join(',', row.Append(label).Select(value => Invariant($"{value}")))
            )
            .Index()
            .ToList();
        string[] heading =
        [
            "@relation emg",
            .. features.Names.Select(name => $"@attribute {name} numeric"),
            "@attribute class {0,1}",
            "@data",
        ];
        foreach (var part in rows.GroupBy(row => row.Index % 5 == 0 ? "test" : "train", row => row.Item))
            File.WriteAllLines(Path.Combine(folder, $"{part.Key}.arff"), [.. heading, .. part]);
        return cohort.Count;
    }

    public static WindowSet Filtered(Cohort cohort) =>
        cohort.Filter(Butterworth.BandStop(49, 51, order: 3)).Windows(seconds: 1);

    private static void Copy(string data, int most, string records)
    {
        if (!Path.Exists(data))
            throw new InputException($"{data}: no such file or folder.");
        var known = Manifest.Of("n2001").Select(file => file.Name).ToHashSet();
        var chosen = CohortLoader
            .Files(data, Feedback.Current.Warn)
            .Where(file => known.Contains(file.Name) && file.Extension is ".hea" or ".bin")
            .GroupBy(file => file.Name)
            .Spread(most)
            .ToList();
        if (chosen.Count == 0)
            throw new InputException($"{data} holds no N2001 records, which the baselines are written for.");
        foreach (var file in chosen.SelectMany(record => record))
            File.WriteAllBytes(Path.Combine(records, file.FileName), file.ReadAll());
    }

    private static void Simulate(int most, string records)
    {
        Feedback.WarnOnce("No --data or EMGLAB_DATA: measuring on simulated recordings.");
        foreach (var r in Cohort.Simulate(8, (most + 23) / 24, (Length + 0.5) / Simulator.RateHz).Spread(most))
        {
            var name = $"N2001{r.Name[4..7]}BB{r.Name[8..]}";
            File.WriteAllText(
                Path.Combine(records, $"{name}.hea"),
                Invariant($"{name} 1 {r.SamplingRateHz} {Length}\n{name}.bin 16+20 {Gain}/uV\n")
            );
            File.WriteAllBytes(
                Path.Combine(records, $"{name}.bin"),
                [
                    .. new byte[20],
                    .. System.Runtime.InteropServices.MemoryMarshal.AsBytes<short>(
                        Array.ConvertAll(r.Samples.ToArray(), v => short.CreateSaturating(v * Gain))
                    ),
                ]
            );
        }
    }
}
