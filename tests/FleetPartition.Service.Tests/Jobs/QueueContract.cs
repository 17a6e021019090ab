using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using Microsoft.Extensions.Logging.Abstractions;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>What every queue has to do.</summary>
public abstract class QueueContract
{
    private protected static readonly JobSettings Settings = new() { WorkerTimeout = TimeSpan.FromSeconds(30) };

    private protected abstract IJobQueue Queue { get; }

    [Fact]
    public async Task Tickets_come_in_order_and_in_their_own_lane()
    {
        Ticket[] tickets = [new("a", 1, Lane.Heavy), new("b", 1, Lane.Light), new("c", 7, Lane.Light)];
        await PublishAsync(tickets);

        Assert.Equal(
            [tickets[1], tickets[2], tickets[0]],
            [await TakeAsync(Lane.Light), await TakeAsync(Lane.Light), await TakeAsync(Lane.Heavy)]
        );
    }

    [Fact]
    public async Task A_ticket_that_is_waiting_or_with_a_worker_is_not_added_again()
    {
        var ticket = new Ticket("a", 1, Lane.Light);
        var nextAttempt = new Ticket("a", 2, Lane.Light);
        await PublishAsync(ticket, ticket);
        await using var held = await ReceiveAsync(Queue, Lane.Light);

        await PublishAsync(ticket, nextAttempt);

        Assert.Equal(nextAttempt, await TakeAsync(Lane.Light));
    }

    [Fact]
    public async Task A_ticket_that_was_used_up_can_be_issued_again()
    {
        var ticket = new Ticket("a", 1, Lane.Light);
        await PublishAsync(ticket);
        await TakeAsync(Lane.Light);

        var again = TakeAsync(Lane.Light);
        await Machine.UntilAsync("it comes again", async () =>
            await Queue.TryPublishAsync(ticket) && again.IsCompleted
        );

        Assert.Equal(ticket, await again);
    }

    [Fact]
    public async Task Competing_workers_get_each_ticket_once()
    {
        var tickets = Enumerable.Range(0, 20).Select(i => new Ticket($"job{i}", 1, Lane.Light)).ToArray();
        var taken = Task.WhenAll(tickets.Select(_ => TakeAsync(Lane.Light)));

        await PublishAsync(tickets);

        Assert.Equal(tickets.ToHashSet(), (await taken).ToHashSet());
    }

    [Fact]
    public async Task A_worker_that_is_told_to_stop_gets_nothing()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        Assert.Null(await Queue.ReceiveAsync(Lane.Light, stop.Token));

        await PublishAsync(new Ticket("a", 1, Lane.Light));

        Assert.Null(await Queue.ReceiveAsync(Lane.Light, stop.Token));
    }

    private protected static async Task<IDelivery> ReceiveAsync(IJobQueue queue, Lane lane)
    {
        using var patience = new CancellationTokenSource(Machine.Timeout);
        return await queue.ReceiveAsync(lane, patience.Token) ?? throw new TimeoutException("No ticket came.");
    }

    private protected async Task PublishAsync(params Ticket[] tickets)
    {
        foreach (var ticket in tickets)
            await Machine.UntilAsync("the ticket is published", () => Queue.TryPublishAsync(ticket).AsTask());
    }

    private protected async Task<Ticket> TakeAsync(Lane lane)
    {
        await using var delivery = await ReceiveAsync(Queue, lane);
        return delivery.Ticket;
    }
}

public sealed class ChannelQueueTests : QueueContract
{
    private protected override IJobQueue Queue { get; } = new ChannelJobQueue(Settings);
}

public sealed class NatsQueueTests : QueueContract, IAsyncLifetime
{
    private NatsServer? server;
    private NatsConnection? connection;

    private protected override IJobQueue Queue =>
        field ??= new NatsJobQueue(
            connection!,
            Settings,
            new(NullLogger<BrokerStatus>.Instance),
            NullLogger<NatsJobQueue>.Instance
        );

    public async ValueTask InitializeAsync()
    {
        server = await Backends.StartAsync<NatsServer>();
        connection = NatsLink.NewConnection(server.Url);
        await connection.ConnectAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (connection?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task A_broker_that_lost_its_data_is_set_up_again()
    {
        await PublishAsync(new Ticket("lost", 1, Lane.Light));
        await new NatsJSContext(connection!).DeleteStreamAsync(NatsJobQueue.Stream);

        await PublishAsync(new Ticket("new", 1, Lane.Light));

        Assert.Equal("new", (await TakeAsync(Lane.Light)).JobId);
    }
}
