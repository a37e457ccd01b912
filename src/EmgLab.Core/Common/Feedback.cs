namespace EmgLab;

/// <summary>Where warnings and progress go, and where a request to stop comes from. Standard error by default.</summary>
public class Feedback
{
    private static readonly AsyncLocal<Feedback?> Scoped = new();
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> warned = new();
    private long lastProgress;

    /// <summary>The process-wide feedback, used unless <see cref="Use"/> overrides it.</summary>
    public static Feedback Default { get; set; } = new();

    internal static Feedback Current => Scoped.Value ?? Default;

    /// <summary>Checked before every batch and fold.</summary>
    public virtual CancellationToken Cancellation => CancellationToken.None;

    public virtual void Warn(string message) => Console.Error.WriteLine($"warning: {message}");

    public virtual void Inform(string message) => Console.Error.WriteLine(message);

    /// <summary>Receives a line that replaces the previous one. Called often, so the default prints one every few seconds.</summary>
    public virtual void Progress(string line)
    {
        var now = Environment.TickCount64;
        if (now - lastProgress < (Console.IsErrorRedirected ? 15_000 : 2_000))
            return;
        lastProgress = now;
        Console.Error.WriteLine($"  {line}");
    }

    /// <summary>The work that <see cref="Progress"/> reported on has ended.</summary>
    internal virtual void Finished() { }

    /// <summary>Sends the calling code's feedback here until the result is disposed.</summary>
    public IDisposable Use()
    {
        var scope = new Scope(Scoped.Value);
        Scoped.Value = this;
        return scope;
    }

    /// <summary>For what every fold or model of a run would otherwise repeat.</summary>
    internal static void WarnOnce(string message)
    {
        if (Current.warned.TryAdd(message, true))
            Current.Warn(message);
    }

    internal static void StopIfAsked() => Current.Cancellation.ThrowIfCancellationRequested();

    private sealed class Scope(Feedback? previous) : IDisposable
    {
        public void Dispose() => Scoped.Value = previous;
    }
}
