namespace FleetPartition.Core.Scheduling;

/// <summary>Numbered tasks that several threads take in order. Only <see cref="SideBySide"/> changes its counts.</summary>
internal sealed class Batch(int count, Action<int> task)
{
    /// <summary>The batch whose task this thread is running.</summary>
    [ThreadStatic]
    private static Batch? running;

    private readonly Batch? parent = running;

    /// <summary>It carries the listeners of whoever made the batch.</summary>
    private readonly ExecutionContext? context = ExecutionContext.Capture();

    public int Count => count;

    public int Taken { get; set; }

    public int Finished { get; set; }

    /// <summary>Whether this is the other batch, or was made by one of its tasks at any depth.</summary>
    public bool IsPartOf(Batch other) => this == other || parent?.IsPartOf(other) == true;

    /// <summary>The task must not throw.</summary>
    public void Run(int index)
    {
        var outer = running;
        running = this;
        if (context is null)
            task(index);
        else
            ExecutionContext.Run(context, _ => task(index), null);
        running = outer;
    }
}
