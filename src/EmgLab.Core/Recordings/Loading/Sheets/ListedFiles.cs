using System.Collections.Concurrent;

namespace EmgLab;

/// <summary>
/// Finds the files that a sheet lists: in any letter case, with or without extension, also in archives.
/// </summary>
/// <param name="archived">The files around a sheet that itself lies in an archive.</param>
internal sealed class ListedFiles(IReadOnlyList<SourceFile> archived)
{
    private readonly Lazy<ILookup<string, SourceFile>> archivedByPath = new(() => ByPath(archived));
    private readonly ConcurrentDictionary<string, ILookup<string, string>> folders = new();
    private readonly ConcurrentDictionary<string, Lazy<ILookup<string, SourceFile>>> archives = new();

    /// <exception cref="InputException">No file has the name, or it fits several.</exception>
    public SourceFile Find(SourceFile sheet, string name) =>
        Matches(sheet, name) switch
        {
            [] => throw new InputException($"{name} is missing"),
            [var only] => only,
            var several => throw new InputException(
                $"{name} could be {string.Join(" or ", several.Select(file => file.FileName))}; add the extension"
            ),
        };

    public List<SourceFile> Matches(SourceFile sheet, string name)
    {
        if (name.Length == 0 || name.Contains('\0'))
        {
            return [];
        }
        // A WFDB record goes by its name, whatever lies beside it.
        var exact = Exact(sheet, name) ?? Exact(sheet, name + ".hea");
        if (exact is not null)
        {
            return [exact.Unwrapped()];
        }
        var endings = FileFormats.Extensions.SelectMany(extension => new[] { extension, extension + ".gz" });
        var files = endings.Append(".gz").Select(ending => Exact(sheet, name + ending)).OfType<SourceFile>();
        return [.. files.Where(file => file.Path != sheet.Path).Select(file => file.Unwrapped())];
    }

    private static ILookup<string, SourceFile> ByPath(IEnumerable<SourceFile> files) =>
        files.ToLookup(file => file.Path.Normalize(), StringComparer.OrdinalIgnoreCase);

    private SourceFile? Exact(SourceFile sheet, string name)
    {
        if (File.Exists(sheet.Path))
        {
            return OnDisk(sheet.Folder, name);
        }
        var parts = sheet.Folder.TrimEnd('/').Split('/').ToList();
        foreach (var part in name.Split('/').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts.Count > 0)
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                parts.Add(part);
            }
        }
        return archivedByPath.Value[string.Join('/', parts).Normalize()].FirstOrDefault();
    }

    /// <summary>Follows a path one name at a time, into a zip archive if it passes through one.</summary>
    private SourceFile? OnDisk(string folder, string name)
    {
        var root = Path.GetPathRoot(name) ?? "";
        var parts = name[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        var at = root.Length > 0 ? root : folder;
        foreach (var (index, part) in parts.Index())
        {
            if (File.Exists(at))
            {
                return InArchive(SourceFile.OnDisk(at), string.Join('/', parts[index..]));
            }
            if (ChildOf(at, part) is not { } child)
            {
                return null;
            }
            at = child;
        }
        return File.Exists(at) ? SourceFile.OnDisk(at) : null;
    }

    private string? ChildOf(string folder, string name)
    {
        var exact = Path.Combine(folder, name);
        return Path.Exists(exact) ? exact : folders.GetOrAdd(folder, ChildrenOf)[name].FirstOrDefault();
    }

    private static ILookup<string, string> ChildrenOf(string folder)
    {
        var children = Directory.Exists(folder)
            ? Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
            : [];
        return children.ToLookup(path => Path.GetFileName(path).Normalize(), StringComparer.OrdinalIgnoreCase);
    }

    private SourceFile? InArchive(SourceFile archive, string name)
    {
        if (archive.Extension != ".zip")
        {
            return null;
        }
        var members = archives.GetOrAdd(archive.Path, _ => new(() => ByPath(archive.Guard(archive.Entries))));
        return members.Value[$"{archive.Path}/{name}".Normalize()].FirstOrDefault();
    }
}
