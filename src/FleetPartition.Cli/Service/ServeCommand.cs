using System.CommandLine;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Storage;
using FleetPartition.Server;
using FleetPartition.Server.Hosting;
using FleetPartition.Server.Page;
using Serilog.Events;

namespace FleetPartition.Cli.Service;

/// <summary>
/// <c>fleetpartition serve</c>. Its constructor touches nothing of the server, which would slow every other command's
/// start.
/// </summary>
internal sealed class ServeCommand : Command
{
    /// <summary>A timer cannot be set for much longer.</summary>
    private const int MostTimerDays = 30;

    /// <summary>JetStream's own limit.</summary>
    private const int MostNatsReplicas = 5;

    /// <summary>
    /// SQLite calls block their thread, and the pool adds threads slowly when it has to find that out.
    /// </summary>
    private const int SpareThreads = 16;

    private readonly Setting host = new("--host", "address", "The address to listen on. Default: 127.0.0.1.");
    private readonly Setting grpcPort = new("--grpc-port", "port", "For gRPC, over HTTP/2. Default: 5000.");
    private readonly Setting httpPort = new(
        "--http-port",
        "port",
        "For the page, the HTTP API, health and metrics. Default: 8080."
    );
    private readonly Setting probePort = new(
        "--probe-port",
        "port",
        "For health and metrics alone, without TLS or keys. Default: none."
    );
    private readonly Setting database = new(
        "--database",
        "file|url",
        "A SQLite file, or a postgres:// URL. Default: fleetpartition.db."
    );
    private readonly Setting nats = new("--nats", "url", "A NATS server with JetStream, which several replicas need.");
    private readonly Setting natsReplicas = new(
        "--nats-replicas",
        "count",
        "Copies of the queue in a NATS cluster; 3 survive the loss of a node. Default: 1, or as it is."
    );
    private readonly Setting role = new("--role", "both|api|worker", "What this replica does. Default: both.");
    private readonly Setting workers = new(
        "--workers",
        "count",
        "Small jobs that run at once, and as many large ones. Default: one a core."
    );
    private readonly Setting maxVertices = new(
        "--max-vertices",
        "count",
        "The most vertices in a workspace. Default: 200000."
    );
    private readonly Setting maxRobots = new("--max-robots", "count", "The most robots in a problem. Default: 2000.");
    private readonly Setting maxRequest = new("--max-request-mb", "size", "The largest request, in MiB. Default: 32.");
    private readonly Setting maxQueue = new(
        "--max-queue",
        "count",
        "Small jobs that may wait, and as many large ones. Default: 1000."
    );
    private readonly Setting maxAttempts = new(
        "--max-attempts",
        "count",
        "How often a job's worker may die before the job fails. Default: 5."
    );
    private readonly Setting rateLimit = new(
        "--rate-limit",
        "count",
        "Calls a second for each client; 0 for no limit. Default: 200, or 0 without keys on loopback."
    );
    private readonly Setting timeLimit = new("--time-limit", "time", "The longest that a job may run. Default: 5m.");
    private readonly Setting retention = new(
        "--retention",
        "time",
        "How long a job is kept after it ends. Default: 7d."
    );
    private readonly Setting drainTime = new(
        "--drain-time",
        "time",
        "How long running jobs may go on after SIGTERM. Default: 15s."
    );
    private readonly Setting workerTimeout = new(
        "--worker-timeout",
        "time",
        "How long a worker may be silent before NATS passes its job on. Default: 15s."
    );
    private readonly Setting apiKeysFile = new(
        "--api-keys-file",
        "file",
        "One \"name:key\" a line. FLEETPARTITION_API_KEYS takes the same, with commas."
    );
    private readonly Setting tlsCert = new("--tls-cert", "file", "The service's certificate chain, in PEM.");
    private readonly Setting tlsKey = new("--tls-key", "file", "Its private key, in PEM.");
    private readonly Setting tlsClientCa = new(
        "--tls-client-ca",
        "file",
        "Require client certificates from these authorities, in PEM."
    );
    private readonly Option<bool> allowAnonymous = new("--allow-anonymous")
    {
        Description = "Listen beyond loopback without keys or client certificates.",
    };
    private readonly Setting allowedHosts = new(
        "--allowed-hosts",
        "names",
        "Host names, with commas, under which the HTTP API answers without keys."
    );
    private readonly Setting tileUrl = new(
        "--tile-url",
        "url",
        "Tiles for the page's background map, as https://host/{z}/{x}/{y}.png. Default: none."
    );
    private readonly Setting tileAttribution = new(
        "--tile-attribution",
        "text",
        "The credit that the page shows with the tiles."
    );
    private readonly Setting logFormat = new("--log-format", "text|json", "Default: text.");
    private readonly Setting logLevel = new("--log-level", "debug|information|warning|error", "Default: information.");

