using Npgsql;

namespace FleetPartition.Jobs.Storage;

/// <summary>
/// Turns a libpq URL into the connection string that Npgsql wants. No message repeats the URL, which may hold a
/// password.
/// </summary>
internal static class PostgresUrl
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
        ["pool_max_conns"] = "Maximum Pool Size",
    };

    public static bool Is(string location) => location.Contains("://", StringComparison.Ordinal);

    public static string ToConnectionString(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgres" or "postgresql"))
            throw StoreException.Unsuitable(
                "The database is neither a file nor a URL like postgres://user:password@host:5432/name. "
                    + "Percent-encode any @, / or # in the password."
            );
        var credentials = uri.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port < 0 ? DefaultPort : uri.Port,
            Username = Unescape(credentials[0]),
            Password = Unescape(credentials.ElementAtOrDefault(1)),
            Database = Unescape(uri.AbsolutePath.TrimStart('/')),
            ApplicationName = "fleetpartition",
            MaxPoolSize = PoolSize,
            Timeout = ConnectSeconds,

            // The container has no Kerberos library, and looking for one prints an error.
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var parameter in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
            Set(settings, parameter.Split('=', 2));
        return settings.ConnectionString;
    }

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
