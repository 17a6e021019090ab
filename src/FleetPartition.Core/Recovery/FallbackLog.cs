using System.Diagnostics;

namespace FleetPartition.Core.Recovery;

/// <summary>Tells whoever started a run of each fallback that the run takes.</summary>
internal static class FallbackLog
{
    /// <summary>With this variable set to 1, an unexpected exception is not retried. All tests set it.</summary>
    public const string StrictVariable = "FLEETPARTITION_STRICT";

    private static readonly AsyncLocal<Listener?> Current = new();

    /// <summary>
    /// Hears of a fallback, and of the exception that led to it if one did. It may be called from several threads at
    /// once.
    /// </summary>
    public delegate void Listener(Fallback fallback, Exception? cause);

    public static bool IsStrict => Environment.GetEnvironmentVariable(StrictVariable) == "1";

    /// <summary>Runs a computation, and passes its fallbacks to a listener.</summary>
    public static T Watch<T>(Listener listener, Func<T> run)
    {
        var outer = Current.Value;
        Current.Value = listener;
        try
        {
            return run();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    public static void Record(Fallback fallback, Exception? cause = null)
    {
        if (Current.Value is { } listener)
            listener(fallback, cause);
        else if (fallback == Fallback.UnexpectedException)
            Trace.TraceError($"FleetPartition retried after a defect: {cause}");
        else
            Trace.TraceInformation($"FleetPartition used the fallback {fallback}.");
    }
}
