using System.Data.Common;
using System.Security.Cryptography;
using Dapper;

namespace FleetPartition.Jobs.Storage;

/// <summary>What differs between SQLite and PostgreSQL: connections, locks and error codes.</summary>
internal abstract class Database : IAsyncDisposable
{
    protected const string InUse =
        "Another replica is using the database. Several replicas need a broker (--nats) on each of them.";

    private const int SecretBytes = 32;

    /// <summary>Made with the database, so that every replica can read another's page tokens.</summary>
    public byte[] PageTokenKey { get; private set; } = [];

    /// <summary>The folder of its migrations, and the prefix of its own queries.</summary>
    protected abstract string Dialect { get; }

    /// <summary>Opens a database, and brings its schema up to date.</summary>
    /// <param name="location">A SQLite file, or a <c>postgres://</c> URL.</param>
    /// <param name="alone">
    /// Whether this process has no broker, so that it would take another's running jobs for abandoned.
    /// </param>
    public static async Task<Database> OpenAsync(string location, bool alone)
    {
        Database database = PostgresUrl.Is(location)
            ? new PostgresDatabase(PostgresUrl.ToConnectionString(location))
            : new SqliteDatabase(location);
        try
        {
            await database.TranslateAsync(async () =>
            {
                await database.LockAsync(alone);
                return await database.MigrateAsync();
            });
            return database;
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read) => TranslateAsync(() => UseConnectionAsync(read));

    /// <summary>
    /// Runs one transaction. It survives the process's death; if <paramref name="flush"/> is set, the machine's too.
    /// </summary>
    public Task<T> WriteAsync<T>(bool flush, Func<DbConnection, Task<T>> write) =>
        TranslateAsync(() => TransactAsync(flush, write));

    /// <summary>The same for a small transaction that ends or removes jobs, which a full disk must not prevent.</summary>
    public Task<T> FreeAsync<T>(bool flush, Func<DbConnection, Task<T>> write) =>
        TranslateAsync(() => TransactEvenIfFullAsync(flush, write));

    public abstract ValueTask DisposeAsync();

    protected static async Task<T> CommitAsync<T>(DbConnection connection, Func<DbConnection, Task<T>> write)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        var result = await write(connection);
        await transaction.CommitAsync();
        return result;
    }

    protected abstract Task<T> UseConnectionAsync<T>(Func<DbConnection, Task<T>> use);

    protected abstract Task<T> TransactAsync<T>(bool flush, Func<DbConnection, Task<T>> write);

    protected virtual Task<T> TransactEvenIfFullAsync<T>(bool flush, Func<DbConnection, Task<T>> write) =>
        TransactAsync(flush, write);

    protected abstract Task LockAsync(bool exclusive);

    /// <summary>Makes replicas that start together migrate one after the other.</summary>
    protected abstract Task SerialiseMigrationAsync(DbConnection connection);

    /// <returns>Null if the exception is not the database's.</returns>
    protected abstract StoreException? Explain(Exception error);

    private async Task<T> TranslateAsync<T>(Func<Task<T>> operation)
    {
        try
        {
            return await operation();
        }
        catch (Exception error) when (Explain(error) is { } explained)
        {
            throw explained;
        }
    }

    private async Task<int> MigrateAsync()
    {
        var migrations = SqlText.Migrations(Dialect);

        // Before any write, so that a newer database is left as it was.
        await ReadAsync(connection => ReadVersionAsync(connection, migrations.Length));
        return await TransactAsync(flush: true, async connection =>
        {
            await SerialiseMigrationAsync(connection);
            await connection.ExecuteAsync(SqlText.Query("CreateVersions"));

            // SQLite opens a read-only file with no error. A write now makes the error show at start-up.
            await connection.ExecuteAsync(SqlText.Query("WriteNothing"));
            for (
                var version = await ReadVersionAsync(connection, migrations.Length);
                version < migrations.Length;
                version++
            )
            {
                // No time limit: an index over a large table may take minutes.
                await connection.ExecuteAsync(migrations[version], commandTimeout: 0);
                await connection.ExecuteAsync(SqlText.Query("InsertVersion"), new { Version = version + 1 });
            }

            var secret = new { Name = "page_token", Value = RandomNumberGenerator.GetBytes(SecretBytes) };
            await connection.ExecuteAsync(SqlText.Query("InsertSecret"), secret);
            PageTokenKey = await connection.QuerySingleAsync<byte[]>(SqlText.Query("ReadSecret"), secret);
            return migrations.Length;
        });
    }

    private async Task<int> ReadVersionAsync(DbConnection connection, int newestKnown)
    {
        if (await connection.ExecuteScalarAsync<int>(SqlText.Query(Dialect + "CountVersionTables")) == 0)
            return 0;
        var version = await connection.ExecuteScalarAsync<int>(SqlText.Query("ReadVersion"));
        return version <= newestKnown
            ? version
            : throw StoreException.Unsuitable(
                $"The database has schema version {version}, from a newer FleetPartition; "
                    + $"this one knows up to {newestKnown}. It was left untouched."
            );
    }
}
