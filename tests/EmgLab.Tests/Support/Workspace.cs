using System.Diagnostics;

namespace EmgLab.Tests;

/// <summary>A temporary folder for each test, and the command line as a user runs it.</summary>
public abstract class Workspace : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("emglab test ").FullName;

    /// <summary>No real data and no browser unless a test asks for them.</summary>
    protected Dictionary<string, string?> Variables { get; } =
        new()
        {
            ["EMGLAB_DATA"] = null,
            ["EMGLAB_BROWSER"] = "/no/browser",
            ["OMP_NUM_THREADS"] = "1",
        };

    protected static string Program => Path.Combine(AppContext.BaseDirectory, "EmgLab.Cli.dll");

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string In(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(In(name))!);
        File.WriteAllBytes(In(name), bytes);
        return In(name);
    }

    /// <summary>Writes text files in folders named by class and subject.</summary>
    protected string Write(string name, Cohort cohort)
    {
        foreach (var recording in cohort)
        {
            var heading = Text.Invariant($"# rate: {recording.SamplingRateHz} Hz\n# unit: uV\n");
            var values = recording.Samples.ToArray().Select(value => Text.Invariant($"{value}"));
            var path = $"{name}/{recording.Diagnosis}/{recording.Subject}/{recording.Name}.txt";
            Write(path, heading + string.Join('\n', values));
        }
        return In(name);
    }

    protected (int Exit, string Output, string Errors) Try(params string[] arguments) =>
        Installation.Run("dotnet", [Program, .. arguments], Variables, Folder);

    protected string Run(params string[] arguments) => Succeeded(Try(arguments));

    protected static string Succeeded((int Exit, string Output, string Errors) run)
    {
        Assert.True(run.Exit == 0, $"exit {run.Exit}: {run.Errors}{run.Output}");
        return run.Output;
    }

    protected Process Start(params string[] arguments) => StartProgram("dotnet", [Program, .. arguments]);

    protected Process StartProgram(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }
        var process = Process.Start(start)!;
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
        return process;
    }

    /// <summary>The limit only keeps a broken test from hanging.</summary>
    protected static void Await(Func<bool> condition, int pauseMilliseconds = 10)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(clock.Elapsed.TotalMinutes < 4, "It never happened.");
            Thread.Sleep(pauseMilliseconds);
        }
    }
}
