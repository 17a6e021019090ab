using System.Threading.Channels;
using NATS.Client.Core;

namespace FleetPartition.Jobs.Delivery;

/// <summary>
/// Keeps this replica connected to the broker, and exchanges notifications of changed jobs with the other replicas.
/// </summary>
internal sealed class NatsLink(INatsConnection connection, JobChanges changes, BrokerStatus status)
{
    private const string Subject = "fleetpartition.changes";

    /// <summary>
    /// Older notifications are dropped in an outage: by its end, listeners have polled the records anyway.
    /// </summary>
    private const int MaxUnsent = 1024;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A node that vanishes without hanging up is left after three of these. The default is two minutes.
    /// </summary>
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(3);

    public static NatsConnection NewConnection(string url) =>
        new(
            new NatsOpts
            {
                Url = url,
                Name = "fleetpartition",
                Echo = false,
                ReconnectWaitMin = RetryPause / 4,
                ReconnectWaitMax = RetryPause,

                // By default the client gives up for good after two refusals, as when credentials are being rotated.
                IgnoreAuthErrorAbort = true,
                PingInterval = PingInterval,
            }
        );

    public Task RunAsync(CancellationToken stop)
    {
        var unsent = Channel.CreateBounded<string>(
            new BoundedChannelOptions(MaxUnsent) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        changes.Announced += id => unsent.Writer.TryWrite(id);
        connection.ConnectionDisconnected += (_, _) => ReportAsync("The connection was lost.", stop);
        connection.ServerError += (_, refusal) => ReportAsync($"It answered: {refusal.Error}", stop);
        return Task.WhenAll(
            RepeatAsync(ListenAsync, stop),
            RepeatAsync(token => SendAsync(unsent.Reader, token), stop)
        );
    }

    private ValueTask ReportAsync(string cause, CancellationToken stop)
    {
        if (!stop.IsCancellationRequested)
            status.Failed(cause);
        return ValueTask.CompletedTask;
    }

    private async Task ListenAsync(CancellationToken stop)
    {
        await foreach (var message in connection.SubscribeAsync<string>(Subject, cancellationToken: stop))
            changes.Wake(message.Data ?? "");
    }

    private async Task SendAsync(ChannelReader<string> unsent, CancellationToken stop)
    {
        await foreach (var id in unsent.ReadAllAsync(stop))
            await connection.PublishAsync(Subject, id, cancellationToken: stop);
    }

    private async Task RepeatAsync(Func<CancellationToken, Task> work, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await work(stop).WaitAsync(stop);
            }
            catch (Exception error)
            {
                if (!stop.IsCancellationRequested)
                    status.Failed(error.GetBaseException().Message);
                await Task.Delay(RetryPause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
