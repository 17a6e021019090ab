using System.Collections.Concurrent;
using System.Threading.Channels;

namespace FleetPartition.Jobs.Delivery;

/// <summary>The queue of a service that is one process.</summary>
internal sealed class ChannelJobQueue(JobSettings settings) : IJobQueue
{
    /// <summary>Every client may have a ticket, however short the queue is set.</summary>
    private const int MinCapacity = 1024;

    private readonly ConcurrentDictionary<Ticket, bool> held = [];

    // Bounded, as a cancelled job's ticket stays until a worker drops it. The sweep offers again what did not fit.
    private readonly Dictionary<Lane, Channel<Ticket>> lanes = Enum.GetValues<Lane>()
        .ToDictionary(
            lane => lane,
            _ => Channel.CreateBounded<Ticket>(int.CreateSaturating(Math.Max(MinCapacity, 2L * settings.MaxQueue)))
        );

    public bool IsShared => false;

    public ValueTask<bool> TryPublishAsync(Ticket ticket)
    {
        if (held.TryAdd(ticket, true) && !lanes[ticket.Lane].Writer.TryWrite(ticket))
            held.TryRemove(ticket, out _);
        return ValueTask.FromResult(true);
    }

    public async ValueTask<IDelivery?> ReceiveAsync(Lane lane, CancellationToken stop)
    {
        try
        {
            return new Delivery(await lanes[lane].Reader.ReadAsync(stop), held);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    public ValueTask<bool> IsEmptyAsync(Lane lane) => ValueTask.FromResult(lanes[lane].Reader.Count == 0);

    public ValueTask<bool> IsReadyAsync(CancellationToken cancellation) => ValueTask.FromResult(true);

    private sealed class Delivery(Ticket ticket, ConcurrentDictionary<Ticket, bool> held) : IDelivery
    {
        public Ticket Ticket => ticket;

        public void Postpone(TimeSpan delay)
        {
            // The sweep offers it again.
        }

        public ValueTask DisposeAsync()
        {
            held.TryRemove(ticket, out _);
            return ValueTask.CompletedTask;
        }
    }
}
