namespace FleetPartition.Jobs.Intake;

/// <summary>
/// A number of slots that clients share. A free slot goes to the waiting client that holds the fewest.
/// </summary>
/// <remarks>
/// There is one slot more, which only a client that holds none may take. So no client can hold them all.
/// </remarks>
internal sealed class FairSlots(int count)
{
    private readonly Lock gate = new();
    private readonly List<string> holders = [];
    private readonly List<Waiter> waiters = [];

    public async Task TakeAsync(string client, CancellationToken cancellation)
    {
        var waiter = new Waiter(client, new(TaskCreationOptions.RunContinuationsAsynchronously));
        lock (gate)
        {
            waiters.Add(waiter);
            Admit();
        }

        await using var giveUp = cancellation.Register(() =>
        {
            lock (gate)
            {
                if (waiters.Remove(waiter))
                    waiter.Admitted.SetCanceled(cancellation);
            }
        });
        await waiter.Admitted.Task;
    }

    public bool TryTake(string client)
    {
        lock (gate)
        {
            if (!HasSlotFor(client))
                return false;
            holders.Add(client);
            return true;
        }
    }

    public void Release(string client)
    {
        lock (gate)
        {
            holders.Remove(client);
            Admit();
        }
    }

    private void Admit()
    {
        while (waiters.MinBy(waiter => HeldBy(waiter.Client)) is { } next && HasSlotFor(next.Client))
        {
            waiters.Remove(next);
            holders.Add(next.Client);
            next.Admitted.SetResult();
        }
    }

    private bool HasSlotFor(string client) => holders.Count < count || (holders.Count == count && HeldBy(client) == 0);

    private int HeldBy(string client) => holders.Count(holder => holder == client);

    private sealed record Waiter(string Client, TaskCompletionSource Admitted);
}
