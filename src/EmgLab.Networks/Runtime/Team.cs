using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace EmgLab.Networks;

/// <summary>
/// Spreads our kernels over Torch's own OpenMP threads. Those spin for a while after each of Torch's operations, so
/// threads of .NET's would wait behind them for a core.
/// </summary>
internal static unsafe class Team
{
    private static delegate* unmanaged<delegate* unmanaged<nint, void>, nint, uint, uint, void> runOnAll;
    private static delegate* unmanaged<int> ownNumber;
    private static delegate* unmanaged<int> size;

    /// <summary>Until this has found OpenMP, .NET's threads do the work.</summary>
    public static void Find(nint libtorch)
    {
        nint Export(string name) => NativeLibrary.TryGetExport(libtorch, name, out var address) ? address : 0;
        runOnAll = (delegate* unmanaged<delegate* unmanaged<nint, void>, nint, uint, uint, void>)Export(
            "GOMP_parallel"
        );
        ownNumber = (delegate* unmanaged<int>)Export("omp_get_thread_num");
        size = (delegate* unmanaged<int>)Export("omp_get_num_threads");
    }

    /// <summary>
    /// Calls <paramref name="work"/> for each number below <paramref name="count"/>. Each thread takes one run of
    /// numbers, and so finds in its cache what it wrote in the last call.
    /// </summary>
    public static void For(int count, Action<int> work)
    {
        var threads = Math.Min(count, get_num_threads());
        var job = new Job(count, work);
        if (threads <= 1)
        {
            job.DoShare(0, 1);
        }
        else if (runOnAll is null || ownNumber is null || size is null)
        {
            Parallel.For(0, threads, thread => job.DoShare(thread, threads));
        }
        else
        {
            using var handle = new GCHandle<Job>(job);
            runOnAll(&DoOwnShare, GCHandle<Job>.ToIntPtr(handle), (uint)get_num_threads(), 0);
        }
        job.Failure?.Throw();
    }

    /// <summary>The results in the order of their numbers.</summary>
    public static T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        For(count, number => results[number] = work(number));
        return results;
    }

    [UnmanagedCallersOnly]
    private static void DoOwnShare(nint job) => GCHandle<Job>.FromIntPtr(job).Target.DoShare(ownNumber(), size());

    private sealed class Job(int count, Action<int> work)
    {
        public ExceptionDispatchInfo? Failure { get; private set; }

        public void DoShare(int thread, int threads)
        {
            var end = (int)((thread + 1L) * count / threads);
            try
            {
                for (var number = (int)((long)thread * count / threads); number < end; number++)
                {
                    work(number);
                }
            }
            catch (Exception error)
            {
                // An exception must not pass through native code.
                Failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
