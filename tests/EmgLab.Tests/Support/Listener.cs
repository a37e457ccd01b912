using System.Collections.Concurrent;

namespace EmgLab.Tests;

/// <summary>Collects feedback, and can ask to stop at a chosen line of progress.</summary>
internal sealed class Listener(Func<string, bool>? stopAt = null) : Feedback
{
    public ConcurrentQueue<string> Heard { get; } = new();

    /// <summary>Leaves out the warnings that a network trained for a moment earns.</summary>
    public IEnumerable<string> BesidesTrainingFaults => Heard.Where(message => !message.Contains(": the network "));

    public int LinesAfterStop { get; private set; } = -1;

    public override CancellationToken Cancellation => new(LinesAfterStop >= 0);

    public override void Warn(string message) => Heard.Enqueue(message);

    public override void Inform(string message) => Heard.Enqueue(message);

    public override void Progress(string line)
    {
        if (LinesAfterStop >= 0 || stopAt?.Invoke(line) == true)
        {
            LinesAfterStop++;
        }
    }

    public T While<T>(Func<T> work)
    {
        using var scope = Use();
        return work();
    }
}
