using System.Globalization;
using System.Runtime.InteropServices;

namespace EmgLab.Cli;

/// <summary>Parses a command line, runs it, and turns its outcome into a message and an exit code.</summary>
internal static class Shell
{
    public const int Success = 0,
        Failure = 1,
        BadInput = 2;

    public static int Run(string[] arguments, Command root)
    {
        // Not a RootCommand, which would name itself after the assembly in the help.
        root.Add(new System.CommandLine.Help.HelpOption());
        root.Add(new VersionOption());
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new System.Text.UTF8Encoding(false);
        using var stop = new CancellationTokenSource();
        // The first signal lets the batch finish; a second one ends the process at once.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
        using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        Feedback.Default = new Stoppable(stop.Token);

        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            return Complain(
                string.Join('\n', parsed.Errors.Select(error => error.Message)) + "\nSee emglab --help.",
                BadInput
            );
        try
        {
            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (InputException error)
        {
            return Complain(error.Message, BadInput);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return Complain("stopped. Finished folds and epochs are kept: run the same command to go on.", Failure);
        }
        catch (Exception error)
        {
            var expected =
                error is IOException or UnauthorizedAccessException or InvalidOperationException
                && Installation.Variable("EMGLAB_TRACE") is null;
            return Complain(expected ? error.Message : error.ToString(), Failure);
        }
    }

    public static int Complain(string message, int exitCode)
    {
        Console.Error.WriteLine($"emglab: {message}");
        return exitCode;
    }

    public static void Print(Table table) => Console.WriteLine(Figures.Tables.text(table) + "\n");

    public static void PrintJson<T>(T value) => Console.WriteLine(Json.Write(value, indented: true));

    private sealed class Stoppable(CancellationToken token) : Feedback
    {
        public override CancellationToken Cancellation => token;
    }
}
