using System.Diagnostics;

namespace FleetPartition.Cli;

internal static class Defects
{
    /// <summary>An unexpected exception in one line, with the method of ours that met it.</summary>
    public static string Describe(Exception defect)
    {
        var cause = defect.GetBaseException();
        var place = new StackTrace(cause)
            .GetFrames()
            .Select(frame => frame.GetMethod())
            .FirstOrDefault(method =>
                method?.DeclaringType?.Namespace?.StartsWith("FleetPartition", StringComparison.Ordinal) == true
            );
        var where = place is null ? "" : $" in {place.DeclaringType!.Name}.{place.Name}";
        return $"{cause.GetType().Name}{where}: {cause.Message}";
    }
}
