using FleetPartition.Jobs.Delivery;
using FleetPartition.V1;

namespace FleetPartition.Jobs;

/// <summary>A job as it is stored. Times are milliseconds since 1970.</summary>
/// <remarks>
/// <code>
/// from              to          when
/// Queued            Running     a worker claims the current attempt
/// Running           Succeeded   that attempt stores a verified partition
/// Running           Failed      it stores an error, or its worker died once too often
/// Running           Queued      its worker died or shut down, or it left the light lane; the attempt number goes up
/// Queued, Running   Cancelled   the owner asks
/// </code>
/// A worker's every write names its attempt, so one that was given up for dead can change nothing.
/// </remarks>
internal sealed record JobRecord
{
    /// <summary>The order of acceptance. The store assigns it.</summary>
    public long Sequence { get; init; }

    public required string Id { get; init; }

    public required string Owner { get; init; }

    public string? RequestId { get; init; }

    /// <summary>A hash of the problem as sent, which tells a repeat from another use of its request id.</summary>
    public string? Fingerprint { get; init; }

    public JobKind Kind { get; init; }

    public Lane Lane { get; init; }

    public JobState State { get; init; } = JobState.Queued;

    public int Attempt { get; init; } = 1;

    /// <summary>The attempts that ended with their worker's death. An orderly shutdown is not one.</summary>
    public int Crashes { get; init; }

    public double Progress { get; init; }

    public int RobotCount { get; init; }

    public int VertexCount { get; init; }

    public long CreateTime { get; init; }

    public long? StartTime { get; init; }

    /// <summary>When a worker last wrote that it runs the job. Workers of the first release never do.</summary>
    public long? HeartbeatTime { get; init; }

    public long? EndTime { get; init; }

    /// <summary>How long the job is kept after it ends, in milliseconds.</summary>
    public long KeepFor { get; init; }

    public long? ExpireTime { get; init; }

    /// <summary>The W3C trace context of the request, which the worker's span continues.</summary>
    public string? TraceParent { get; init; }

    /// <summary>A serialised <see cref="JobError"/>.</summary>
    public byte[]? Error { get; init; }

    public static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public bool HasEnded => State is not (JobState.Queued or JobState.Running);

    public Ticket Ticket => new(Id, Attempt, Lane);
}

/// <summary>How a job was asked for. The numbers are stored.</summary>
internal enum JobKind
{
    /// <summary>Its owner fetches the result with a later call.</summary>
    Submitted = 0,

    /// <summary>Its owner waits for it in the same call, so it is kept only briefly.</summary>
    Awaited = 1,

    /// <summary>As <see cref="Awaited"/>, and left out of lists: a page makes several a second.</summary>
    Preview = 2,
}
