using System.Net.Sockets;
using Dapper;
using Npgsql;

namespace FleetPartition.Jobs.Storage;

/// <summary>The servers of a database URL, of which the one that can write is used until another takes its place.</summary>
/// <remarks>
/// Npgsql can choose among hosts too. But it tries them in their order for each new connection, so a primary that has
/// fallen silent costs every one of them a timeout, and it leaves calls waiting on that primary.
/// </remarks>
internal sealed class PostgresHosts : IAsyncDisposable
{
    /// <summary>While a call takes longer, the server is asked this often whether it is still the primary.</summary>
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private readonly Host[] hosts;
    private readonly string isPrimaryQuery;
    private readonly Lock gate = new();
    private volatile Host? primary;
    private Task<Host>? search;

    public PostgresHosts(string connectionString)
    {
        var all = new NpgsqlConnectionStringBuilder(connectionString);
        isPrimaryQuery =
            all.TargetSessionAttributes == "primary"
                ? "SELECT NOT pg_is_in_recovery()"
                : "SELECT current_setting('transaction_read_only') = 'off'";
        all.TargetSessionAttributes = null;
        hosts = Array.ConvertAll((all.Host ?? "").Split(','), name => new Host(all, name));
        primary = hosts.Length == 1 ? hosts[0] : null;
    }

    /// <summary>A connection to the primary that nothing watches.</summary>
    public async Task<NpgsqlConnection> ConnectAsync() => (await ConnectToPrimaryAsync()).Connection;

    /// <summary>Runs a call on the primary. It fails early if that falls silent and another server is promoted.</summary>
    public async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> call)
    {
        var (host, connection) = await ConnectToPrimaryAsync();
        async Task<T> RunAsync()
        {
            await using (connection)
                return await call(connection);
        }

        var running = RunAsync();
        if (hosts.Length > 1 && await IsReplacedDuringAsync(host, running))
            throw new NpgsqlException("The server fell silent, and another has become the primary.");
        return await running;
    }

    /// <summary>After a fail-over, the pool's connections may lead to what is now a standby.</summary>
    public void DoubtPrimary()
    {
        primary?.Pool.Clear();
        if (hosts.Length > 1)
            primary = null;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in hosts)
            await host.Pool.DisposeAsync();
    }

    private static bool IsFailure(Exception error) => error is NpgsqlException or SocketException or TimeoutException;

    private async Task<(Host Host, NpgsqlConnection Connection)> ConnectToPrimaryAsync()
    {
        var host = primary ?? await FindPrimaryAsync();
        try
        {
            return (host, await host.Pool.OpenConnectionAsync());
        }
        catch (Exception error) when (hosts.Length > 1 && IsFailure(error))
        {
            var next = primary is { } known && known != host ? known : await FindPrimaryAsync();
            if (next == host)
                throw;
            return (next, await next.Pool.OpenConnectionAsync());
        }
    }

    /// <summary>A call that is left behind ends by its own timeout, and holds only a connection to the old primary.</summary>
    private async Task<bool> IsReplacedDuringAsync(Host host, Task call)
    {
        while (true)
        {
            await call.WaitAsync(CheckInterval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (call.IsCompleted)
                return false;
            if (primary is { } known && known != host)
                return true;
            _ = FindPrimaryAsync();
        }
    }

    /// <summary>Callers share one search.</summary>
    private Task<Host> FindPrimaryAsync()
    {
        lock (gate)
        {
            if (search is not { IsCompleted: false })
                search = Task.Run(SearchAsync);
            return search;
        }
    }

    /// <summary>The primary so far is asked first. Before there is one, the hosts are asked in the URL's order.</summary>
    private async Task<Host> SearchAsync()
    {
        var last = primary;
        List<Exception> failures = [];
        foreach (var host in hosts.OrderBy(host => host != last))
        {
            try
            {
                if (!await host.AskAsync(isPrimaryQuery))
                    continue;
                primary = host;
                if (host != last)
                    last?.Pool.Clear();
                return host;
            }
            catch (Exception error) when (IsFailure(error))
            {
                failures.Add(error);
            }
        }

        var causes = string.Concat(failures.Select(failure => $" {failure.Message}."));
        throw new NpgsqlException($"None of the hosts can write.{causes}", failures.FirstOrDefault());
    }

    private sealed class Host
    {
        private readonly string forOneQuestion;

        public Host(NpgsqlConnectionStringBuilder all, string name)
        {
            var own = new NpgsqlConnectionStringBuilder(all.ConnectionString) { Host = name };
            Pool = NpgsqlDataSource.Create(own.ConnectionString);

            // A silent server would not answer a request to cancel either, so none is sent.
            own.Pooling = false;
            own.CommandTimeout = own.Timeout;
            own.CancellationTimeout = -1;
            forOneQuestion = own.ConnectionString;
        }

        public NpgsqlDataSource Pool { get; }

        /// <summary>It uses a new connection, since all those of the pool may be waiting.</summary>
        public async Task<bool> AskAsync(string query)
        {
            await using var connection = new NpgsqlConnection(forOneQuestion);
            await connection.OpenAsync();
            return await connection.ExecuteScalarAsync<bool>(query);
        }
    }
}
