using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Storage;
using FleetPartition.Jobs.Working;
using FleetPartition.Server.Access;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FleetPartition.Server.Health;

/// <summary>
/// Liveness says that the process answers, and that stuck threads leave it cores to work on. Readiness looks at the
/// database, shutdown, and for a worker the broker.
/// </summary>
internal static class Probes
{
    private const string Liveness = "liveness";
    private const string Readiness = "readiness";

    /// <summary>How often gRPC's health Watch learns of a change.</summary>
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(2);

    public static IServiceCollection AddProbes(this IServiceCollection services)
    {
        services
            .AddGrpcHealthChecks(grpc =>
            {
                grpc.Services.Clear();
                grpc.Services.Map(Liveness, check => check.Name == Liveness);
                foreach (var name in new[] { "", Readiness, V1.PartitionService.Descriptor.FullName })
                    grpc.Services.Map(name, check => check.Name == Readiness);
            })
            .AddCheck<LivenessCheck>(Liveness)
            .AddCheck<ReadinessCheck>(Readiness);
        return services.Configure<HealthCheckPublisherOptions>(watch =>
        {
            watch.Delay = TimeSpan.Zero;
            watch.Period = WatchPeriod;
        });
    }

    public static void MapProbes(this WebApplication app)
    {
        app.MapGrpcHealthChecksService();
        foreach (var (path, name) in new[] { ("/healthz", Liveness), ("/readyz", Readiness) })
            app.MapHealthChecks(path, new() { Predicate = check => check.Name == name, ResponseWriter = WriteAsync })
                .WithMetadata(EndpointKind.Probe);
        app.MapPrometheusScrapingEndpoint("/metrics").WithMetadata(EndpointKind.Metrics);
    }

    private static Task WriteAsync(HttpContext call, HealthReport report)
    {
        call.Response.ContentType = "text/plain";
        return call.Response.WriteAsync(report.Entries.Values.Single().Description + "\n");
    }

    private sealed class LivenessCheck(StuckThreads stuck) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        ) =>
            Task.FromResult(
                stuck.CouldStarveReplica
                    ? HealthCheckResult.Unhealthy("threads that do not stop hold half of the cores")
                    : HealthCheckResult.Healthy("live")
            );
    }

    private sealed class ReadinessCheck(JobStore store, IJobQueue queue, Shutdown shutdown, ServiceSettings settings)
        : IHealthCheck
    {
        /// <summary>Kubernetes gives a probe one second by default.</summary>
        private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(800);

        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        )
        {
            if (shutdown.Begun.IsCancellationRequested)
                return HealthCheckResult.Unhealthy("shutting down");
            using var timeout = new CancellationTokenSource(Patience);
            var database = store.PingAsync().WaitAsync(timeout.Token);
            var broker = queue.IsReadyAsync(timeout.Token).AsTask().WaitAsync(timeout.Token);
            await Task.WhenAll(database, broker).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!database.IsCompletedSuccessfully)
                return HealthCheckResult.Unhealthy("the database does not answer");
            if (broker.IsCompletedSuccessfully && await broker)
                return HealthCheckResult.Healthy("ready");

            // Jobs can be accepted and results read without the broker. Only a worker is of no use.
            return settings.Role == Role.Worker
                ? HealthCheckResult.Unhealthy("the broker does not answer")
                : HealthCheckResult.Degraded("ready, but the broker does not answer");
        }
    }
}
