using System.Runtime.CompilerServices;

namespace FleetPartition;

/// <summary>
/// Compiled into every test project, so that an unexpected exception fails the test and is not retried.
/// </summary>
internal static class StrictFallbacks
{
    [ModuleInitializer]
    internal static void TurnOn() => Environment.SetEnvironmentVariable("FLEETPARTITION_STRICT", "1");
}
