using FleetPartition.V1;
using Google.Protobuf.WellKnownTypes;

namespace FleetPartition.Jobs.Messages;

/// <summary>A job's record as its owner sees it.</summary>
internal static class JobMessages
{
    /// <summary>The job without its partition.</summary>
    public static Job ToMessage(this JobRecord job) =>
        new()
        {
            Id = job.Id,
            State = job.State,
            CreateTime = ToTimestamp(job.CreateTime),
            StartTime = ToTimestamp(job.StartTime),
            EndTime = ToTimestamp(job.EndTime),
            ExpireTime = ToTimestamp(job.ExpireTime),
            Progress = job.Progress,
            Error = job.Error is null ? null : JobError.Parser.ParseFrom(job.Error),
            Attempt = job.Attempt,
            RobotCount = job.RobotCount,
            VertexCount = job.VertexCount,
        };

    private static Timestamp? ToTimestamp(long? time) =>
        time is { } milliseconds ? DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).ToTimestamp() : null;
}
