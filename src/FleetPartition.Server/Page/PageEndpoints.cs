using System.Security.Cryptography;
using System.Text.Json;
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
        var tiles = app.Services.GetRequiredService<ServiceSettings>().Tiles;
        var policy = tiles is null ? Policy : $"{Policy}; img-src 'self' {tiles.Origin}";
        var types = new FileExtensionContentTypeProvider();
        foreach (
            var resource in typeof(PageEndpoints)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            var path = resource.Replace('\\', '/');
            var type = types.TryGetContentType(path, out var known) ? known : "text/plain";
            if (path == Prefix + "index.html")
                Serve("/", type, () => FigureFields.Into(Load(resource)));
            else
                Serve("/" + path, type, () => Load(resource));
        }

        Serve($"/{Prefix}tiles.json", "application/json", () =>
            JsonSerializer.SerializeToUtf8Bytes(tiles, JsonSerializerOptions.Web)
        );

        void Serve(string route, string type, Func<byte[]> load)
        {
            var content = new Lazy<byte[]>(load);
            var tag = new Lazy<EntityTagHeaderValue>(() =>
                new($"\"{Convert.ToHexStringLower(SHA256.HashData(content.Value))}\"")
            );
            app.MapGet(route, (HttpResponse response) =>
                {
                    response.Headers.ContentSecurityPolicy = policy;
                    response.Headers.XContentTypeOptions = "nosniff";
                    response.Headers.CacheControl = "no-cache";
                    return Results.Bytes(content.Value, type, entityTag: tag.Value);
                })
                .ExcludeFromDescription();
        }
    }

    private static byte[] Load(string resource)
    {
        using var stream = typeof(PageEndpoints).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
