namespace EmgLab.Tests;

[Collection(TorchTests)]
public class TuncerReadingsTests
{
    [Fact]
    public void Scaling_each_class_by_itself_tells_apart_classes_that_differ_in_nothing_but_one_outlier()
    {
        var random = new Random(0);
        Recording Of(int number)
        {
            var size = number == 0 ? 5000 : random.Next(50, 100);
            float[] samples = [.. Enumerable.Range(0, 200).Select(_ => (float)random.Next(-size, size))];
            var label = int.IsEvenInteger(number) ? Diagnosis.Normal : Diagnosis.Myopathy;
            return new($"r{number}", samples, 200) { Subject = $"s{number}", Diagnosis = label };
        }
        var windows = new Cohort(Enumerable.Range(0, 200).Select(Of)).Windows(1);
        double AccuracyOn(FeatureTable table) =>
            Experiment.Run(windows, table.With(new Knn(3)), Split.BySubject(2)).Score().Accuracy.Value;

        Assert.InRange(AccuracyOn(FeatureTable.MinMax(new TimeDomainFeatures(), windows)), 0.35, 0.65);
        Assert.InRange(AccuracyOn(FeatureTable.MinMaxByClass(new TimeDomainFeatures(), windows)), 0.9, 1);
    }

    [Fact]
    public void Every_reading_runs_apart_from_the_results_and_only_those_that_say_so_test_on_training_data()
    {
        var cohort = Cohort.Simulate(2, 1, 3).Only(Diagnosis.Normal, Diagnosis.Myopathy);
        var study = new TuncerReadings(cohort).AddTo(Study.Of("tuncer", "", cohort, []), Brief.OnCpu);
        Assert.Empty(study.MainResults);
        Assert.Equal(["c45", "knn", "lstm", "svm"], study.Results.Select(result => result.Model).Distinct().Order());
        Assert.All(study.Results, result =>
        {
            var fold = result.FirstFold();
            Assert.Equal(result.Experiment.Contains("training data"), fold.Train.Intersect(fold.Test).Any());
        });
    }
}
