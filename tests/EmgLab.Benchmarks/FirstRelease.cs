using System.IO.Compression;

namespace EmgLab.Benchmarks;

/// <summary>The first release, built once from the checkout's history, as the baseline for our own gains.</summary>
internal static class FirstRelease
{
    public const string Commit = "9dfd38f";

    private static readonly Lazy<string> Built = new(BuildOnce);

    public static bool IsInHistory =>
        Installation.FindProgram("git") is { } git
        && Installation.Run(git, ["cat-file", "-e", Commit], folder: Checkout).Exit == 0;

    /// <summary>The folder with its command and libraries.</summary>
    public static string Build => Built.Value;

    private static string Checkout => Installation.Variable("EMGLAB_CHECKOUT") ?? AppContext.BaseDirectory;

    private static string BuildOnce()
    {
        var sources = Path.Combine(Installation.Cache, "releases", Commit);
        var finished = Path.Combine(sources, ".built");
        using var exclusive = FolderLock.Take(sources);
        if (!File.Exists(finished))
        {
            Feedback.Current.Inform($"Building {Commit} into {sources}, once");
            var archive = Path.Combine(sources, "sources.zip");
            var top = Child.Run("git", "-C", Checkout, "rev-parse", "--show-toplevel").Output.Trim();
            Child.Run("git", "-C", top, "archive", "--output", archive, Commit);
            ZipFile.ExtractToDirectory(archive, sources, overwriteFiles: true);
            string[] quietly = ["--disable-build-servers", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false"];
            Child.Run("dotnet", ["build", Path.Combine(sources, "src", "EmgLab.Cli"), "-c", "Release", .. quietly]);
            AtomicFile.Write(finished, Commit);
        }
        return Path.Combine(sources, ".build", "bin", "EmgLab.Cli", "release");
    }
}
