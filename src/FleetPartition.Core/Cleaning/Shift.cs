using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>What a re-plan of a shift knows of the plan in force.</summary>
/// <param name="Routes">Its routes, those of robots that have left too.</param>
/// <param name="Summary">Its summary, which is empty if it had none.</param>
/// <param name="Finished">The ground that was finished before it, in the chart's coordinates.</param>
/// <param name="Ground">The ground that it divided, in the same.</param>
internal sealed record Shift(RouteInForce[] Routes, RouteSummary Summary, Figure Finished, Lazy<Figure> Ground)
{
    /// <summary>The request's tracks and finished zones with the gaps that are forgiven, if there are tracks or gaps.</summary>
    public Figure Recorded { get; init; } = new([]);

    /// <summary>Whether a request tells how far the plan in force has been carried out.</summary>
    public static bool IsAskedFor(Problem problem) =>
        problem.Progress.Count > 0
        || (
            problem is { Options.Routes: true, Workspace.Tracks.Count: > 0, PreviousPlan: { } plan }
            && plan.Regions.Any(region => region.Route is not null)
        );
}

/// <summary>A route of the plan in force, cut where its robot's progress ends.</summary>
/// <param name="RobotId">The robot.</param>
/// <param name="Route">The whole route, with its swath.</param>
/// <param name="Driven">The legs behind the robot. The last may be a part of one.</param>
/// <param name="Rest">The legs ahead of it, by sortie. The first may be a part of one.</param>
/// <param name="Place">Where its progress ends.</param>
/// <param name="Home">The home that the route was planned for.</param>
internal sealed record RouteInForce(
    string RobotId,
    Route Route,
    Leg[] Driven,
    Leg[][] Rest,
    Position Place,
    Position Home
)
{
    /// <summary>The legs that are wholly behind the robot.</summary>
    public int LegsDone => Route.Legs.Count - Rest.Sum(sortie => sortie.Length);

    /// <summary>Whether the robot has set out on the first leg of the rest.</summary>
    public bool IsWithinLeg => Driven.Length > LegsDone;

    /// <summary>Whether the robot stands on a point of the route, where it may be turning, waiting or in service.</summary>
    public bool IsAtCorner { get; init; }

    /// <summary>Whether the request gave its progress.</summary>
    public bool HasProgress { get; init; }
}
