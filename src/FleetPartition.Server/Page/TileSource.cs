using System.Text.RegularExpressions;

namespace FleetPartition.Server.Page;

/// <summary>Where the page gets its background map. The browser fetches the tiles; the service never does.</summary>
/// <param name="Url">A URL with places for a Web Mercator tile's zoom, column and row.</param>
/// <param name="Origin">The scheme, host and port of that URL, fit for a content security policy.</param>
/// <param name="Attribution">The credit to show, as plain text.</param>
internal sealed partial record TileSource(string Url, string Origin, string Attribution)
{
    /// <summary>The source that the settings name, or null.</summary>
    /// <exception cref="SettingsException">The URL cannot be used. It may hold a key, so it is not quoted.</exception>
    public static TileSource? Of(string? url, string? attribution)
    {
        if (url is null)
            return attribution is null ? null : throw new SettingsException("--tile-attribution needs --tile-url.");
        if (
            OriginPattern().Match(url) is not { Success: true } origin
            || !Uri.TryCreate(origin.Value, UriKind.Absolute, out _)
        )
            throw new SettingsException(
                "--tile-url takes a URL like https://host/{z}/{x}/{y}.png, with one host name or IPv4 address, "
                    + "and no user or password."
            );
        var places = PlacePattern().Matches(url).Select(place => place.Value is "{-y}" ? "{y}" : place.Value);
        if (!places.ToHashSet().SetEquals(["{z}", "{x}", "{y}"]))
            throw new SettingsException(
                "--tile-url needs {z}, {x} and {y}, or {-y} for rows that count from the south, "
                    + "and nothing else in braces."
            );
        return new(url, origin.Value, attribution ?? "");
    }

    /// <summary>A policy can name no other hosts than these.</summary>
    [GeneratedRegex(@"^https?://[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:[0-9]+)?(?=[/?])")]
    private static partial Regex OriginPattern();

    [GeneratedRegex(@"\{[^{}]*\}")]
    private static partial Regex PlacePattern();
}
