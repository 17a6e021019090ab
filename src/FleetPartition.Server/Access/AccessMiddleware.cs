using FleetPartition.Jobs;
using FleetPartition.Server.Http;
using FleetPartition.Server.Rpc;
using Grpc.Core;

namespace FleetPartition.Server.Access;

/// <summary>
/// Runs before every endpoint. It identifies the caller and enforces the limits before the body is read.
/// </summary>
internal sealed class AccessMiddleware(
    RequestDelegate next,
    ServiceSettings settings,
    ApiKeys keys,
    ClientLimits limits,
    CallErrors errors,
    WrongKeyLog wrongKeys
)
{
    public async Task InvokeAsync(HttpContext call)
    {
        var kind = call.GetEndpoint()?.Metadata.OfType<EndpointKind>().Cast<EndpointKind?>().LastOrDefault();
        var onProbePort = call.Features.Get<ProbeConnection>() is not null;
        if (onProbePort && kind is not (EndpointKind.Probe or EndpointKind.Metrics))
            call.Response.StatusCode = StatusCodes.Status404NotFound;
        else if (onProbePort || kind is null or EndpointKind.Probe)
            await next(call);
        else
            await GuardAsync(call, kind.Value);
    }

    private async Task GuardAsync(HttpContext call, EndpointKind kind)
    {
        try
        {
            if (kind == EndpointKind.Http)
                BrowserGuard.Check(call, settings);
            var client = Identify(call);
            call.Features.Set(client);
            limits.CountCall(client == Client.Anonymous ? $"{call.Connection.RemoteIpAddress}" : client.Name);
            using var reservation =
                kind == EndpointKind.Rpc ? await RequestMessage.ReadAsync(call, settings, limits) : null;
            await next(call);
        }
        catch (Exception) when (call.RequestAborted.IsCancellationRequested)
        {
            // The caller has hung up, so there is no one to answer.
        }
        catch (Exception error) when (!call.Response.HasStarted)
        {
            var explained = errors.Explain(error is IOException broken ? Unreadable(broken) : error);
            if (kind is EndpointKind.Rpc or EndpointKind.Reflection)
                RpcErrors.Write(call.Response, explained);
            else
                await ProblemResponse.WriteAsync(call.Response, explained);
        }
    }

    private ServiceException Unreadable(IOException error) =>
        error is BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }
            ? CallErrors.TooLarge(settings.MaxRequestBytes)
            : CallErrors.Malformed($"The request cannot be read: {error.Message}");

    /// <summary>
    /// A key names the client if there are keys; else its certificate, which the handshake has checked.
    /// </summary>
    private Client Identify(HttpContext call)
    {
        if (keys.Any)
        {
            if (keys.Identify(call.Request.Headers.Authorization.ToString()) is { } client)
                return client;
            wrongKeys.Record($"{call.Connection.RemoteIpAddress}");
            throw new ServiceException(
                StatusCode.Unauthenticated,
                "API_KEY_INVALID",
                "The API key is missing or wrong. Send \"Authorization: Bearer KEY\"."
            );
        }

        return settings.TlsClientCa is null ? Client.Anonymous : ServerTls.Identify(call.Connection.ClientCertificate!);
    }
}
