using System.Runtime.InteropServices;
using Microsoft.DotNet.Interactive;

namespace EmgLab.Notebooks;

/// <summary>Shows one line of progress under the running cell, and passes on the kernel's interrupt.</summary>
internal sealed class KernelFeedback : Feedback
{
    private const string PlainText = "text/plain";

    private static readonly Lock Gate = new();
    private static PosixSignalRegistration? interrupts;
    private static (KernelInvocationContext Cell, CancellationTokenSource Stop)? running;

    private (KernelInvocationContext Cell, Action<string> Replace)? shown;
    private long lastUpdate;

    // Kernel's launcher turns an interrupt into this signal.
    public KernelFeedback()
    {
        if (!OperatingSystem.IsWindows())
            interrupts ??= PosixSignalRegistration.Create(PosixSignal.SIGWINCH, _ => running?.Stop.Cancel());
    }

    public override CancellationToken Cancellation
    {
        get
        {
            if (KernelInvocationContext.Current is not { } cell)
                return CancellationToken.None;
            lock (Gate)
            {
                if (running?.Cell != cell)
                    running = (cell, CancellationTokenSource.CreateLinkedTokenSource(cell.CancellationToken));
                return running.Value.Stop.Token;
            }
        }
    }

    public override void Warn(string message) => Inform($"Warning: {message}");

    public override void Inform(string message)
    {
        if (KernelInvocationContext.Current is { } cell)
            KernelInvocationContextExtensions.Display(cell, message, PlainText);
    }

    public override void Progress(string line)
    {
        if (KernelInvocationContext.Current is not { } cell || Environment.TickCount64 - lastUpdate < 500)
            return;
        lastUpdate = Environment.TickCount64;
        if (shown?.Cell == cell)
        {
            shown.Value.Replace(line);
            return;
        }
        var display = KernelInvocationContextExtensions.Display(cell, line, PlainText);
        shown = (cell, display.Update);
    }

    internal override void Finished()
    {
        if (shown is { } line && line.Cell == KernelInvocationContext.Current)
            line.Replace("");
    }
}
