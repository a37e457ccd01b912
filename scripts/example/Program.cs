using EmgLab;
using EmgLab.Figures;
using EmgLab.Networks;

var cohort = args is [var path]
    ? Cohort.Open(path)
    : Cohort.Simulate(subjectsPerClass: 3, recordingsPerSubject: 2, seconds: 2);

// One of EmgLab's networks, on unseen subjects.
var windows = cohort
    .Only(Diagnosis.Normal, Diagnosis.Myopathy)
    .Resample(2000)
    .Filter(Butterworth.BandStop(49, 51, order: 3))
    .Windows(seconds: 1);
var network = new AlsNet { Training = new() { Epochs = 2 } };
var result = Experiment.Run(windows, network, Split.BySubject(folds: 3));
result.ConfusionMatrix().Save("confusion.html");
Console.WriteLine($"{cohort}: {result.Score().Accuracy} % of unseen subjects' windows right");

// A paper of one's own, with its own step and classifier.
var paper = new SixthPaper(Scale.Quick);
var options = new RunOptions { Checkpoints = "checkpoints" };
paper.Run(cohort, options).Publish("sixth");

// The file holds no code, so it opens with the step and the model that it was trained with.
using var trained = SavedModel.Train(paper.Windows(cohort), paper.Model, options);
trained.Save("sixth.model");
using var opened = SavedModel.Load("sixth.model", paper.Model, [paper.Step]);
var before = trained.Predict(cohort).SelectMany(verdict => verdict.Probabilities.Values);
var after = opened.Predict(cohort).SelectMany(verdict => verdict.Probabilities.Values);
if (!before.SequenceEqual(after))
{
    throw new InvalidOperationException("The saved model answers differently.");
}
Console.WriteLine("The saved model gives the same answers.");
