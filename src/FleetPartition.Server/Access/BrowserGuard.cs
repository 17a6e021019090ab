using System.Net;
using FleetPartition.Jobs;
using Grpc.Core;

namespace FleetPartition.Server.Access;

/// <summary>Keeps another site's page from using the HTTP API through its visitor's browser.</summary>
internal static class BrowserGuard
{
    public static void Check(HttpContext call, ServiceSettings settings)
    {
        if (IsCrossSite(call.Request))
            throw new ServiceException(
                StatusCode.PermissionDenied,
                "CROSS_SITE_REQUEST",
                "A page from another origin may not use this service."
            );

        // A site that points its own name at this address (DNS rebinding) passes for the same origin. It has no key and
        // fails TLS, so only a plain service without keys has to know its names.
        var host = call.Request.Host.Host;
        if (settings.IsAnonymous && !call.Request.IsHttps && !IsOurName(host, settings))
            throw new ServiceException(
                StatusCode.PermissionDenied,
                "HOST_NOT_ALLOWED",
                $"The service has no keys, so it answers to \"{host}\" only if that is in --allowed-hosts."
            ).With("host", host);

        // Results quote names from users' files. None may ever run as this origin's page.
        call.Response.Headers.XContentTypeOptions = "nosniff";
        call.Response.Headers.ContentSecurityPolicy = "default-src 'none'; sandbox";
        call.Response.Headers.CacheControl = "no-store";
    }

    /// <summary>
    /// Browsers send Sec-Fetch-Site only to secure origins and localhost. Elsewhere they send Origin with whatever can
    /// change or be read.
    /// </summary>
    private static bool IsCrossSite(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"].ToString() is { Length: > 0 } site)
            return site is not ("same-origin" or "none");
        return request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !(
                origin.Split("://") is [_, var authority]
                && authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            );
    }

    private static bool IsOurName(string host, ServiceSettings settings) =>
        IPAddress.TryParse(host, out _)
        || settings.AllowedHosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);
}
