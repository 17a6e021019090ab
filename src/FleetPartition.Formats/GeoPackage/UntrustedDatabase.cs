using System.Runtime.InteropServices;
using FleetPartition.Formats.Reading;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace FleetPartition.Formats.GeoPackage;

/// <summary>A stranger's SQLite file, opened read-only in memory.</summary>
/// <remarks>
/// Only the stored columns of ordinary tables are read, so no view, trigger, virtual table or generated column in its
/// schema ever runs.
/// </remarks>
internal sealed class UntrustedDatabase : IDisposable
{
    /// <summary>The two bytes of the header that say whether a write-ahead log is in use.</summary>
    private const int JournalOffset = 18;

    private const int StepsBetweenChecks = 10_000;

    /// <summary>A damaged tree can list a page many times, and a default value can be repeated in every row.</summary>
    private const long MostBytesRead = 4L * Limits.FileBytes;

    /// <summary>About what a value costs in memory, beyond its content.</summary>
    private const int BytesPerCell = 24;

    private readonly SqliteConnection connection = new("Data Source=:memory:");
    private readonly NamedFile file;
    private long bytesRead;

    public UntrustedDatabase(NamedFile file) => this.file = file;

    public void Open(CancellationToken cancellation)
    {
        connection.Open();
        var handle = connection.Handle;
        raw.sqlite3_limit(handle, raw.SQLITE_LIMIT_LENGTH, Limits.FileBytes);
        raw.sqlite3_progress_handler(
            handle,
            StepsBetweenChecks,
            _ => cancellation.IsCancellationRequested ? 1 : 0,
            null
        );
        Configure(raw.SQLITE_DBCONFIG_DEFENSIVE, 1);
        Configure(raw.SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0);
        Configure(raw.SQLITE_DBCONFIG_ENABLE_TRIGGER, 0);
        Configure(raw.SQLITE_DBCONFIG_ENABLE_VIEW, 0);

        // A database in memory cannot have a write-ahead log, and QGIS leaves files marked as having one.
        var bytes = file.Content.ToArray();
        if (bytes.Length > JournalOffset + 1)
            bytes.AsSpan(JournalOffset, 2).Fill(1);
        var memory = raw.sqlite3_malloc64(bytes.Length);
        if (memory == IntPtr.Zero)
            throw file.Refuse("FILE_TOO_LARGE", "there is not enough memory to open it.");
        Marshal.Copy(bytes, 0, memory, bytes.Length);
        const int Flags = raw.SQLITE_DESERIALIZE_FREEONCLOSE | raw.SQLITE_DESERIALIZE_READONLY;
        SqliteException.ThrowExceptionForRC(
            raw.sqlite3_deserialize(handle, "main", memory, bytes.Length, bytes.Length, Flags),
            handle
        );
        _ = Query("PRAGMA cell_size_check = ON").Count();

        void Configure(int option, int value) =>
            SqliteException.ThrowExceptionForRC(raw.sqlite3_db_config(handle, option, value, out _), handle);
    }

    /// <summary>The stored columns of an ordinary table, or null if the name is anything else.</summary>
    public string[]? ColumnsOf(string table)
    {
        // SQLite builds a table from its statement, whatever the other columns of the schema claim.
        var statements = Query(
                "SELECT sql FROM sqlite_schema WHERE name = $name COLLATE NOCASE AND type <> 'trigger'",
                table
            )
            .ToList();
        if (statements is not [[string sql]] || !sql.StartsWith("CREATE TABLE ", StringComparison.OrdinalIgnoreCase))
            return null;
        const int NameColumn = 1;
        const int HiddenColumn = 6;
        return
        [
            .. Query($"PRAGMA main.table_xinfo({Quoted(table)})")
                .Where(column => column[HiddenColumn] is 0L)
                .Select(column => $"{column[NameColumn]}"),
        ];
    }

    /// <summary>Each value is a long, a double, a string, bytes or null.</summary>
    public IEnumerable<object?[]> Rows(string table, params string[] columns) =>
        ColumnsOf(table) is { } stored && columns.Except(stored, StringComparer.OrdinalIgnoreCase).ToList() is []
            ? Query($"SELECT {string.Join(", ", columns.Select(Quoted))} FROM main.{Quoted(table)} NOT INDEXED")
            : throw file.Malformed($"it has no plain table {Refusal.Quote(table)} with the columns of a GeoPackage.");

    public void Dispose() => connection.Dispose();

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private IEnumerable<object?[]> Query(string sql, string? name = null)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        if (name is not null)
            command.Parameters.AddWithValue("$name", name);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var row = new object?[reader.FieldCount];
            for (var i = 0; i < row.Length; i++)
                row[i] = reader.IsDBNull(i) ? null : reader.GetValue(i);
            bytesRead += row.Sum(value =>
                (long)BytesPerCell + ((value as string)?.Length ?? (value as byte[])?.Length ?? 0)
            );
            yield return bytesRead <= MostBytesRead ? row : throw file.TooLarge("bytes in its rows", MostBytesRead);
        }
    }
}