    public ServeCommand()
        : base(
            "serve",
            "Run the service. Each option is an environment variable too: --grpc-port is FLEETPARTITION_GRPC_PORT."
        )
    {
        Option[] options =
        [
            host,
            grpcPort,
            httpPort,
            probePort,
            database,
            nats,
            natsReplicas,
            role,
            workers,
            maxVertices,
            maxRobots,
            maxRequest,
            maxQueue,
            maxAttempts,
            rateLimit,
            timeLimit,
            retention,
            drainTime,
            workerTimeout,
            apiKeysFile,
            tlsCert,
            tlsKey,
            tlsClientCa,
            allowAnonymous,
            allowedHosts,
            tileUrl,
            tileAttribution,
            logFormat,
            logLevel,
        ];
        foreach (var option in options)
            Add(option);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        try
        {
            ThreadPool.GetMinThreads(out var threads, out var completionThreads);
            ThreadPool.SetMinThreads(threads + SpareThreads, completionThreads);
            await using var service = await ServiceHost.StartAsync(ReadSettings(parsed));
            await service.WaitForShutdownAsync();
            return ExitCode.Success;
        }
        catch (SettingsException wrong)
        {
            Terminal.Error(wrong.Message);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is StoreException or IOException)
        {
            Terminal.Error(failure is StoreException store ? store.Detail : failure.Message);
            return ExitCode.Failure;
        }
    }

    private ServiceSettings ReadSettings(ParseResult parsed)
    {
        var defaults = new ServiceSettings();
        return new()
        {
            Host = host.Address(parsed) ?? defaults.Host,
            GrpcPort = grpcPort.Port(parsed) ?? defaults.GrpcPort,
            HttpPort = httpPort.Port(parsed) ?? defaults.HttpPort,
            ProbePort = probePort.Port(parsed),
            Database = database.Text(parsed) ?? defaults.Database,
            Nats = nats.Text(parsed),
            Role = role.Choice(parsed, Role.Both, Role.Api, Role.Worker) ?? defaults.Role,
            Jobs = ReadJobSettings(parsed, defaults.Jobs),
            MaxRequestBytes =
                maxRequest.Integer(parsed, most: 512) * ServiceSettings.Mebibyte ?? defaults.MaxRequestBytes,
            RateLimit = rateLimit.Integer(parsed, least: 0),

            // Not an option, since other users of a machine can read a process's arguments.
            ApiKeys = Setting.Variable("--api-keys"),
            ApiKeysFile = apiKeysFile.Text(parsed),
            TlsCert = tlsCert.Text(parsed),
            TlsKey = tlsKey.Text(parsed),
            TlsClientCa = tlsClientCa.Text(parsed),
            AllowAnonymous = parsed.GetResult(allowAnonymous) is { Implicit: false }
                ? parsed.GetValue(allowAnonymous)
                : Setting.Variable(allowAnonymous.Name)?.ToLowerInvariant() is "true" or "1",
            AllowedHosts = allowedHosts.Text(parsed)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Tiles = TileSource.Of(tileUrl.Text(parsed), tileAttribution.Text(parsed)),
            JsonLogs = logFormat.Choice(parsed, false, true) ?? defaults.JsonLogs,
            LogLevel = logLevel.Choice(
                parsed,
                LogEventLevel.Debug,
                LogEventLevel.Information,
                LogEventLevel.Warning,
                LogEventLevel.Error
            ) ?? defaults.LogLevel,
        };
    }

    private JobSettings ReadJobSettings(ParseResult parsed, JobSettings defaults) =>
        new()
        {
            Workers = workers.Integer(parsed, most: 1024) ?? defaults.Workers,
            QueueCopies = natsReplicas.Integer(parsed, most: MostNatsReplicas),
            MaxVertices = maxVertices.Integer(parsed) ?? defaults.MaxVertices,
            MaxRobots = maxRobots.Integer(parsed) ?? defaults.MaxRobots,
            MaxQueue = maxQueue.Integer(parsed) ?? defaults.MaxQueue,
            MaxAttempts = maxAttempts.Integer(parsed) ?? defaults.MaxAttempts,
            TimeLimit = timeLimit.Duration(parsed, 0.001, MostTimerDays) ?? defaults.TimeLimit,
            Retention = retention.Duration(parsed, 1, 36_500) ?? defaults.Retention,
            DrainTime = drainTime.Duration(parsed, 0, MostTimerDays) ?? defaults.DrainTime,
            WorkerTimeout = workerTimeout.Duration(parsed, 1, MostTimerDays) ?? defaults.WorkerTimeout,
        };
}
