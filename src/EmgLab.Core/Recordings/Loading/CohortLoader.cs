using System.Collections.Concurrent;

namespace EmgLab;

/// <summary>Turns a path into a cohort: finds the files, applies a sheet or the folder names, and reports what it skips.</summary>
internal sealed class CohortLoader(ReadOptions options)
{
    private static readonly string[] Paperwork = ["readme", "license", "licence", "sha256sums", "records", "changelog"];

    private readonly List<string> skipped = [];
    private readonly ConcurrentDictionary<string, bool> notes = new();

    public static Cohort Open(string path, ReadOptions options)
    {
        if (options.Unit is { } unit && Units.Microvolts(unit) is null)
            throw new InputException($"{Quote(unit)} is not a unit of voltage; use uV, mV or V.");
        if (options.RateHz is { } rate && !(rate > 0 && double.IsFinite(rate)))
            throw new InputException("The sampling rate must be a positive number of hertz.");
        var loader = new CohortLoader(options);
        var found = loader.Load(path);
        if (found.Count == 0)
            throw new InputException(
                loader.skipped switch
                {
                    [] =>
                        $"{path}: no recordings found. EmgLab reads {RecordingReader.Extensions}, also inside .zip archives.",
                    [var only] => only,
                    var all =>
                        $"{path}: none of its {all.Count} recordings can be read.\n  {string.Join("\n  ", all.Take(10))}",
                }
            );
        string[] problems =
        [
            .. loader.skipped.Select(problem => $"skipped {problem}"),
            .. loader.notes.Keys.Order(StringComparer.Ordinal),
        ];
        foreach (var problem in problems)
            Feedback.Current.Warn(problem);
        return new(WithUniqueIds(found), [], problems);
    }

    /// <summary>The files under a folder or in an archive, with archives among them opened in turn.</summary>
    public static List<SourceFile> Files(string path, Action<string> skip) =>
        [
            .. (Directory.Exists(path) ? SourceFile.Under(path) : [SourceFile.OnDisk(path)]).SelectMany(file =>
                Expand(file, 0, skip)
            ),
        ];

    private static IEnumerable<SourceFile> Expand(SourceFile file, int depth, Action<string> skip)
    {
        if (file.Extension != ".zip")
            return [file];
        try
        {
            return file.Guard(() =>
                    depth < Limits.ArchiveDepth
                        ? file.Entries()
                        : throw new InputException($"archives are read to a depth of {Limits.ArchiveDepth}")
                )
                .SelectMany(entry => Expand(entry, depth + 1, skip));
        }
        catch (InputException error)
        {
            skip(
                error.InnerException is InvalidDataException ? $"{error.Message} (damaged zip archive)" : error.Message
            );
            return [];
        }
    }

    private List<(Recording Recording, string Place)> Load(string path)
    {
        if (!Path.Exists(path))
            path = File.Exists(path + ".hea")
                ? path + ".hea"
                : throw new InputException($"{path}: no such file or folder.");
        var opened = SourceFile.OnDisk(Path.TrimEndingDirectorySeparator(path));
        if (File.Exists(path) && opened.Extension != ".zip")
        {
            if (CohortSheet.Read(opened) is { } sheet)
                return FromSheet(sheet, name => Beside(path, name));
            if (opened.Extension == ".xlsx")
                throw new InputException($"{opened.Path}: no worksheet has the headings file, subject and diagnosis.");
            return [.. RecordingReader.Read(opened, options, Note).Select(recording => (recording, opened.FileName))];
        }

        var files = Files(path, skipped.Add);
        var candidates = files
            .Where(file => RecordingReader.Reads(file) && !Paperwork.Contains(file.Name.ToLowerInvariant()))
            .ToList();
        return files.MapParallel(SheetIn).OfType<CohortSheet>().ToList() switch
        {
            [] => FromFolders(opened, candidates, files),
            [var sheet] => FromSheetAmong(sheet, candidates, files),
            var sheets => throw new InputException(
                $"{path} holds several cohort sheets ({Some(sheets.Select(s => s.File.FileName))}); pass the one to use."
            ),
        };
    }

