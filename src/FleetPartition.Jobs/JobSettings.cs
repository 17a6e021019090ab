namespace FleetPartition.Jobs;

/// <summary>What the service accepts, and how it works it off.</summary>
internal sealed record JobSettings
{
    public int MaxVertices { get; init; } = 200_000;

    public int MaxRobots { get; init; } = 2_000;

    /// <summary>The jobs that may wait in each lane.</summary>
    public int MaxQueue { get; init; } = 1_000;

    public int MaxAttempts { get; init; } = 5;

    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(5);

    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(7);

    /// <summary>The workers in each of the light and heavy lanes.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>How long a job may keep a worker of the light lane.</summary>
    public TimeSpan LightTime { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// The copies that NATS keeps of the queue. Null makes one, and leaves an existing queue as it is.
    /// </summary>
    public int? QueueCopies { get; init; }

    /// <summary>How long running jobs may go on after SIGTERM before they are handed back.</summary>
    public TimeSpan DrainTime { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>How long a worker may be silent before the broker gives its job to another.</summary>
    public TimeSpan WorkerTimeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>How long a thread may take to stop, before its place goes to other work.</summary>
    public TimeSpan StopTime { get; init; } = TimeSpan.FromSeconds(2);

    public TimeSpan SweepInterval { get; init; } = TimeSpan.FromSeconds(5);
}
