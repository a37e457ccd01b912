using EmgLab.Networks;
using EmgLab.Papers;

namespace EmgLab.Cli;

/// <summary>Training a model into a file, and applying it.</summary>
internal static class ModelCommands
{
    public static Command Train()
    {
        var model = new Option<string>("--model")
        {
            Description = $"{string.Join(", ", Catalog.Methods())}.",
            HelpName = "NAME",
            Required = true,
        };
        var output = new Option<string>("--out")
        {
            Description = "The model file to write.",
            HelpName = "FILE",
            Required = true,
        };
        return new Command("train", "Train a model on a whole cohort and save it.").With(
            [model, output, .. Flags.Training],
            given =>
            {
                var (path, scale) = (given.GetRequiredValue(output), given.GetValue(Flags.Scale));
                var method = Catalog.Method(given.GetRequiredValue(model), scale);
                if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                    throw new InputException($"--out must name a file, not the folder '{path}'.");
                Flags.Folder(Path.GetDirectoryName(Path.GetFullPath(path))!);
                Backend.Resolve(given.GetValue(Flags.Device));
                var (windows, checkpoints) = (
                    method.Windows(Evaluation.Labelled(given.Cohort())),
                    path + ".checkpoints"
                );
                using var saved = SavedModel.Train(
                    windows,
                    method.Model,
                    given.RunOptions(checkpoints),
                    Catalog.IsFull(method) ? Scale.Full : scale
                );
                saved.Save(path);
                Directory.Delete(checkpoints, recursive: true);
                Console.WriteLine(
                    $"{path}: {method.Name} for {string.Join(", ", saved.Classes)}, trained on {windows}. {Study.StampFor(saved.TrainedOn.Simulated, saved.TrainedOn.Scale)}".TrimEnd()
                );
                return Shell.Success;
            }
        );
    }

    public static Command Predict()
    {
        var file = new Argument<string>("FILE") { Description = "A model saved by train." };
        var path = new Argument<string>("PATH") { Description = "A recording, folder, zip archive or cohort sheet." };
        return new Command("predict", "Apply a saved model to recordings. For research, not for diagnosis.")
        {
            file,
            path,
        }.With([Flags.Json, Flags.Device, .. Flags.Reading], given =>
        {
            using var model = Catalog.Load(given.GetRequiredValue(file), Backend.Resolve(given.GetValue(Flags.Device)));
            var verdicts = model.Predict(Cohort.Open(given.GetRequiredValue(path), given.ReadOptions()));
            var subjects = model.BySubject(verdicts);
            foreach (
                var same in verdicts
                    .SelectMany(v => v.Warnings, (v, warning) => (v.Name, warning))
                    .GroupBy(pair => pair.warning, pair => pair.Name!)
            )
                Feedback.Current.Warn($"{Some(same, 3)}: {same.Key}");
            if (given.GetValue(Flags.Json))
            {
                Shell.PrintJson(
                    verdicts.Select(v => new
                    {
                        v.Name,
                        v.Subject,
                        v.Predicted,
                        v.Probabilities,
                        SubjectProbabilities = subjects.FirstOrDefault(s => s.Subject == v.Subject)?.Probabilities,
                        v.Warnings,
                    })
                );
                return Shell.Success;
            }
            Shell.Print(Verdict.Tabulate(verdicts));
            if (subjects.Count > 0)
                Shell.Print(Verdict.Tabulate(subjects));
            return Shell.Success;
        });
    }
}
