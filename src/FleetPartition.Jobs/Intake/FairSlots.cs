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
        while (holders.Count <= count && waiters.MinBy(waiter => HeldBy(waiter.Client)) is { } next)
        {
            if (holders.Count == count && HeldBy(next.Client) > 0)
                return;
            waiters.Remove(next);
            holders.Add(next.Client);
            next.Admitted.SetResult();
        }
    }

    private int HeldBy(string client) => holders.Count(holder => holder == client);

    private sealed record Waiter(string Client, TaskCompletionSource Admitted);
}
