namespace EmgLab.Papers;

/// <summary>Tuncer and Bolat 2023: myopathy against normal, from 19 wavelet features with four classifiers.</summary>
internal sealed class Tuncer(Scale scale) : Recipe(scale)
{
    private const string Task = "normal-myopathy";
    private const int QuickFolds = 3;
    private const int WaveletLevels = 10;

    private static readonly Budget Full = new(Recordings: ShortRun.All, Epochs: 50, Split.LeaveOneSubjectOut());
    private static readonly Budget Quick = new(Recordings: 60, Epochs: 10, Split.BySubject(QuickFolds));

    private static readonly WaveletFeatures Features = new();

    public override string Name => "tuncer";
    public override string Title => "Tuncer and Bolat 2023: wavelet features and four classifiers";

    public override string Citation =>
        """
            @article{tuncer2023,
              author = {Tuncer, Erdem and Do{\u{g}}ru Bolat, Emine},
              title = {{LSTM}-based approach for Classification of Myopathy and Normal Electromyogram ({EMG}) Data},
              year = {2023}
            }
            """;

    public override IEnumerable<Claim> Published =>
        [
            new("LSTM", 100, Task, "lstm") { Headline = true },
            new("SVM", 99.56, Task, "svm"),
            new("KNN", 98.35, Task, "knn"),
            new("C4.5", 98.0, Task, "c45"),
        ];

    public override IEnumerable<Deviation> Deviations =>
        [
            new(Assumption, "The stop band is 49 to 51 Hz, applied with zero phase."),
            new(Assumption, "The LSTM takes the 19 features as one step, standardised on the training side."),
            new(
                Assumption,
                "SVM and KNN scale features to min-max, and the SVM has C = 1 and omega = sigma = 1: "
                    + "the defaults of Weka, whose terms the paper uses."
            ),
            new(
                Difference,
                "Windows never cross recordings. "
                    + "The paper's 1,195 and 3,355 windows imply that it joined recordings before cutting."
            ),
            .. Scale == Scale.Quick ? QuickSavings() : [],
        ];

    public override IEnumerable<Method> Methods =>
        [
            new("lstm", Windows, Lstm),
            new("svm", Windows, () => new FeatureModel(Features, new Svm())),
            new("knn", Windows, () => new FeatureModel(Features, new Knn(3))),
            new("c45", Windows, () => new FeatureModel(Features, new C45(confidence: 0.2))),
        ];

    // The paper's own settings are cheap enough for the reduced scale.
    private Budget Spent => Pick(Quick, reduced: Full, Full);

    protected override IReadOnlyList<Experiment> Experiments(Cohort cohort, int seed)
    {
        var chosen = Biceps.Of(cohort.Only(Diagnosis.Normal, Diagnosis.Myopathy));
        var windows = Windows(chosen.TakePerClass(Spent.Recordings));
        var models = Methods.Select(method => method.Model).ToList();
        Split[] splits = [Split.Holdout(Level.Window, testShare: 0.2), Spent.UnseenSubjects];
        return [.. from split in splits from model in models select new Experiment(windows, model, split)];
    }

    protected override IEnumerable<Display> Illustrations(
        Cohort cohort,
        IReadOnlyList<ExperimentResult> results,
        RunOptions options
    )
    {
        var tree = results.First(result => result.Model == "c45");
        var windows = tree.FirstFold().Train;
        var wavelet = Wavelet.Named("coif5");
        using var trained = tree.FirstModel();
        return
        [
            Pictures.Traces(windows),
            Pictures.WaveletFunction(wavelet),
            Pictures.SubBands(windows[0], wavelet, WaveletLevels),
            Diagrams.Tree(trained),
        ];
    }

    protected override IEnumerable<Deviation> DeviationsOn(Cohort cohort) => Biceps.Deviations(cohort);

    private static WindowSet Windows(Cohort cohort) =>
        cohort.Resample(Rates.N2001).Filter(Butterworth.BandStop(49, 51, order: 3)).Windows(seconds: 1);

    private IEnumerable<Deviation> QuickSavings()
    {
        var folds = $"{QuickFolds} folds in place of leaving one subject out";
        return Reductions($"At most {Quick.Recordings} recordings a class, {Quick.Epochs} LSTM epochs, and {folds}.");
    }

    private FeatureLstm Lstm()
    {
        var training = new TrainingOptions { Epochs = Spent.Epochs, BatchSize = 50 };
        return new(Features) { Training = training };
    }

    /// <summary>Recordings are for each class, and epochs the LSTM's.</summary>
    private sealed record Budget(int Recordings, int Epochs, Split UnseenSubjects);
}
