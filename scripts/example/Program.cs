using EmgLab;
using EmgLab.Figures;
using EmgLab.Networks;

var cohort = (args is [var path] ? Cohort.Open(path) : Cohort.Simulate(3, 2, 2)).Where(r =>
    r.Diagnosis != Diagnosis.Als
);
var windows = cohort.Resample(2000).Filter(Butterworth.BandStop(49, 51, order: 3)).Windows(seconds: 1);
var result = Experiment.Run(windows, new AlsNet { Training = new() { Epochs = 2 } }, Split.BySubject(folds: 3));
result.ConfusionMatrix().Save("confusion.html");
Console.WriteLine($"{cohort}: {result.Score().Accuracy} % of unseen subjects' windows right");
