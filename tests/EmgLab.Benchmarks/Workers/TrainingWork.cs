namespace EmgLab.Benchmarks;

/// <summary>
/// Whole trainings through the released API alone, batches included, so that the same code runs on the first release.
/// The answer is the loss of each of the first updates.
/// </summary>
internal static class TrainingWork
{
    private const int UpdatesCompared = 2;
    private const int RecordingsPerClass = 40;

    /// <summary>About a second's worth for each model.</summary>
    public static IReadOnlyDictionary<string, int> Updates { get; } =
        new Dictionary<string, int>
        {
            ["scale-net"] = 100,
            ["dilated-cnn"] = 100,
            ["nemgnet-b"] = 100,
            ["stacked-lstm"] = 300,
        };

    public static Measurement Ours(string records, string name)
    {
        var windows = WindowsFor(records, name);
        var model = Model(name, Updates[name]);
        var perUpdate =
            Arithmetic.PassesInTraining * model.Training.BatchSize * Arithmetic.Gigaflops(model, windows[0]);
        return new(Time(model, windows), FirstLosses(name, windows)) { Gigaflops = Updates[name] * perUpdate };
    }

    public static Measurement Released(string records, string name)
    {
        var windows = WindowsFor(records, name);
        var seconds = Time(Model(name, Updates[name]), windows);
        // That release lets oneDNN compute LSTMs, wrongly on some processors. It is timed so, and answers without it.
        var switchType = typeof(Backend).Assembly.GetType("EmgLab.Networks.OneDnn+Use", throwOnError: true)!;
        using var withoutOneDnn = (IDisposable)Activator.CreateInstance(switchType, [false])!;
        return new(seconds, FirstLosses(name, windows));
    }

    private static WindowSet WindowsFor(string records, string name) =>
        Papers.Catalog.Method(name, Scale.Reduced).Windows(Cohort.Open(records).TakePerClass(RecordingsPerClass));

    private static double[] Time(NetworkModel model, WindowSet windows)
    {
        // Loads the recordings, and warms the compiler.
        Train(model, windows);
        return Measurement.TimeRounds(() => Train(model, windows));
    }

    private static double[] FirstLosses(string name, WindowSet windows) =>
        [.. Train(Model(name, UpdatesCompared, evaluateEvery: 1), windows).Select(epoch => epoch.Loss)];

    private static IReadOnlyList<Epoch> Train(NetworkModel model, WindowSet windows)
    {
        using var trained = model.Fit(new(windows, Validation: windows.Where(_ => false), Device: Device.Cpu));
        return trained.History;
    }

    // The first release's reduced scale, written out so that both sides train the same whatever the recipes become.
    private static NetworkModel Model(string name, int updates, int? evaluateEvery = null)
    {
        TrainingOptions Brief(TrainingOptions usual) =>
            usual with
            {
                Updates = updates,
                EvaluateEvery = evaluateEvery ?? updates,
                OneCycle = true,
            };
        TrainingOptions OnCrops(TrainingOptions usual) => Brief(usual) with { BatchSize = 16, CropSeconds = 0.25 };
        return name switch
        {
            "scale-net" => new ScaleNet { Training = Brief(new ScaleNet().Training) },
            "dilated-cnn" => new DilatedCnn(filters: 16) { Training = OnCrops(new DilatedCnn().Training) },
            "nemgnet-b" => new NemgNet('B', filters: 16) { Training = Brief(new NemgNet().Training) },
            _ => new StackedLstm(units: 32, samplesPerStep: 8) { Training = OnCrops(new StackedLstm().Training) },
        };
    }
}
