using System.Diagnostics;
using System.Reflection;

namespace EmgLab;

/// <summary>Facts about this build and the machine it runs on.</summary>
internal static class Installation
{
    private static readonly string[] Build = typeof(Installation)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+');

    public static string Version => Build[0];

    public static string Commit => Build.Length > 1 ? Build[1] : "unknown";

    /// <summary>The per-user folder for things that can be made again.</summary>
    public static string Cache =>
        Variable("EMGLAB_CACHE")
        ?? Path.Combine(
            Variable("XDG_CACHE_HOME")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
            "emglab"
        );

    public static string Processor =>
        (
            File.Exists("/proc/cpuinfo")
                ? File.ReadLines("/proc/cpuinfo")
                    .FirstOrDefault(l => l.StartsWith("model name", StringComparison.Ordinal))
                    ?.Split(':')[1]
                    .Trim()
                : null
        ) ?? System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture.ToString();

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public static string? FindProgram(params string[] names) =>
        names
            .SelectMany(name =>
                (Variable("PATH") ?? "")
                    .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                    .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            )
            .FirstOrDefault(File.Exists);

    /// <summary>Runs a program without a shell and waits for it; a stop request kills it.</summary>
    public static (int Exit, string Output, string Errors) Run(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string?>? environment = null,
        string folder = ""
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string?>())
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        using var stop = Feedback.Current.Cancellation.Register(() => process.Kill(entireProcessTree: true));
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Feedback.StopIfAsked();
        return (process.ExitCode, output, errors.Result);
    }
}
