using System.Text.RegularExpressions;
using Npgsql;

namespace FleetPartition.Jobs.Storage;

/// <summary>
/// Turns a libpq URL into the connection string that Npgsql wants. No message repeats the URL, which may hold a
/// password.
/// </summary>
internal static partial class PostgresUrl
{
    private const int DefaultPort = 5432;

    /// <summary>PostgreSQL allows 100 connections by default, and all replicas share them.</summary>
    private const int PoolSize = 10;

    private const int ConnectSeconds = 5;

    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["pool_max_conns"] = "Maximum Pool Size",
    };

    public static bool Is(string location) => location.Contains("://", StringComparison.Ordinal);

    public static string ToConnectionString(string url)
    {
        var servers = SplitHosts(url);
        var uri = servers[0];
        var credentials = uri.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = servers.Length == 1 ? uri.IdnHost : string.Join(',', servers.Select(HostAndPort)),
            Port = PortOf(uri),
            Username = Unescape(credentials[0]),
            Password = Unescape(credentials.ElementAtOrDefault(1)),
            Database = Unescape(uri.AbsolutePath.TrimStart('/')),
            ApplicationName = "fleetpartition",
            MaxPoolSize = PoolSize,
            Timeout = ConnectSeconds,

            // No session has state to reset, and behind a pooler the reset could reach another's session.
            NoResetOnClose = true,

            // The container has no Kerberos library, and looking for one prints an error.
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var parameter in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
            Set(settings, parameter.Split('=', 2));
        settings.TargetSessionAttributes = TargetOf(settings);
        VerifyServerAsLibpqDoes(settings);
        return settings.ConnectionString;
    }

    /// <summary>With a root certificate, libpq takes <c>require</c> as <c>verify-ca</c>. Npgsql would ignore the file.</summary>
    private static void VerifyServerAsLibpqDoes(NpgsqlConnectionStringBuilder settings)
    {
        var named = settings.RootCertificate ?? Environment.GetEnvironmentVariable("PGSSLROOTCERT");
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var hasRoot = !string.IsNullOrEmpty(named) || File.Exists(Path.Combine(home, ".postgresql", "root.crt"));
        if (settings.SslMode == SslMode.Require && hasRoot)
            settings.SslMode = SslMode.VerifyCA;
    }

    /// <summary>One URL for each host, since <see cref="Uri"/> reads no list of them.</summary>
    private static Uri[] SplitHosts(string url)
    {
        var parts = UrlParts().Match(url).Groups;
        return
        [
            .. parts["hosts"]
                .Value.Split(',')
                .Select(host =>
                    Uri.TryCreate(parts["before"].Value + host + parts["after"].Value, UriKind.Absolute, out var uri)
                    && uri.Scheme is "postgres" or "postgresql"
                        ? uri
                        : throw StoreException.Unsuitable(
                            "The database is neither a file nor a URL like postgres://user:password@host:5432/name. "
                                + "Percent-encode any @, / or # in the password."
                        )
                ),
        ];
    }

    [GeneratedRegex("^(?<before>[^/]*//([^/?#]*@)?)(?<hosts>[^/?#]*)(?<after>.*)$", RegexOptions.Singleline)]
    private static partial Regex UrlParts();

    private static int PortOf(Uri server) => server.Port < 0 ? DefaultPort : server.Port;

    private static string HostAndPort(Uri server) =>
        $"{(server.HostNameType == UriHostNameType.IPv6 ? server.Host : server.IdnHost)}:{PortOf(server)}";

    /// <summary>
    /// The service writes, so of several hosts it always wants the one that can. Npgsql takes no target for one host.
    /// </summary>
    private static string? TargetOf(NpgsqlConnectionStringBuilder settings) =>
        settings.TargetSessionAttributes switch
        {
            not (null or "any" or "primary" or "read-write") => throw StoreException.Unsuitable(
                "The service writes to its database, so target_session_attrs has to be read-write, primary or any."
            ),
            _ when settings.Host?.Contains(',') != true => null,
            "primary" => "primary",
            _ => "read-write",
        };

    private static void Set(NpgsqlConnectionStringBuilder settings, string[] parameter)
    {
        var name = Uri.UnescapeDataString(parameter[0]);
        var value = Unescape(parameter.ElementAtOrDefault(1));
        try
        {
            settings[NpgsqlNames.GetValueOrDefault(name, name)] =
                name == "sslmode" ? value?.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (ArgumentException)
        {
            throw StoreException.Unsuitable(
                $"The database URL's parameter '{name}' is unknown, or its value is wrong."
            );
        }
    }

    private static string? Unescape(string? text) => string.IsNullOrEmpty(text) ? null : Uri.UnescapeDataString(text);
}
