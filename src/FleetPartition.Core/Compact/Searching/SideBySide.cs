using System.Runtime.ExceptionServices;
using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Runs tasks on the calling thread, and on as many spare cores as there are.</summary>
internal static class SideBySide
{
    /// <summary>
    /// Shared by all searches, so that many at once cannot fill the thread pool that a service answers calls with.
    /// </summary>
    private static readonly SemaphoreSlim SpareCores = new(Environment.ProcessorCount - 1);

    /// <summary>The results in order. If tasks fail, the first one's exception is thrown once all have ended.</summary>
    public static T[] Run<T>(int count, Func<int, T> task)
    {
        // With no task, none would signal that all have ended.
        if (count == 0)
            return [];

        var results = new T[count];
        var failures = new ExceptionDispatchInfo?[count];

        // The caller works too, and waits only for tasks that have begun, so a busy thread pool cannot hold it up.
        var taken = 0;
        var unfinished = count;
        var finished = new TaskCompletionSource();
        void Work()
        {
            while (true)
            {
                var i = Interlocked.Increment(ref taken) - 1;
                if (i >= count)
                    return;
                if (i + 1 < count && !StageTrace.IsOn && SpareCores.Wait(0, CancellationToken.None))
                    ThreadPool.QueueUserWorkItem(WorkOnSpareCore);
                try
                {
                    results[i] = task(i);
                }
                catch (Exception failure)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(failure);
                }

                if (Interlocked.Decrement(ref unfinished) == 0)
                    finished.SetResult();
            }
        }

        void WorkOnSpareCore(object? _)
        {
            Work();
            SpareCores.Release();
        }

        Work();
        finished.Task.Wait(CancellationToken.None);
        foreach (var failure in failures)
            failure?.Throw();
        return results;
    }
}
