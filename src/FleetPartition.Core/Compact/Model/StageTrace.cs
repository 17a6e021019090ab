using FleetPartition.Core.Meshing;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Compact.Model;

/// <summary>
/// Shows a developer the mesh at each stage of a run. While it listens, trials run one after the other.
/// </summary>
internal static class StageTrace
{
    private static readonly AsyncLocal<Action<string, Mesh>?> Listener = new();

    /// <summary>
    /// Runs a computation. The listener gets each stage's name and its mesh, which it must neither change nor keep.
    /// </summary>
    public static T Watch<T>(Action<string, Mesh> listener, Func<T> run)
    {
        Listener.Value = listener;
        try
        {
            return SideBySide.Serially(run);
        }
        finally
        {
            Listener.Value = null;
        }
    }

    public static void Show(string stage, Mesh mesh) => Listener.Value?.Invoke(stage, mesh);
}
