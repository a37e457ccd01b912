namespace EmgLab;

/// <summary>Reads class and subject from a layout such as <c>myopathy/patient 4/biceps.wav</c>.</summary>
internal static class FolderLabels
{
    /// <summary>Fills in what the files themselves left open. Each recording comes with its folders below the one opened.</summary>
    public static List<Recording> Apply(
        IReadOnlyList<(Recording Recording, string[] Folders)> found,
        Action<string> note
    )
    {
        var open = found.Where(f => f.Recording.Subject is null).Select(f => f.Folders).ToList();
        var depth = open.Select(folders => Array.FindIndex(folders, name => Diagnosis.Known(name) is not null))
            .Where(at => at >= 0)
            .DefaultIfEmpty(-1)
            .Min();
        if (depth < 0)
        {
            // Without a familiar class name, only the plainest layout is taken to mean anything.
            if (!open.TrueForAll(folders => folders.Length == 2) || open.DistinctBy(folders => folders[0]).Count() < 2)
                return [.. found.Select(f => f.Recording)];
            depth = 0;
        }
        var labelled = open.Where(folders => folders.Length > depth && !string.IsNullOrWhiteSpace(folders[depth]))
            .ToList();
        if (
            labelled.Select(folders => folders[depth]).Distinct().Where(name => Diagnosis.Known(name) is null).ToList()
            is [_, ..] own
        )
            note(
                $"These folder names are taken as classes, and the folders in them as subjects: {Some(own)}. A cohort sheet overrides this."
            );
        var repeated = labelled
            .Where(folders => folders.Length > depth + 1)
            .GroupBy(folders => folders[depth + 1], StringComparer.OrdinalIgnoreCase)
            .Where(same => same.DistinctBy(folders => Diagnosis.Parse(folders[depth])).Count() > 1)
            .Select(same => same.Key)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (repeated.Count > 0)
            note(
                $"Subject folders under two diagnoses are taken as different people: {Some(repeated)}. If they are one person, say so in a cohort sheet."
            );

        return
        [
            .. found.Select(f =>
            {
                var (recording, folders) = f;
                if (
                    recording.Subject is not null
                    || folders.Length <= depth
                    || string.IsNullOrWhiteSpace(folders[depth])
                )
                    return recording;
                var (diagnosis, subject) = (Diagnosis.Parse(folders[depth]), folders.ElementAtOrDefault(depth + 1));
                if (recording.Diagnosis is { } stated && stated != diagnosis)
                    note($"{recording.Name}: its header says {stated} and its folder {diagnosis}; the folder is used.");
                return recording with
                {
                    Diagnosis = diagnosis,
                    Subject = subject is not null && repeated.Contains(subject) ? $"{diagnosis}/{subject}" : subject,
                };
            }),
        ];
    }
}
