using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace FleetPartition.Server.Page;

/// <summary>
/// Serves the page from the assembly. It holds nothing private, so it needs no key; its calls to the API do.
/// </summary>
internal static class PageEndpoints
{
    private const string Prefix = "page/";

    /// <summary>Only the page's own files may run or be fetched, and no other site may frame it.</summary>
    private const string Policy =
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void MapPage(this WebApplication app)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (
            var resource in typeof(PageEndpoints)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            var path = resource.Replace('\\', '/');
            var type = types.TryGetContentType(path, out var known) ? known : "text/plain";
            var content = new Lazy<(byte[] Bytes, EntityTagHeaderValue Tag)>(() => Load(resource));
            app.MapGet(path == Prefix + "index.html" ? "/" : "/" + path, (HttpResponse response) =>
                {
                    response.Headers.ContentSecurityPolicy = Policy;
                    response.Headers.XContentTypeOptions = "nosniff";
                    response.Headers.CacheControl = "no-cache";
                    return Results.Bytes(content.Value.Bytes, type, entityTag: content.Value.Tag);
                })
                .ExcludeFromDescription();
        }
    }

    private static (byte[], EntityTagHeaderValue) Load(string resource)
    {
        using var stream = typeof(PageEndpoints).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return (bytes, new($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes))}\""));
    }
}
