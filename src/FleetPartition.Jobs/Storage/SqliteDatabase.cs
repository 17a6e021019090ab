using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace FleetPartition.Jobs.Storage;

/// <summary>One file in write-ahead mode: any number of readers, and one writer.</summary>
internal sealed class SqliteDatabase(string path) : Database
{
    private const int ReadOnlyCode = 8;
    private const int FullCode = 13;

    private readonly string connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = Path.GetFullPath(path),
        ForeignKeys = true,
    }.ToString();

    // SQLite's own lock is polled with long sleeps, so writers take turns here instead.
    private readonly SemaphoreSlim turn = new(1);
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

    protected override async Task<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return connection;
    }

    protected override async Task<T> TransactAsync<T>(bool flush, Func<DbConnection, Task<T>> write)
    {
        await turn.WaitAsync();
        try
        {
            writer ??= await ConnectWriterAsync();
            await writer.ExecuteAsync(flush ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
            return await CommitAsync(writer, write);
        }
        catch (SqliteException)
        {
            // After some errors SQLite has rolled back and after others not. A new connection is in a known state.
            await (writer?.DisposeAsync() ?? ValueTask.CompletedTask);
            writer = null;
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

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

    private async Task<DbConnection> ConnectWriterAsync()
    {
        var connection = await ConnectAsync();
        try
        {
            await connection.ExecuteAsync("PRAGMA journal_mode = WAL");
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
