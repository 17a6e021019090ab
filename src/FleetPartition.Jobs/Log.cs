using FleetPartition.Jobs.Delivery;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs;

/// <summary>Everything that this project logs. None of it holds a key or a map.</summary>
internal static partial class Log
{
    [LoggerMessage(
        LogLevel.Information,
        "Job {JobId} accepted from {Client}: {Robots} robots, {Vertices} vertices, {Lane} lane"
    )]
    public static partial void Accepted(
        this ILogger logger,
        string jobId,
        string client,
        int robots,
        int vertices,
        Lane lane
    );

    [LoggerMessage(LogLevel.Debug, "Job {JobId} started, attempt {Attempt}")]
    public static partial void Started(this ILogger logger, string jobId, int attempt);

    [LoggerMessage(LogLevel.Information, "Job {JobId} {Outcome} after {Milliseconds:0.0} ms, attempt {Attempt}")]
    public static partial void Ended(
        this ILogger logger,
        string jobId,
        string outcome,
        double milliseconds,
        int attempt
    );

    [LoggerMessage(LogLevel.Warning, "Job {JobId} lost its worker in attempt {Attempt}; {Left} attempts are left")]
    public static partial void Interrupted(this ILogger logger, string jobId, int attempt, int left);

    [LoggerMessage(LogLevel.Error, "Job {JobId} met a defect")]
    public static partial void Defect(this ILogger logger, string jobId, Exception exception);

    [LoggerMessage(LogLevel.Error, "Job {JobId} met a defect, and the step is tried again")]
    public static partial void RetriedAfterDefect(this ILogger logger, string jobId, Exception? exception);

    [LoggerMessage(
        LogLevel.Warning,
        "The thread of {Work} has not stopped in {Seconds} s, so its place goes to other work"
    )]
    public static partial void ThreadIsStuck(this ILogger logger, string work, double seconds);

    [LoggerMessage(LogLevel.Information, "The thread of {Work} has stopped")]
    public static partial void StuckThreadEnded(this ILogger logger, string work);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} waits for the database: {Cause}")]
    public static partial void WaitingForDatabase(this ILogger logger, string jobId, string cause);

    [LoggerMessage(LogLevel.Warning, "The {Part} cannot be used just now: {Cause}")]
    public static partial void Unavailable(this ILogger logger, string part, string cause);

    [LoggerMessage(LogLevel.Information, "The broker can be used again")]
    public static partial void BrokerIsBack(this ILogger logger);

    [LoggerMessage(
        LogLevel.Warning,
        "NATS is a cluster, but keeps one copy of the queue, so losing one node can stop all work: "
            + "give --nats-replicas 3"
    )]
    public static partial void QueueHasOneCopy(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "NATS refuses to keep {Copies} copies of the queue (--nats-replicas): {Cause}")]
    public static partial void CopiesRefused(this ILogger logger, int copies, string cause);

    [LoggerMessage(LogLevel.Error, "The sweep failed")]
    public static partial void SweepFailed(this ILogger logger, Exception exception);
}
