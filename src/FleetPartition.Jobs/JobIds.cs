using Grpc.Core;

namespace FleetPartition.Jobs;

/// <summary>
/// A job's id is a version 7 UUID: unguessable, and in time order, which keeps the store's indexes compact.
/// </summary>
internal static class JobIds
{
    public static string New() => Guid.CreateVersion7().ToString();

    /// <summary>Keeps text that can be no job's id away from the database, which refuses some characters.</summary>
    public static string Checked(string id) =>
        id.Length == 0 ? throw ServiceException.Invalid("MISSING_JOB_ID", "id", "No job id was given.")
        : Guid.TryParseExact(id, "D", out _) ? id
        : throw NotFound(id);

    public static ServiceException NotFound(string id) =>
        new ServiceException(StatusCode.NotFound, "JOB_NOT_FOUND", $"There is no job {id}. It may have expired.").With(
            "job_id",
            id
        );
}
