using FleetPartition.V1;

namespace FleetPartition.Jobs.Intake;

/// <summary>A client's request for a job.</summary>
internal sealed record Submission(string Owner, Problem? Problem, JobKind Kind)
{
    public string? RequestId { get; init; }

    /// <summary>
    /// What the endpoint wants back with the problem, such as the grid of an uploaded map. It is only stored.
    /// </summary>
    public string? Source { get; init; }
}
