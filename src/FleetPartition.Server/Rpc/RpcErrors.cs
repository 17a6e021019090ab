using System.Globalization;
using FleetPartition.Jobs;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using HttpResponse = Microsoft.AspNetCore.Http.HttpResponse;

namespace FleetPartition.Server.Rpc;

/// <summary>Gives every error the form of AIP-193: a google.rpc.Status with one ErrorInfo.</summary>
internal sealed class RpcErrors(CallErrors errors) : Interceptor
{
    private const string Domain = "fleetpartition";
    private const string ReasonTrailer = "fleetpartition-reason";

    /// <summary>Answers a call that never reached gRPC, as the protocol's "Trailers-Only" response.</summary>
    public static void Write(HttpResponse response, ServiceException error)
    {
        response.ContentType = "application/grpc";
        response.Headers.GrpcStatus = ((int)error.Code).ToString(CultureInfo.InvariantCulture);
        response.Headers.GrpcMessage = Uri.EscapeDataString(error.Message)
            .Replace("%20", " ", StringComparison.Ordinal);
        foreach (var trailer in ToRpc(error).Trailers)
            response.Headers[trailer.Key] = trailer.IsBinary
                ? Convert.ToBase64String(trailer.ValueBytes)
                : trailer.Value;
    }

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception error)
        {
            throw Translate(error, context);
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    )
    {
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (Exception error)
        {
            throw Translate(error, context);
        }
    }

    private static RpcException ToRpc(ServiceException error)
    {
        var info = new ErrorInfo
        {
            Reason = error.Reason,
            Domain = Domain,
            Metadata = { error.Metadata.ToDictionary() },
        };
        var status = new Google.Rpc.Status
        {
            Code = (int)error.Code,
            Message = error.Message,
            Details = { Any.Pack(info) },
        };
        if (error is { Code: StatusCode.InvalidArgument, Field: { } field })
            status.Details.Add(
                Any.Pack(
                    new BadRequest
                    {
                        FieldViolations =
                        {
                            new BadRequest.Types.FieldViolation
                            {
                                Field = field,
                                Reason = error.Reason,
                                Description = error.Message,
                            },
                        },
                    }
                )
            );
        if (error.RetryAfter is { } delay)
            status.Details.Add(Any.Pack(new RetryInfo { RetryDelay = delay.ToDuration() }));

        var rpc = status.ToRpcException();
        rpc.Trailers.Add(ReasonTrailer, error.Reason);
        if (error.RetryAfter is { } pushback)
            rpc.Trailers.Add(
                "grpc-retry-pushback-ms",
                ((int)pushback.TotalMilliseconds).ToString(CultureInfo.InvariantCulture)
            );
        return rpc;
    }

    private RpcException Translate(Exception error, ServerCallContext context) =>
        context.CancellationToken.IsCancellationRequested
            ? new(Grpc.Core.Status.DefaultCancelled)
            : ToRpc(errors.Explain(error));
}
