namespace FleetPartition.Jobs.Delivery;

/// <summary>
/// Carries tickets to workers, in order within a lane. It may lose one, since the sweep offers each again.
/// </summary>
internal interface IJobQueue
{
    /// <summary>Whether workers in other processes take its tickets too.</summary>
    bool IsShared { get; }

    /// <summary>Adds a ticket, unless the same one is already waiting or with a worker.</summary>
    /// <returns>False if the queue cannot be reached.</returns>
    ValueTask<bool> TryPublishAsync(Ticket ticket);

    /// <summary>Waits for a ticket, through any outage.</summary>
    /// <returns>Null once told to stop.</returns>
    ValueTask<IDelivery?> ReceiveAsync(Lane lane, CancellationToken stop);

    /// <summary>Whether the lane is known to have no ticket that waits for a worker.</summary>
    ValueTask<bool> IsEmptyAsync(Lane lane);

    ValueTask<bool> IsReadyAsync(CancellationToken cancellation);
}

/// <summary>
/// A ticket that a worker has taken. No other worker gets it while this process lives. Disposing acknowledges it.
/// </summary>
internal interface IDelivery : IAsyncDisposable
{
    Ticket Ticket { get; }

    /// <summary>Asks for the ticket to come again after this time. If it does not, the sweep offers it.</summary>
    void Postpone(TimeSpan delay);
}
