using System.Collections.Concurrent;
using System.Threading.Channels;

namespace FleetPartition.Jobs.Delivery;

/// <summary>The queue of a service that is one process.</summary>
internal sealed class ChannelJobQueue(JobSettings settings) : IJobQueue
{
    private readonly ConcurrentDictionary<Ticket, bool> held = [];

    // Twice the depth, as a cancelled job's ticket stays until a worker drops it.
    private readonly Dictionary<Lane, Channel<Ticket>> lanes = Enum.GetValues<Lane>()
        .ToDictionary(lane => lane, _ => Channel.CreateBounded<Ticket>(int.CreateSaturating(2L * settings.MaxQueue)));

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

    public ValueTask<bool> IsReadyAsync(CancellationToken cancellation) => ValueTask.FromResult(true);

    private sealed class Delivery(Ticket ticket, ConcurrentDictionary<Ticket, bool> held) : IDelivery
    {
        public Ticket Ticket => ticket;

        public ValueTask DisposeAsync()
        {
            held.TryRemove(ticket, out _);
            return ValueTask.CompletedTask;
        }
    }
}
