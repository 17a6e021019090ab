using System.Threading.Channels;

namespace FleetPartition.Jobs.Delivery;

/// <summary>
/// Notifications that a job's record has changed. They may be lost, so a listener also polls the record.
/// </summary>
internal sealed class JobChanges
{
    private readonly Dictionary<string, List<Subscription>> subscriptions = [];

    /// <summary>Raised for changes that this process made, so that they can be passed to other replicas.</summary>
    public event Action<string>? Announced;

    public void Announce(string jobId)
    {
        Wake(jobId);
        Announced?.Invoke(jobId);
    }

    /// <summary>Tells this process's listeners only.</summary>
    public void Wake(string jobId)
    {
        lock (subscriptions)
            subscriptions.GetValueOrDefault(jobId)?.ForEach(subscription => subscription.Wake());
    }

    public Subscription Subscribe(string jobId)
    {
        var subscription = new Subscription(ended => Remove(jobId, ended));
        lock (subscriptions)
        {
            subscriptions.TryAdd(jobId, []);
            subscriptions[jobId].Add(subscription);
        }

        return subscription;
    }

    private void Remove(string jobId, Subscription subscription)
    {
        lock (subscriptions)
            if (
                subscriptions.TryGetValue(jobId, out var listeners)
                && listeners.Remove(subscription)
                && listeners.Count == 0
            )
                subscriptions.Remove(jobId);
    }

    internal sealed class Subscription(Action<Subscription> remove) : IDisposable
    {
        private readonly Channel<bool> signal = Channel.CreateBounded<bool>(1);

        public void Wake() => signal.Writer.TryWrite(true);

        /// <returns>True if there was a change since the last wait; false if the time ran out.</returns>
        public async Task<bool> WaitAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            using var timer = new Timer(_ => signal.Writer.TryWrite(false), null, timeout, Timeout.InfiniteTimeSpan);
            return await signal.Reader.ReadAsync(cancellation);
        }

        public void Dispose() => remove(this);
    }
}
