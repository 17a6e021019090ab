using FleetPartition.Jobs;
using FleetPartition.Jobs.Storage;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Server;

/// <summary>Decides what a caller is told of an exception, and what only the operator is.</summary>
internal sealed class CallErrors(JobTelemetry telemetry, ILogger<CallErrors> logger)
{
    public static ServiceException TooLarge(int limit) =>
        new ServiceException(
            StatusCode.ResourceExhausted,
            "REQUEST_TOO_LARGE",
            $"The request is larger than the limit of {limit} bytes (--max-request-mb)."
        ).With("limit", limit);

    public static ServiceException Malformed(string message) =>
        new(StatusCode.InvalidArgument, "MALFORMED_REQUEST", message);

    public ServiceException Explain(Exception error)
    {
        var explained = error switch
        {
            ServiceException known => known,
            OutOfMemoryException => new(
                StatusCode.ResourceExhausted,
                "OUT_OF_MEMORY",
                "The service has too little memory for this request."
            ),
            _ => ServiceException.Unexpected(error),
        };
        if (error is StoreException store)
            logger.Unavailable("database", store.Detail);
        else if (explained.InnerException is { } defect)
            logger.CallFailed(defect);
        else
            logger.CallRefused(explained.Reason);
        telemetry.Refused(explained.Reason);
        return explained;
    }
}
