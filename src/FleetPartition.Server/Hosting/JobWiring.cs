using FleetPartition.Core;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Intake;
using FleetPartition.Jobs.Storage;
using FleetPartition.Jobs.Working;
using NATS.Client.Core;

namespace FleetPartition.Server.Hosting;

/// <summary>Puts the job store, the queue and the workers together.</summary>
internal static class JobWiring
{
    public static IServiceCollection AddJobs(
        this IServiceCollection services,
        ServiceSettings settings,
        Database database
    )
    {
        if (settings.Nats is { } url)
            services
                .AddSingleton<INatsConnection>(_ => NatsLink.NewConnection(url))
                .AddSingleton<IJobQueue, NatsJobQueue>()
                .AddSingleton<BrokerStatus>()
                .AddSingleton<NatsLink>();
        else
            services.AddSingleton<IJobQueue, ChannelJobQueue>();

        return services
            .AddSingleton(settings.Jobs)
            .AddSingleton(new JobStore(database))
            .AddSingleton<Solver>(Partitioner.Partition)
            .AddSingleton<Shutdown>()
            .AddSingleton<JobChanges>()
            .AddSingleton<JobTelemetry>()
            .AddSingleton<StuckThreads>()
            .AddSingleton<RequestWork>()
            .AddSingleton<JobIntake>()
            .AddSingleton<JobService>()
            .AddSingleton<Dispatcher>()
            .AddSingleton<LightLane>()
            .AddSingleton<Sweeper>()
            .AddSingleton<Worker>()
            .AddHostedService<BackgroundWork>();
    }
}
