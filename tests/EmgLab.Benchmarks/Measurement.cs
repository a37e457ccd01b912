using System.Diagnostics;

namespace EmgLab.Benchmarks;

/// <summary>What one side of a row did: the seconds of each round, and numbers that stand for its answer.</summary>
internal sealed record Measurement(double[] Seconds, double[] Answer)
{
    /// <summary>baselines.py has the same.</summary>
    public const int Rounds = 5;

    public int PeakMegabytes { get; init; }

    /// <summary>A network's arithmetic in one round, counted from its layers' shapes.</summary>
    public double? Gigaflops { get; init; }

    /// <summary>The first round warms caches and the compiler, gives the answer, and is not counted.</summary>
    public static Measurement Of(Func<IEnumerable<double>> work)
    {
        double[] answer = [.. work()];
        return new(TimeRounds(() => work()), answer);
    }

    public static double[] TimeRounds(Action work) => [.. Enumerable.Range(0, Rounds).Select(_ => Time(work))];

    public static double Time(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }
}
