using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Working;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Server.Hosting;

/// <summary>Runs the workers and the sweep. They start once the ports are open, and drain before those close.</summary>
internal sealed class BackgroundWork(
    ServiceSettings settings,
    Worker worker,
    Sweeper sweeper,
    Shutdown shutdown,
    ILogger<BackgroundWork> logger,
    NatsLink? link = null
) : IHostedLifecycleService, IDisposable
{
    private readonly CancellationTokenSource stopped = new();
    private Task working = Task.CompletedTask;
    private Task linked = Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        linked = link?.RunAsync(stopped.Token) ?? linked;
        working = Task.WhenAll(
            Task.Run(sweeper.RunAsync, CancellationToken.None),
            settings.Role == Role.Api ? Task.CompletedTask : worker.RunAllAsync()
        );
        return Task.CompletedTask;
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        logger.ShuttingDown(settings.Jobs.DrainTime.TotalSeconds);
        shutdown.Begin();
        await working.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        await stopped.CancelAsync();
        await linked;
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => stopped.Dispose();
}
