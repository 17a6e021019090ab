using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using Npgsql;

namespace FleetPartition.Jobs.Storage;

/// <summary>A pool of connections to PostgreSQL. Every commit is flushed.</summary>
internal sealed class PostgresDatabase(string connectionString) : Database
{
    // Advisory lock keys: "fleetmig" and "fleetrun" in ASCII.
    private const long MigrationLock = 0x666C6565746D6967;
    private const long ReplicaLock = 0x666C65657472756E;

    private readonly PostgresHosts hosts = new(connectionString);
    private DbConnection? lockHolder;

    protected override string Dialect => "Postgres";

    public override async ValueTask DisposeAsync()
    {
        try
        {
            await (lockHolder?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        catch (NpgsqlException)
        {
            // The connection was lost earlier, and its transaction with it.
        }

        await hosts.DisposeAsync();
    }

    protected override Task<T> UseConnectionAsync<T>(Func<DbConnection, Task<T>> use) => hosts.UseAsync(use);

    protected override Task<T> TransactAsync<T>(bool flush, Func<DbConnection, Task<T>> write) =>
        hosts.UseAsync(connection => CommitAsync(connection, write));

    /// <summary>
    /// Catches a missing broker setting at start-up. Correctness does not rest on it, so it is not taken again after an
    /// outage.
    /// </summary>
    /// <remarks>
    /// The lock belongs to a transaction that stays open. Behind a pooler, a session's lock would be on a connection
    /// that the next replica is given too.
    /// </remarks>
    protected override async Task LockAsync(bool exclusive)
    {
        if (!exclusive)
            return;
        lockHolder = await hosts.ConnectAsync();
        await lockHolder.BeginTransactionAsync(IsolationLevel.ReadCommitted);
        if (!await lockHolder.ExecuteScalarAsync<bool>($"SELECT pg_try_advisory_xact_lock({ReplicaLock})"))
            throw StoreException.Unsuitable(InUse);

        // As the last statement, this also frees the query's snapshot, which would hold back vacuuming.
        await lockHolder.ExecuteAsync("SET LOCAL idle_in_transaction_session_timeout = 0");
    }

    protected override Task SerialiseMigrationAsync(DbConnection connection) =>
        connection.ExecuteAsync($"SELECT pg_advisory_xact_lock({MigrationLock})");

    protected override StoreException? Explain(Exception error)
    {
        switch (error)
        {
            case PostgresException { SqlState: PostgresErrorCodes.DiskFull }:
                return StoreException.Full(error);
            case PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction }:
                hosts.DoubtPrimary();
                return StoreException.ReadOnly(error);
            case NpgsqlException or SocketException or TimeoutException:
                return StoreException.Unavailable(error);
            default:
                return null;
        }
    }
}
