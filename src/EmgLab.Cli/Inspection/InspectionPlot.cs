using EmgLab.Figures;

namespace EmgLab.Cli;

/// <summary>Draws whole recordings, since a wrong reading is seen at a glance.</summary>
internal static class InspectionPlot
{
    private const int MostPanels = 12;
    private const int MostInOneColumn = 6;
    private const int MostGapsDrawn = 200;
    private const int LongestTitle = 44;
    private const double ShortSeconds = 2;

    public static void Save(Cohort cohort, string path)
    {
        var shown = cohort.Spread(MostPanels).ToList();
        var isOneColumn = shown.Count <= MostInOneColumn;
        var caption = "Recordings as they were read. Grey lines mark gaps between sweeps or blocks.";
        var exhibit = new Exhibit("traces", caption, shown.ConvertAll(PanelOf), Columns: isOneColumn ? 1 : 2)
        {
            DrawsRecordings = true,
            Wide = true,
            Aspect = isOneColumn ? 0.22 : 0.4,
        };
        Flags.Folder(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        exhibit.Save(path);

        var which = shown.Count < cohort.Count ? $", evenly spread over the {cohort.Count}," : "";
        Feedback.Current.Inform($"Drew {Count(shown.Count, "recording")}{which} into {path}.");
    }

    private static Panel PanelOf(Recording recording)
    {
        var isShort = recording.Seconds <= ShortSeconds;
        var step = (isShort ? 1000 : 1) / recording.SamplingRateHz;
        var microvolts = Array.ConvertAll(recording.Samples.ToArray(), value => (double)value);
        var trace = Panels.Envelope("", microvolts, step);

        double[] height = [trace.Y.Min(), trace.Y.Max()];
        var gaps = recording.Breaks.Take(MostGapsDrawn).Select(at => at * step);
        var guides = gaps.Select(time => new Series("", Mark.Guide, [time, time], height));
        return new(TitleOf(recording), isShort ? "Time (ms)" : "Time (s)", "µV", [trace, .. guides]);
    }

    private static string TitleOf(Recording recording)
    {
        var channel = recording.Channel;
        var idNamesChannel = channel is null || recording.Id.EndsWith($":{channel}", StringComparison.Ordinal);
        var name = idNamesChannel ? recording.Id : $"{recording.Id} ({channel})";
        var shortened = name.Length > LongestTitle ? "…" + name[^LongestTitle..] : name;
        return Invariant($"{shortened}, {recording.SamplingRateHz:0.###} Hz");
    }
}
