using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace FleetPartition.Jobs.Storage;

/// <summary>One file in write-ahead mode: any number of readers, and one writer.</summary>
internal sealed class SqliteDatabase(string path) : Database
{
    private const int ReadOnlyCode = 8;
    private const int FullCode = 13;
    private const int PageBytes = 4096;

    /// <summary>SQLite's default for the pages after which its log is folded into the file.</summary>
    private const int UsualLogPages = 1000;

    private readonly string connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = Path.GetFullPath(path),
        ForeignKeys = true,
    }.ToString();

    // SQLite's own lock is polled with long sleeps, so writers take turns here instead.
    private readonly SemaphoreSlim turn = new(1);
    private readonly DiskReserve reserve = new(Path.GetFullPath(path) + "-reserve");
    private DbConnection? writer;
    private FileStream? lockFile;

    protected override string Dialect => "Sqlite";

    public override async ValueTask DisposeAsync()
    {
        await turn.WaitAsync();
        await (writer?.DisposeAsync() ?? ValueTask.CompletedTask);
        writer = null;

        // Closing the last connection folds the log into the file.
        using var pooled = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(pooled);
        await (lockFile?.DisposeAsync() ?? ValueTask.CompletedTask);
        turn.Release();
    }

    protected override async Task<T> UseConnectionAsync<T>(Func<DbConnection, Task<T>> use)
    {
        await using var connection = await ConnectAsync();
        return await use(connection);
    }

    protected override Task<T> TransactAsync<T>(bool flush, Func<DbConnection, Task<T>> write) =>
        InTurnAsync(() => WithWriterAsync(flush, connection => CommitAsync(connection, write)));

    protected override Task<T> TransactEvenIfFullAsync<T>(bool flush, Func<DbConnection, Task<T>> write) =>
        InTurnAsync(async () =>
        {
            try
            {
                return await WithWriterAsync(flush, connection => CommitAsync(connection, write));
            }
            catch (SqliteException full) when (full.SqliteErrorCode == FullCode)
            {
                var released = reserve.Release();
                return await WithWriterAsync(flush, connection => CommitInReserveAsync(connection, write, released));
            }
        });

    protected override Task LockAsync(bool exclusive)
    {
        var lockPath = Path.GetFullPath(path) + "-lock";
        Directory.CreateDirectory(Path.GetDirectoryName(lockPath)!);
        if (!File.Exists(lockPath))
            File.WriteAllBytes(lockPath, []);
        try
        {
            lockFile = new(lockPath, FileMode.Open, FileAccess.Read, exclusive ? FileShare.None : FileShare.Read);
            return Task.CompletedTask;
        }
        catch (IOException)
        {
            throw StoreException.Unsuitable(InUse);
        }
    }

    /// <summary>A transaction holds the write lock from its start.</summary>
    protected override Task SerialiseMigrationAsync(DbConnection connection) => Task.CompletedTask;

    protected override StoreException? Explain(Exception error) =>
        error switch
        {
            SqliteException { SqliteErrorCode: FullCode } => StoreException.Full(error),
            SqliteException { SqliteErrorCode: ReadOnlyCode } => StoreException.ReadOnly(error),
            SqliteException or IOException or UnauthorizedAccessException => StoreException.Unavailable(error),
            _ => null,
        };

    /// <summary>The reserve is filled after each write, so that no later one can take its space.</summary>
    private async Task<T> InTurnAsync<T>(Func<Task<T>> write)
    {
        await turn.WaitAsync();
        try
        {
            return await write();
        }
        finally
        {
            reserve.Fill();
            turn.Release();
        }
    }

    private async Task<T> WithWriterAsync<T>(bool flush, Func<DbConnection, Task<T>> write)
    {
        try
        {
            writer ??= await ConnectWriterAsync();
            await writer.ExecuteAsync(flush ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
            return await write(writer);
        }
        catch (SqliteException)
        {
            // After some errors SQLite has rolled back and after others not. A new connection is in a known state.
            await (writer?.DisposeAsync() ?? ValueTask.CompletedTask);
            writer = null;
            throw;
        }
    }

    /// <summary>
    /// Folding the log into the file gives the log's space back, but first needs space for the file to grow. It is done
    /// only if the reserve is enough for that, or it would use the reserve up and gain nothing.
    /// </summary>
    private async Task<T> CommitInReserveAsync<T>(
        DbConnection connection,
        Func<DbConnection, Task<T>> write,
        long released
    )
    {
        await connection.ExecuteAsync("PRAGMA wal_autocheckpoint = 0");
        var result = await CommitAsync(connection, write);
        await LimitLogAsync(connection);
        var growth =
            PageBytes * await connection.ExecuteScalarAsync<long>("PRAGMA page_count") - new FileInfo(path).Length;
        try
        {
            if (growth < released * 3 / 4)
                await connection.ExecuteAsync("PRAGMA wal_checkpoint(TRUNCATE)");
        }
        catch (SqliteException full) when (full.SqliteErrorCode == FullCode)
        {
            // Another program has taken the space. The transaction is safe in the log.
        }

        return result;
    }

    /// <summary>Keeps the log short enough for the reserve to fold it into the file.</summary>
    private Task<int> LimitLogAsync(DbConnection connection) =>
        connection.ExecuteAsync(
            $"PRAGMA wal_autocheckpoint = {Math.Clamp(reserve.Size / 2 / PageBytes, 1, UsualLogPages)}"
        );

    private async Task<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return connection;
    }

    private async Task<DbConnection> ConnectWriterAsync()
    {
        var connection = await ConnectAsync();
        try
        {
            await connection.ExecuteAsync("PRAGMA journal_mode = WAL");
            await LimitLogAsync(connection);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
