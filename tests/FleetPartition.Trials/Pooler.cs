using System.Diagnostics;

namespace FleetPartition.Trials;

/// <summary>The service behind PgBouncer in transaction mode, and the backup command of the docs.</summary>
internal static class Pooler
{
    public static async Task RunAsync()
    {
        await using var postgres = new PostgresServer();
        await postgres.StartAsync();
        var direct = await postgres.NewDatabaseAsync();
        using var folder = new ScratchFolder();
        var port = Machine.FreePort();
        using var pooler = StartPooler(folder, port, postgres.Port);
        try
        {
            while (await pooler.StandardError.ReadLineAsync().WaitAsync(Machine.Timeout) is { } line)
                if (line.Contains("process up", StringComparison.Ordinal))
                    break;
            await GuardAsync(direct.Replace($":{postgres.Port}/", $":{port}/", StringComparison.Ordinal));
        }
        finally
        {
            pooler.Kill();
        }

        foreach (
            var query in new[]
            {
                "",
                "?pool_max_conns=4",
                "?pool_max_conns=4&sslmode=disable",
                "?sslmode=disable&pool_max_conns=4",
            }
        )
            await BackUpAsync(direct + query, folder);
        Console.WriteLine("the documented pg_dump takes URLs with pool_max_conns");
    }

    private static Process StartPooler(ScratchFolder folder, int port, int postgresPort)
    {
        var program = Machine.FindProgram("pgbouncer", "/usr/sbin")
            ?? throw new ServerMissingException("Install pgbouncer.");
        var settings = folder.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            * = host=127.0.0.1 port={postgresPort} user=postgres
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            log_connections = 0
            log_disconnections = 0
            {(Environment.IsPrivilegedProcess ? "user = postgres" : "")}
            """
        );
        return Process.Start(new ProcessStartInfo(program, [settings]) { RedirectStandardError = true })!;
    }

    private static async Task GuardAsync(string url)
    {
        await using var first = await ServiceProcess.StartAsync("--database", url);
        await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(async seed =>
                    Answers.Check(Problems.Field(seed), await first.Client.ComputeAsync(Problems.Field(seed)))
                )
        );

        for (var i = 0; i < 3; i++)
        {
            var second = await Machine.RunAsync(
                ServiceProcess.Command("serve", "--grpc-port", "0", "--http-port", "0", "--database", url)
            );
            Trial.Require(
                second.Errors.Contains("Another replica", StringComparison.Ordinal),
                $"A second replica gave {second}."
            );
        }

        await first.KillAsync();
        await first.LaunchAsync();
        Trial.Require((await first.Client.ListAsync()).Jobs.Count == 20, "Jobs were lost.");
        Console.WriteLine("behind PgBouncer, a second replica is refused, and the first starts again after a kill");
    }

    private static async Task BackUpAsync(string url, ScratchFolder folder)
    {
        var command = File.ReadLines("docs/operations.md")
            .Single(line => line.StartsWith("pg_dump ", StringComparison.Ordinal));
        var script = $"{command} && pg_restore --list backup.dump && rm backup.dump";
        var outcome = await Machine.RunAsync(
            new("sh", ["-c", script])
            {
                WorkingDirectory = folder.Path,
                Environment = { ["FLEETPARTITION_DATABASE"] = url },
            }
        );
        Trial.Require(
            outcome.ExitCode == 0 && outcome.Output.Contains("TABLE DATA public jobs", StringComparison.Ordinal),
            $"The backup gave {outcome}."
        );
    }
}
