using FleetPartition.Core.Routing;
using FleetPartition.Jobs.Messages;
using FleetPartition.Jobs.Storage;
using FleetPartition.V1;

namespace FleetPartition.Jobs.Intake;

/// <summary>Reads a job's answer as today's release would state it.</summary>
internal static class StoredResults
{
    /// <summary>Release 0.2 stored no swaths and no times for legs. They are added on reading, and the stored bytes stay.</summary>
    /// <returns>Null if the job has no answer.</returns>
    public static async Task<Partition?> ReadAsync(JobStore store, RequestWork work, JobRecord job)
    {
        var result = await store.ReadResultAsync(job.Id);
        if (result?.Regions.Any(region => region.Route is { Swath: 0 }) != true)
            return result;
        var stored = await store.ReadProblemAsync(job.Id) ?? throw JobIds.NotFound(job.Id);
        return await work.ExportAsync(
            job.Owner,
            job.Lane,
            cancellation => LegTimes.Restore(stored.Problem.ToModel(), result.ToModel(), cancellation).ToMessage(),
            CancellationToken.None
        );
    }
}
