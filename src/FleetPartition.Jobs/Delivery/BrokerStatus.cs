using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs.Delivery;

/// <summary>Logs a broker outage: each of its causes once, and its end.</summary>
internal sealed class BrokerStatus(ILogger<BrokerStatus> logger)
{
    /// <summary>A cause may hold a changing detail, and would then be new every time.</summary>
    private const int MaxCauses = 16;

    private readonly HashSet<string> causes = [];

    public void Failed(string cause)
    {
        lock (causes)
        {
            if (causes.Count < MaxCauses && causes.Add(cause))
                logger.Unavailable("broker", cause);
        }
    }

    public void Answered()
    {
        lock (causes)
        {
            if (causes.Count > 0)
                logger.BrokerIsBack();
            causes.Clear();
        }
    }
}
