namespace FleetPartition.Jobs.Delivery;

/// <summary>The right to make one attempt at a job. It is all that a queue carries.</summary>
internal readonly record struct Ticket(string JobId, int Attempt, Lane Lane);

/// <summary>A queue with workers of its own. The numbers are stored.</summary>
internal enum Lane
{
    /// <summary>Small problems, which thus never wait behind large ones.</summary>
    Light = 0,

    Heavy = 1,

    /// <summary>
    /// Jobs whose worker died. A process runs one at a time, so a job that keeps killing it does not keep taking the
    /// same others along.
    /// </summary>
    Retry = 2,
}

internal static class LaneNames
{
    public static string Name(this Lane lane) =>
        lane switch
        {
            Lane.Light => "light",
            Lane.Heavy => "heavy",
            _ => "retry",
        };
}
