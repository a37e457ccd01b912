using System.Text.RegularExpressions;
using EmgLab.Figures;
using EmgLab.Papers;
using Microsoft.FSharp.Collections;

namespace EmgLab.Cli;

/// <summary>Rebuilds or checks the report, and the table in the README beside it.</summary>
internal static partial class ReportCommand
{
    public static Command Create()
    {
        var paper = new Option<string>("--paper")
        {
            Description = "The folder that holds results/. Default: the checkout's paper/.",
            HelpName = "DIR",
        };
        var check = new Option<bool>("--check")
        {
            Description = "Write nothing; fail when a file disagrees with the results.",
        };
        return new Command(
            "report",
            "Rebuild figures, tables and the report from recorded results, without training."
        ).With([paper, check], given =>
        {
            var folder = Path.GetFullPath(given.GetValue(paper) ?? Path.Combine(SetupCommands.Checkout, "paper"));
            var runs = Report.load(folder, ListModule.OfSeq(Catalog.Papers().Select(recipe => recipe.Name)));
            var files = Report
                .files(runs, Catalog.Citations)
                .ToDictionary(file => Path.Combine(folder, file.Item1), file => file.Item2);
            if (Path.GetFullPath(Path.Combine(folder, "..", "README.md")) is var readme && File.Exists(readme))
                files[readme] = Marked()
                    .Replace(File.ReadAllText(readme), _ => $"\n{Report.markdown(Report.overviewTable(runs))}");
            var stale = files
                .Where(file => !File.Exists(file.Key) || File.ReadAllText(file.Key) != file.Value)
                .ToList();
            if (given.GetValue(check))
            {
                if (stale.Count > 0)
                    return Shell.Complain(
                        $"These disagree with the results; run emglab report: {Some(stale.Select(file => file.Key))}",
                        Shell.Failure
                    );
                Console.WriteLine($"{Count(files.Count, "file")} agree with the results.");
                return Shell.Success;
            }
            // Figures first: without a browser this fails before the text can run ahead of them.
            Report.draw(runs, folder);
            foreach (var (path, text) in stale)
                AtomicFile.Write(path, text);
            foreach (var run in runs)
                Page.publish(run.Study, Path.Combine(folder, run.Folder), archive: true);
            Console.WriteLine(Path.Combine(folder, "report.md"));
            return Shell.Success;
        });
    }

    [GeneratedRegex("(?<=<!-- results -->).*?(?=<!-- /results -->)", RegexOptions.Singleline)]
    private static partial Regex Marked();
}
