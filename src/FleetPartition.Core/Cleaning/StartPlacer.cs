using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Puts each start on free ground, or refuses it.</summary>
/// <param name="chart">The caller's coordinates.</param>
/// <param name="surface">What lengths are measured on.</param>
/// <param name="free">The ground before any safety margin.</param>
/// <param name="used">The ground to divide.</param>
/// <param name="tolerance">A start this near the boundary is on it.</param>
/// <param name="notices">Gets a notice for each start moved.</param>
internal sealed class StartPlacer(
    Chart chart,
    Surface surface,
    Figure free,
    Figure used,
    double tolerance,
    List<Notice> notices
)
{
    private const double DefaultToleranceOfDiameter = 0.005;

    /// <summary>Widths in this many directions give the diameter to 0.03%.</summary>
    private const int DiameterDirections = 64;

    /// <summary>
    /// The tip of a 30° corner is this many margins from the ground left. A start farther away is in a place that the
    /// margin closed.
    /// </summary>
    private const double MostMarginsMoved = 4;

    private readonly Lazy<Outline> freeOutline = new(() => new Outline(free.Rings));
    private readonly int[] partOfRing = [.. used.Polygons.SelectMany((rings, part) => rings.Select(_ => part))];
    private Outline? usedOutline;
    private readonly Lazy<double> diameter = new(() => Diameter(surface, free));

    /// <summary>
    /// The outlines as drawn, which tell a start in an obstacle that sticks out from one that is outside.
    /// </summary>
    public required IReadOnlyList<Shape> Areas { get; init; }

    public required RouteFrame Frame { get; init; }

    public required OpenLand Land { get; init; }

    public PlacedStart Place(Position given, int index, string id, PartitionOptions options) =>
        Place(new Station(given, index, id, "start"), options, Allowed(options));

    /// <summary>A home may be a dock off the workspace, whatever the starts mean.</summary>
    public PlacedStart PlaceHome(Position given, int index, string id, PartitionOptions options) =>
        Place(new Station(given, index, id, "home"), options with { StartMode = StartMode.Hint }, Allowed(options));

    /// <summary>A robot that is under way may be anywhere between its dock and the workspace.</summary>
    public PlacedStart PlaceStanding(Position given, int index, string id, PartitionOptions options) =>
        Place(new Station(given, index, id, "start"), options with { StartMode = StartMode.Hint }, slip: 0);

    private PlacedStart Place(Station station, PartitionOptions options, double slip)
    {
        usedOutline ??= used == free ? freeOutline.Value : new Outline(used.Rings);
        var start = chart.ToVec(station.Given);
        Vec[] way =
            usedOutline.Holds(start, tolerance) ? [start]
            : options.StartMode == StartMode.Hint && IsDock(start, slip) ? Link(start, station)
            : [Move(start, station, options, usedOutline)];
        var part = used.Polygons.Length == 1 ? 0 : PartHolding(way[^1], usedOutline.NearestEdge(way[^1]));
        return new(way[^1], part, way[..^1]);
    }

    /// <summary>Whether a start is off the workspace by more than a slip, and by no more than its diameter.</summary>
    private bool IsDock(Vec start, double slip) =>
        !freeOutline.Value.Holds(start, tolerance)
        && GapToFreeGround(start) is var gap
        && gap > slip
        && gap <= diameter.Value
        && !IsWithinAreas(start)
        && !Land.IsInObstacle(Frame.FromChart(start));

    private Vec[] Link(Vec dock, Station station) =>
        Land.WayFrom(Frame.FromChart(dock)) is { } way
            ? [dock, .. way.Skip(1).Select(Frame.ToChart)]
            : throw Refusal(
                "START_OUTSIDE",
                station.Field,
                $"{station.Subject} outside the workspace, and no way round the obstacles was found from there. "
                    + $"Add the ground that it drives over to the workspace, as a zone of effort 0.",
                station.Id,
                station.Given
            );

    private double Allowed(PartitionOptions options) =>
        options.StartTolerance ?? DefaultToleranceOfDiameter * diameter.Value;

    private double GapToFreeGround(Vec start) => surface.Length(start, Nearest(freeOutline.Value, start));

    private bool IsWithinAreas(Vec start) => Areas.Any(area => RingMath.Winding(chart.ToRing(area.Shell), start) != 0);

    /// <summary>What a refusal adds about starts as hints, for a start that is outside the areas.</summary>
    private string AboutHints(double gap, PartitionOptions options) =>
        options.StartMode == StartMode.Hint
            ? $" A hint may lie off the workspace by its diameter, {Say(diameter.Value)}, but not in an obstacle."
        : gap <= diameter.Value ? " With starts as hints, a start may lie off the workspace."
        : "";

    private Vec Move(Vec start, Station station, PartitionOptions options, Outline ground)
    {
        var (given, id, field) = (station.Given, station.Id, station.Field);
        var allowed = Allowed(options);

        var where = "in the safety margin";
        if (!freeOutline.Value.Holds(start, tolerance))
        {
            var inObstacle = IsWithinAreas(start);
            where = inObstacle ? "in an obstacle" : "outside the workspace";
            var gap = GapToFreeGround(start);
            if (gap > allowed)
                throw Refusal(
                    inObstacle ? "START_IN_OBSTACLE" : "START_OUTSIDE",
                    field,
                    $"{station.Subject} {where}, {Say(gap)} from free ground. "
                        + $"The start tolerance is {Say(allowed)}.{(inObstacle ? "" : AboutHints(gap, options))}",
                    id,
                    given
                );
        }

        var moved = Nearest(ground, start);
        var distance = surface.Length(start, moved);
        if (distance > allowed + MostMarginsMoved * options.SafetyMargin)
            throw Refusal(
                "START_IN_MARGIN",
                field,
                $"{station.Subject} in a place that the safety margin closes, "
                    + $"{Say(distance)} from the ground left.",
                id,
                given
            );
        var place = chart.ToPosition(moved);
        notices.Add(
            Notice(
                "START_MOVED",
                $"Robot {Quoted(id)} {(station.Name == "home" ? "had its home" : "started")} {where}, "
                    + $"and its {station.Name} was moved by {Say(distance)} to {Wording.Place(place)}.",
                [id],
                place
            )
        );
        return moved;
    }

    /// <summary>
    /// The nearest edge names the part, unless its nearest point is a vertex, where two parts may touch.
    /// </summary>
    private int PartHolding(Vec start, Outline.Wall nearest) =>
        nearest.DistanceTo(start) <= tolerance || start.NearestAlong(nearest.From, nearest.To) is > 0 and < 1
            ? partOfRing[nearest.Ring]
            : Array.FindIndex(used.Polygons, rings => rings.Sum(ring => RingMath.Winding(ring, start)) != 0);

    private Vec Nearest(Outline outline, Vec point)
    {
        var units = surface.UnitsAt(point.Y);
        return outline.NearestPoint(point, units.X / units.Y);
    }

    private string Say(double length) => Length(length, surface.Frame);

    private static double Diameter(Surface surface, Figure free)
    {
        var units = surface.UnitsAt(free.Bounds.Centre.Y);
        var widest = 0.0;
        for (var i = 0; i < DiameterDirections; i++)
        {
            var (sin, cos) = Math.SinCos(Math.PI * i / DiameterDirections);
            var across = new Vec(cos * units.X, sin * units.Y);
            var least = double.PositiveInfinity;
            var most = double.NegativeInfinity;
            foreach (var rings in free.Polygons)
            foreach (var point in rings[0])
            {
                least = Math.Min(least, point.Dot(across));
                most = Math.Max(most, point.Dot(across));
            }
            widest = Math.Max(widest, most - least);
        }

        return widest;
    }

    /// <summary>A robot's start or its home, as it was given.</summary>
    private sealed record Station(Position Given, int Index, string Id, string Name)
    {
        public string Field => $"robots[{Index}].{Name}";

        public string Subject => $"Robot {Quoted(Id)} {(Name == "home" ? "has its home" : "starts")}";
    }
}

/// <summary>A start as it is used.</summary>
/// <param name="Start">A point of the ground.</param>
/// <param name="Part">The part of the ground that holds it.</param>
/// <param name="WayIn">The points before it, if the robot stands off the workspace.</param>
internal sealed record PlacedStart(Vec Start, int Part, Vec[] WayIn)
{
    public bool IsLedOut { get; init; }

    /// <summary>Where the robot stands.</summary>
    public Vec Stand => WayIn is [var dock, ..] ? dock : Start;
}
