using System.Globalization;
using Microsoft.Extensions.Logging;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace FleetPartition.Jobs.Delivery;

/// <summary>A JetStream work queue, which owns acknowledgement, heartbeats and redelivery.</summary>
/// <remarks>A ticket is an empty message on a subject of its own, and the stream keeps one message a subject.
/// So a repeat is dropped for exactly as long as the first is outstanding, and not for a window of time.</remarks>
internal sealed class NatsJobQueue(
    INatsConnection connection,
    JobSettings settings,
    BrokerStatus status,
    ILogger<NatsJobQueue> logger
) : IJobQueue
{
    public const string Stream = "FLEETPARTITION";
    private const string Subjects = "fleetpartition.jobs";
    private const int StreamNotFound = 10059;
    private const int SizeLimitRequired = 10113;

    /// <summary>For an account that requires a limit. The stream holds a few tickets a client, of about 100 bytes each.</summary>
    private const long StreamBytes = 8 << 20;

    private const string TooManyWaiting = "Exceeded MaxWaiting";
    private const string RepeatRefused = "maximum messages per subject exceeded";

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    /// <summary>A broker that restarts forgets who was waiting, so a worker asks anew this often.</summary>
    private static readonly NatsJSNextOpts Pull = new() { Expires = TimeSpan.FromSeconds(5) };

    private readonly NatsJSContext jetStream = new(connection);
    private volatile Dictionary<Lane, INatsJSConsumer>? consumers;
    private bool hasWarnedOfOneCopy;

    public bool IsShared => true;

    private bool IsConnected => connection.ConnectionState == NatsConnectionState.Open;

    public async ValueTask<bool> TryPublishAsync(Ticket ticket)
    {
        if (!IsConnected)
            return false;
        using var timeout = new CancellationTokenSource(RequestTimeout);
        try
        {
            await ConsumersAsync(timeout.Token);
            var subject = $"{Subjects}.{ticket.Lane.Name()}.{ticket.JobId}.{ticket.Attempt}";
            var answer = await jetStream.PublishAsync(subject, Array.Empty<byte>(), cancellationToken: timeout.Token);
            if (answer.Error is { } error && error.Description != RepeatRefused)
                throw new NatsJSApiException(error);
            return true;
        }
        catch (Exception error) when (IsOutage(error))
        {
            Forget(error);
            return false;
        }
    }

    public async ValueTask<IDelivery?> ReceiveAsync(Lane lane, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (!IsConnected)
                    await Task.Delay(RetryPause / 10, stop);
                else if (
                    await (await ConsumersAsync(stop))[lane].NextAsync<byte[]>(opts: Pull, cancellationToken: stop) is
                    { } message
                )
                    return new Delivery(message, Parse(message.Subject, lane), settings.WorkerTimeout);
            }
            catch (Exception error) when (IsOutage(error))
            {
                // NATS lets 512 workers wait in a lane. One that it turns away is not needed just now.
                if (!stop.IsCancellationRequested && !error.Message.Contains(TooManyWaiting, StringComparison.Ordinal))
                    Forget(error);
                await Task.Delay(RetryPause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        return null;
    }

    public async ValueTask<bool> IsEmptyAsync(Lane lane)
    {
        using var timeout = new CancellationTokenSource(RequestTimeout);
        return await CountWaitingAsync(lane, timeout.Token) == 0;
    }

    public async ValueTask<bool> IsReadyAsync(CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(RequestTimeout);
        return await CountWaitingAsync(Lane.Light, timeout.Token) is not null;
    }

    /// <returns>Null if the broker does not answer.</returns>
    private async ValueTask<ulong?> CountWaitingAsync(Lane lane, CancellationToken cancellation)
    {
        if (!IsConnected)
            return null;
        try
        {
            await ConsumersAsync(cancellation);
            var consumer = await jetStream.GetConsumerAsync(Stream, lane.Name(), cancellation);
            status.Answered();
            return consumer.Info.NumPending;
        }
        catch (Exception error) when (IsOutage(error))
        {
            Forget(error);
            return null;
        }
    }

    private static bool IsOutage(Exception error) =>
        error is NatsException or OperationCanceledException or TimeoutException or IOException;

    /// <summary>A subject that is no ticket's gives one for no job, which a worker drops.</summary>
    private static Ticket Parse(string subject, Lane lane) =>
        subject.Split('.') is [_, _, _, var id, var number]
        && int.TryParse(number, CultureInfo.InvariantCulture, out var attempt)
            ? new(id, attempt, lane)
            : new("", 0, lane);

    /// <summary>The broker may have come back empty, so the next use sets the stream up again.</summary>
    private void Forget(Exception error)
    {
        consumers = null;
        status.Failed(error is OperationCanceledException ? "It does not answer in time." : error.Message);
    }

    private async ValueTask<Dictionary<Lane, INatsJSConsumer>> ConsumersAsync(CancellationToken cancellation)
    {
        if (consumers is { } known)
            return known;
        await SetUpStreamAsync(cancellation);
        var created = new Dictionary<Lane, INatsJSConsumer>();
        foreach (var lane in Enum.GetValues<Lane>())
        {
            var config = new ConsumerConfig(lane.Name())
            {
                FilterSubject = $"{Subjects}.{lane.Name()}.>",
                AckPolicy = ConsumerConfigAckPolicy.Explicit,
                AckWait = settings.WorkerTimeout,
            };
            created[lane] = await jetStream.CreateOrUpdateConsumerAsync(Stream, config, cancellation);
        }

        consumers = created;
        return created;
    }

    private async Task SetUpStreamAsync(CancellationToken cancellation)
    {
        var config = new StreamConfig(Stream, [$"{Subjects}.>"])
        {
            Retention = StreamConfigRetention.Workqueue,
            MaxMsgsPerSubject = 1,
            Discard = StreamConfigDiscard.New,
            DiscardNewPerSubject = true,
            NumReplicas = settings.QueueCopies ?? 1,
        };
        try
        {
            config = (await jetStream.GetStreamAsync(Stream, cancellationToken: cancellation)).Info.Config;
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == StreamNotFound)
        {
            config = await CreateStreamAsync(config, cancellation);
        }

        // An operator may have tuned the stream, so nothing else is changed.
        if (settings.QueueCopies is { } copies && copies != config.NumReplicas)
            await ChangeCopiesAsync(config with { NumReplicas = copies }, cancellation);

        var isCluster = connection.ServerInfo?.Cluster is { Length: > 0 };
        if (isCluster && settings.QueueCopies is null && config.NumReplicas == 1 && !hasWarnedOfOneCopy)
        {
            hasWarnedOfOneCopy = true;
            logger.QueueHasOneCopy();
        }
    }

    /// <summary>A size limit is set only where it is required, since NATS sets that much of the account's space aside.</summary>
    private async Task<StreamConfig> CreateStreamAsync(StreamConfig config, CancellationToken cancellation)
    {
        try
        {
            return (await jetStream.CreateStreamAsync(config, cancellation)).Info.Config;
        }
        catch (NatsJSApiException refusal) when (refusal.Error.ErrCode == SizeLimitRequired)
        {
            return (await jetStream.CreateStreamAsync(config with { MaxBytes = StreamBytes }, cancellation))
                .Info
                .Config;
        }
    }

    /// <summary>A refusal stops no work, since the stream is still there as it was.</summary>
    private async Task ChangeCopiesAsync(StreamConfig config, CancellationToken cancellation)
    {
        try
        {
            await jetStream.UpdateStreamAsync(config, cancellation);
        }
        catch (NatsJSApiException refusal)
        {
            logger.CopiesRefused(config.NumReplicas, refusal.Message);
        }
    }

    private sealed class Delivery : IDelivery
    {
        /// <summary>Two heartbeats can be lost or late before the worker counts as dead.</summary>
        private const int HeartbeatsPerTimeout = 3;

        private readonly INatsJSMsg<byte[]> message;
        private readonly Timer heartbeat;
        private TimeSpan? postponement;

        public Delivery(INatsJSMsg<byte[]> message, Ticket ticket, TimeSpan timeout)
        {
            this.message = message;
            Ticket = ticket;
            var interval = timeout / HeartbeatsPerTimeout;
            heartbeat = new(
                state => _ = TellAsync(token => message.AckProgressAsync(cancellationToken: token)),
                null,
                interval,
                interval
            );
        }

        public Ticket Ticket { get; }

        public void Postpone(TimeSpan delay) => postponement = delay;

        public async ValueTask DisposeAsync()
        {
            await heartbeat.DisposeAsync();
            await TellAsync(token =>
                postponement is { } delay
                    ? message.NakAsync(new AckOpts { NakDelay = delay }, token)
                    : message.AckAsync(cancellationToken: token)
            );
        }

        private static async Task TellAsync(Func<CancellationToken, ValueTask> send)
        {
            using var timeout = new CancellationTokenSource(RequestTimeout);
            try
            {
                await send(timeout.Token);
            }
            catch (Exception error) when (IsOutage(error))
            {
                // The ticket comes again, and the job's record says what is left to do.
            }
        }
    }
}
