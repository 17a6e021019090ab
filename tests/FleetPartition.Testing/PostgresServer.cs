using DotNet.Testcontainers.Containers;
using Npgsql;
using Testcontainers.PostgreSql;

namespace FleetPartition.Testing;

public sealed class PostgresServer : Backend
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private static readonly string? Control = FindProgram("pg_ctl");

    private bool running;

    public override bool IsInstalled => Control is not null;

    /// <returns>The URL of a new, empty database.</returns>
    public async Task<string> NewDatabaseAsync()
    {
        var name = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync($"CREATE DATABASE {name}");
        return $"postgres://postgres:postgres@127.0.0.1:{Port}/{name}";
    }

    /// <summary>Runs a statement in the database that a URL names, or else in the server's own.</summary>
    /// <returns>The first value of its result.</returns>
    public async Task<object?> ExecuteAsync(string sql, string? url = null)
    {
        await using var connection = await ConnectAsync(url);
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>Loads a plain dump of pg_dump into the database that a URL names, as psql would.</summary>
    public async Task RestoreAsync(IEnumerable<string> dump, string url)
    {
        await using var connection = await ConnectAsync(url);
        List<string> statements = [];
        using var lines = dump.GetEnumerator();
        while (lines.MoveNext())
        {
            if (lines.Current.StartsWith("COPY ", StringComparison.Ordinal))
            {
                await RunStatementsAsync();
                await using var rows = await connection.BeginTextImportAsync(lines.Current);
                while (lines.MoveNext() && lines.Current != @"\.")
                    await rows.WriteAsync(lines.Current + "\n");
            }
            else if (!lines.Current.StartsWith('\\'))
            {
                statements.Add(lines.Current);
            }
        }

        await RunStatementsAsync();

        async Task RunStatementsAsync()
        {
            await using var command = new NpgsqlCommand(string.Join('\n', statements), connection);
            await command.ExecuteNonQueryAsync();
            statements.Clear();
        }
    }

    /// <summary>
    /// Starts an installed server as a standby of another, which from then on waits for it at each commit.
    /// </summary>
    public async Task StartAsStandbyOfAsync(PostgresServer primary)
    {
        await OwnFolderAsync();
        var backup = FindProgram("pg_basebackup")!;
        await RunAsync(
            backup,
            $"--dbname=postgres://postgres@127.0.0.1:{primary.Port}",
            "--write-recovery-conf",
            "--checkpoint=fast",
            "--no-sync"
        );
        await StartAsync();
        await primary.ExecuteAsync("ALTER SYSTEM SET synchronous_standby_names = '*'");
        await primary.ExecuteAsync("SELECT pg_reload_conf()");
        await Machine.UntilAsync("the standby is synchronous", async () =>
            await primary.ExecuteAsync("SELECT sync_state FROM pg_stat_replication") is "sync"
        );
    }

    public Task PromoteAsync() => ControlAsync("promote");

    /// <summary>Sends a signal to every process of an installed server. STOP makes it silent, with its sockets open.</summary>
    public async Task SignalAsync(string signal)
    {
        var main = File.ReadLines(Folder["data/postmaster.pid"]).First();
        await Machine.ExecuteAsync("kill", $"-{signal}", main);
        await Machine.ExecuteAsync("pkill", $"-{signal}", "--parent", main);
    }

    /// <summary>Starts an installed server again, with TLS from these PEM files.</summary>
    public async Task EncryptAsync(string certificate, string key)
    {
        await StopAsync();
        File.Copy(certificate, Folder["data/server.crt"]);
        File.Copy(key, Folder["data/server.key"]);
        await Machine.ExecuteAsync("chmod", "600", Folder["data/server.key"]);
        await File.AppendAllTextAsync(Folder["data/postgresql.conf"], "ssl = on\n");
        await OwnFolderAsync();
        await StartAsync();
    }

    protected override IContainer NewContainer() =>
        new PostgreSqlBuilder("postgres:17-alpine").WithPortBinding(Port, PostgreSqlBuilder.PostgreSqlPort).Build();

    protected override async Task StartInstalledAsync()
    {
        if (!Directory.Exists(Folder["data"]))
        {
            await OwnFolderAsync();
            await ControlAsync("initdb", "-o", "--no-sync --auth=trust --username=postgres --encoding=UTF8 --locale=C");
        }

        await ControlAsync(
            "start",
            "-l",
            Folder["log"],
            "-o",
            $"-p {Port} -h 127.0.0.1 -k {Folder.Path} -c shared_buffers=32MB"
        );
        running = true;
    }

    protected override async Task StopInstalledAsync()
    {
        if (running)
            await ControlAsync("stop", "-m", "immediate");
        running = false;
    }

    private static string? FindProgram(string name) =>
        Machine.FindProgram(
            name,
            Directory.Exists(DebianFolder)
                ? Directory.GetDirectories(DebianFolder).OrderDescending().Select(version => $"{version}/bin")
                : []
        );

    private Task OwnFolderAsync() =>
        Environment.IsPrivilegedProcess
            ? Machine.ExecuteAsync("chown", "-R", "postgres", Folder.Path)
            : Task.CompletedTask;

    private async Task<NpgsqlConnection> ConnectAsync(string? url)
    {
        var database = url?.Split('/')[^1] ?? "postgres";
        var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={Port};Username=postgres;Password=postgres;Database={database};Pooling=false"
        );
        await connection.OpenAsync();
        return connection;
    }

    private Task ControlAsync(params string[] arguments) => RunAsync(Control!, arguments);

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private Task RunAsync(string program, params string[] arguments)
    {
        string[] user = Environment.IsPrivilegedProcess
            ? [Machine.FindProgram("runuser", "/usr/sbin", "/sbin") ?? "runuser", "-u", "postgres", "--"]
            : [];
        return Machine.ExecuteAsync([.. user, program, "-D", Folder["data"], .. arguments]);
    }
}