    // A stray workbook is no reason to refuse a folder, but a damaged sheet is: its labels would be lost.
    private CohortSheet? SheetIn(SourceFile file)
    {
        try
        {
            return CohortSheet.Read(file);
        }
        catch (InputException error) when (error.InnerException is IOException or UnauthorizedAccessException)
        {
            Note(error.Message);
            return null;
        }
    }

    private List<(Recording, string)> FromFolders(SourceFile root, List<SourceFile> candidates, List<SourceFile> files)
    {
        string Stem(SourceFile file) => file.Path[..^file.Extension.Length].ToLowerInvariant();
        var headers = candidates.Where(file => file.Extension == ".hea").Select(Stem).ToHashSet();
        // A WFDB signal file may be named .mat, and belongs to its header.
        var records = candidates
            .Where(file => file.Extension != ".mat" || !headers.Contains(Stem(file)))
            .Concat(
                files.Where(file =>
                    RecordingReader.IsWfdbData(file)
                    && !headers.Contains(Stem(file))
                    && !NamedByAHeader(file, candidates)
                )
            )
            .ToList();
        var found = ReadEach(records, file => RecordingReader.Read(file, options, Note))
            .Select(f => (f.Recording, Place: f.Item.Path[(root.Path.Length + 1)..]))
            .ToList();
        string[] Folders(string place) =>
            [
                .. place
                    .Split('/')[..^1]
                    .Select(name => name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) ? name[..^4] : name),
            ];
        return
        [
            .. FolderLabels
                .Apply([.. found.Select(f => (f.Recording, Folders(f.Place)))], Note)
                .Zip(found, (recording, f) => (recording, f.Place)),
        ];
    }

    // A record of several signal files names them after itself.
    private static bool NamedByAHeader(SourceFile data, List<SourceFile> candidates) =>
        candidates.Exists(file =>
            file.Extension == ".hea"
            && data.Path.StartsWith(file.Path[..^4], StringComparison.OrdinalIgnoreCase)
            && !Naming.IsN2001(data.Name)
        );

    private List<(Recording, string)> FromSheetAmong(
        CohortSheet sheet,
        List<SourceFile> candidates,
        List<SourceFile> files
    )
    {
        var folder = sheet.File.Path[..^sheet.File.FileName.Length];
        var byPath = files.ToLookup(file => file.Path.Normalize(), StringComparer.OrdinalIgnoreCase);
        var listed = new ConcurrentDictionary<string, bool>();
        var found = FromSheet(sheet, name =>
        {
            var file = (File.Exists(sheet.File.Path) ? Beside(sheet.File.Path, name) : null)
                ?? byPath[folder + (name.StartsWith("./", StringComparison.Ordinal) ? name[2..] : name)]
                    .Concat(byPath[$"{folder}{name}.hea"])
                    .FirstOrDefault();
            if (file is not null)
                listed[file.Path[..^file.Extension.Length]] = true;
            return file;
        });
        if (
            candidates
                .Where(file => file != sheet.File && !listed.ContainsKey(file.Path[..^file.Extension.Length]))
                .ToList()
            is [_, ..] unlisted
        )
            Note($"Not listed in {sheet.File.FileName}, so not read: {Some(unlisted.Select(file => file.FileName))}.");
        return found;
    }

    private List<(Recording, string)> FromSheet(CohortSheet sheet, Func<string, SourceFile?> find)
    {
        foreach (var note in sheet.Notes)
            Note(note);
        // People retype a subject's name in another letter case; splitting one person in two would leak.
        var spellings = sheet
            .Entries.Select(entry => entry["subject"])
            .OfType<string>()
            .ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        foreach (var same in spellings.Where(same => same.Distinct().Count() > 1))
            Note($"{sheet.File.FileName}: {string.Join(" and ", same.Distinct())} are taken as one subject.");
        return
        [
            .. ReadEach(sheet.Entries, entry =>
                {
                    try
                    {
                        var name = entry["file"]?.Replace('\\', '/')
                            ?? throw new InputException("the file cell is empty");
                        var file = (name.Contains('\0') ? null : find(name))
                            ?? throw new InputException($"{name} is missing");
                        return RecordingReader
                            .Read(file, entry.Over(options), Note)
                            .ConvertAll(entry.Describe)
                            .ConvertAll(r =>
                                entry["subject"] is { } subject ? r with { Subject = spellings[subject].First() } : r
                            );
                    }
                    catch (InputException error)
                    {
                        throw new InputException($"{sheet.File.Path} line {entry.Line}: {error.Message}", error);
                    }
                })
                .Select(f => (f.Recording, f.Item["file"]!.Replace('\\', '/'))),
        ];
    }

    /// <summary>Follows a path from a sheet's folder in any letter case, into a zip archive if it passes through one.</summary>
    private static SourceFile? Beside(string sheet, string name)
    {
        var at = Path.IsPathRooted(name) ? Path.GetPathRoot(name)! : Path.GetDirectoryName(Path.GetFullPath(sheet))!;
        var parts = name[(Path.GetPathRoot(name)?.Length ?? 0)..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        foreach (var (index, part) in parts.Index())
        {
            if (File.Exists(at) && SourceFile.OnDisk(at) is { Extension: ".zip" } archive)
                return archive
                    .Guard(archive.Entries)
                    .FirstOrDefault(entry =>
                        entry.Path.Equals(
                            $"{archive.Path}/{string.Join('/', parts[index..])}",
                            StringComparison.OrdinalIgnoreCase
                        )
                    );
            if (!Directory.Exists(at))
                return null;
            string[] names = index == parts.Length - 1 ? [part, part + ".hea"] : [part];
            var next = names.Select(n => Path.Combine(at, n)).FirstOrDefault(Path.Exists)
                ?? Directory
                    .EnumerateFileSystemEntries(at)
                    .FirstOrDefault(other =>
                        names.Contains(Path.GetFileName(other).Normalize(), StringComparer.OrdinalIgnoreCase)
                    );
            if (next is null)
                return null;
            at = next;
        }
        return File.Exists(at) ? SourceFile.OnDisk(at) : null;
    }

    private List<(Recording Recording, T Item)> ReadEach<T>(IReadOnlyList<T> items, Func<T, List<Recording>> read)
    {
        var outcomes = items.MapParallel<T, (List<Recording> Recordings, string? Problem)>(item =>
        {
            try
            {
                return (read(item), null);
            }
            catch (InputException error)
            {
                return ([], error.Message);
            }
        });
        skipped.AddRange(outcomes.Select(outcome => outcome.Problem).OfType<string>());
        return
        [
            .. outcomes
                .Zip(items)
                .SelectMany(pair => pair.First.Recordings.Select(recording => (recording, pair.Second))),
        ];
    }

    private void Note(string message) => notes[message] = true;

    // The shortest id that tells recordings apart: name, then path, then channel, then a count.
    private static Recording[] WithUniqueIds(List<(Recording Recording, string Place)> found)
    {
        var places = found.ToLookup(f => f.Recording.Name, f => f.Place);
        var channels = found.ToLookup(f => f.Place, f => f.Recording.Channel);
        var taken = new HashSet<string>();
        return
        [
            .. found.Select(f =>
            {
                var id =
                    (places[f.Recording.Name].Any(place => place != f.Place) ? f.Place : f.Recording.Name)
                    + (
                        channels[f.Place].Any(channel => channel != f.Recording.Channel)
                            ? $":{f.Recording.Channel}"
                            : ""
                    );
                var unique = id;
                for (var copy = 2; !taken.Add(unique); copy++)
                    unique = $"{id}#{copy}";
                return f.Recording with { Id = unique };
            }),
        ];
    }
}
