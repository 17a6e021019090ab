using System.Runtime.ExceptionServices;

namespace FleetPartition.Core.Scheduling;

/// <summary>Runs tasks on the calling thread, and on as many spare cores as there are. A task may run more tasks.</summary>
/// <remarks>
/// The caller works too, and waits only for tasks that have begun, so a busy thread pool cannot hold it up.
/// </remarks>
internal static class SideBySide
{
    private static readonly AsyncLocal<bool> IsSerial = new();

    /// <summary>The batches with tasks left to take, oldest first. Its lock guards all counts.</summary>
    private static readonly List<Batch> Open = [];

    /// <summary>
    /// Shared by all callers, so that many at once cannot fill the thread pool that a service answers calls with.
    /// </summary>
    private static int spareCores = Environment.ProcessorCount - 1;

    /// <summary>The results in order. If tasks fail, the first one's exception is thrown once all have ended.</summary>
    public static T[] Run<T>(int count, Func<int, T> task)
    {
        var results = new T[count];
        var failures = new ExceptionDispatchInfo?[count];
        void RunOne(int index)
        {
            try
            {
                results[index] = task(index);
            }
            catch (Exception failure)
            {
                failures[index] = ExceptionDispatchInfo.Capture(failure);
            }
        }

        if (count > 1 && !IsSerial.Value)
            Complete(new Batch(count, RunOne));
        else
            for (var index = 0; index < count; index++)
                RunOne(index);
        foreach (var failure in failures)
            failure?.Throw();
        return results;
    }

    /// <summary>Runs the first task with the others beside it, and returns its result.</summary>
    public static T Beside<T>(Func<T> first, params Action[] others) => Run(1 + others.Length, index =>
        {
            if (index == 0)
                return first();
            others[index - 1]();
            return default!;
        })[0];

    /// <summary>Runs a computation with all its tasks on the calling thread, in order.</summary>
    public static T Serially<T>(Func<T> run)
    {
        var outer = IsSerial.Value;
        IsSerial.Value = true;
        try
        {
            return run();
        }
        finally
        {
            IsSerial.Value = outer;
        }
    }

    private static void Complete(Batch batch)
    {
        lock (Open)
        {
            Open.Add(batch);
            for (var helpers = 1; helpers < batch.Count && spareCores > 0; helpers++)
            {
                spareCores--;
                ThreadPool.UnsafeQueueUserWorkItem(_ => WorkOnSpareCore(), null);
            }

            Monitor.PulseAll(Open);
        }

        while (NextPartOf(batch) is var (next, index))
            Run(next, index);
    }

    /// <summary>
    /// Once its own tasks are taken, the caller helps with those that they make. Another caller's could keep it long.
    /// </summary>
    /// <returns>Null when the batch is finished.</returns>
    private static (Batch, int)? NextPartOf(Batch batch)
    {
        lock (Open)
        {
            while (batch.Finished < batch.Count)
            {
                if (Open.Find(other => other.IsPartOf(batch)) is { } next)
                    return Take(next);
                Monitor.Wait(Open);
            }

            return null;
        }
    }

    private static void WorkOnSpareCore()
    {
        while (NextForSpareCore() is var (next, index))
            Run(next, index);
    }

    /// <summary>The core is given back under the same lock, so that a new batch cannot miss it.</summary>
    private static (Batch, int)? NextForSpareCore()
    {
        lock (Open)
        {
            if (Open.Count > 0)
                return Take(Open[0]);
            spareCores++;
            return null;
        }
    }

    private static (Batch, int) Take(Batch batch)
    {
        var index = batch.Taken++;
        if (batch.Taken == batch.Count)
            Open.Remove(batch);
        return (batch, index);
    }

    private static void Run(Batch batch, int index)
    {
        batch.Run(index);
        lock (Open)
        {
            if (++batch.Finished == batch.Count)
                Monitor.PulseAll(Open);
        }
    }
}
