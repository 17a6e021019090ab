namespace FleetPartition.Jobs.Storage;

/// <summary>The embedded files under Sql/.</summary>
internal static class SqlText
{
    private const string Prefix = "FleetPartition.Jobs.Storage.Sql.";

    private static readonly Dictionary<string, string> Queries = Read(Prefix + "queries.sql")
        .Split("-- name: ")[1..]
        .Select(query => query.Split('\n', 2, StringSplitOptions.TrimEntries))
        .ToDictionary(parts => parts[0], parts => parts[1]);

    public static string Query(string name) => Queries[name];

    /// <summary>A dialect's migrations in order. The first takes an empty database to version 1.</summary>
    public static string[] Migrations(string dialect) =>
        [
            .. typeof(SqlText)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith($"{Prefix}{dialect}.", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
                .Select(Read),
        ];

    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(SqlText).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
