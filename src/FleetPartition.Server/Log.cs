using Microsoft.Extensions.Logging;

namespace FleetPartition.Server;

/// <summary>Everything that this project logs. None of it holds a key or a map.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Listening for {Purpose} on {Url}")]
    public static partial void Listening(this ILogger logger, string purpose, string url);

    [LoggerMessage(LogLevel.Information, "Shutting down; running jobs have {Seconds} s to end")]
    public static partial void ShuttingDown(this ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Warning, "API keys cross the network in the clear: give --tls-cert, or end TLS in a proxy")]
    public static partial void KeysInTheClear(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "A call from {Address} had a missing or wrong API key")]
    public static partial void WrongKey(this ILogger logger, string address);

    [LoggerMessage(LogLevel.Debug, "A call was refused: {Reason}")]
    public static partial void CallRefused(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Error, "A call met a defect")]
    public static partial void CallFailed(this ILogger logger, Exception exception);
}
