using Grpc.Core;

namespace FleetPartition.Jobs.Storage;

/// <summary>The database did not do what was asked. Nothing that it held before is lost.</summary>
internal sealed class StoreException : ServiceException
{
    private StoreException(StatusCode code, string reason, string message, Exception? cause)
        : base(code, reason, message, cause) => RetryAfter = TimeSpan.FromSeconds(1);

    /// <summary>For the operator: unlike the message, it may name hosts and paths.</summary>
    public string Detail => InnerException is { } cause ? $"{Message} ({cause.Message})" : Message;

    public static StoreException Full(Exception cause) =>
        new(StatusCode.ResourceExhausted, "DATABASE_FULL", "The database's disk is full.", cause);

    public static StoreException ReadOnly(Exception cause) =>
        new(StatusCode.Unavailable, "DATABASE_READ_ONLY", "The database is read-only.", cause);

    public static StoreException Unavailable(Exception cause) =>
        new(StatusCode.Unavailable, "DATABASE_UNAVAILABLE", "The database cannot be used.", cause);

    public static StoreException Unsuitable(string message) =>
        new(StatusCode.FailedPrecondition, "DATABASE_UNSUITABLE", message, null);
}
