using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The workspace as routes are judged on it, on a plane where no length is shorter than it truly is.</summary>
internal sealed class Course
{
    /// <summary>A sliver between finished zones that is under twice this part of the map wide is no place to work.</summary>
    private const double FinishedMargin = 4e-8;

    private readonly Vec origin;
    private readonly Vec longest;
    private readonly Vec shortest;
    private readonly Shapes finished;
    private readonly Extent walls;
    private readonly Lazy<Extent> areas;
    private readonly Lazy<Extent> obstacles;
    private readonly BoxTree zoneTree;
    private readonly (Extent Ground, double Effort)[] zones;

    public Course(CleanProblem problem, CancellationToken cancellation)
    {
        var bounds = problem.Ground.Bounds;
        Vec[] units =
        [
            .. new[] { bounds.MinY, bounds.MaxY, Math.Clamp(0, bounds.MinY, bounds.MaxY) }.Select(
                problem.Surface.UnitsAt
            ),
        ];
        origin = bounds.ExactOrigin;
        longest = new Vec(units.Max(unit => unit.X), units.Max(unit => unit.Y));
        shortest = new Vec(units.Min(unit => unit.X), units.Min(unit => unit.Y));
        Tolerance = Math.Max(16 * problem.Tolerance, 1e-10 * bounds.Size) * longest.Y;
        Width = problem.Options.RobotWidth;
        SafetyMargin = problem.Options.SafetyMargin;
        Overlay = new Overlay(default, cancellation);
        Ground = ExtentOf(problem.WithoutStoppedRobots(problem.Ground).Map(ToPlane));
        walls = Width > 0 && shortest != longest ? ExtentOf(Ground.Figure.Map(Shortened)) : Ground;
        areas = new(() => ExtentOf(problem.Surroundings.Areas.Value.Map(ToPlane)));
        obstacles = new(() => ExtentOf(problem.Surroundings.Obstacles.Value.Map(ToPlane).Map(Shortened)));

        WorkMap.ZonePiece[] pieces = [.. problem.WholeZones()];
        zones =
        [
            .. pieces.Where(zone => zone.Effort > 0).Select(zone => (ExtentOf(zone.Ground.Map(ToPlane)), zone.Effort)),
        ];
        zoneTree = new BoxTree(Array.ConvertAll(zones, zone => zone.Ground.Figure.Bounds));
        finished = Overlay.Union([
            .. pieces.Where(zone => zone.Effort == 0).Select(zone => Overlay.ToShapes(zone.Ground.Map(ToPlane))),
        ]);
        Finished = ExtentOf(Overlay.ToFigure(finished));
        Rooms = Width > 0 ? ExtentOf(Eroded()) : Ground;
        RoomPolygons = Width > 0 ? Array.ConvertAll(Rooms.Figure.Polygons, Overlay.ToPolygon) : [];
    }

    public double Tolerance { get; }

    public double Width { get; }

    public double SafetyMargin { get; }

    public Overlay Overlay { get; }

    public Extent Ground { get; }

    public Extent Finished { get; }

    /// <summary>Where the centre of a robot surely fits.</summary>
    public Extent Rooms { get; }

    /// <summary>Each room, if the robots have a width.</summary>
    public Polygon[] RoomPolygons { get; }

    public Vec ToPlane(Vec chart) => new((chart.X - origin.X) * longest.X, (chart.Y - origin.Y) * longest.Y);

    public Extent ExtentOf(Figure figure) => new(figure, Tolerance);

    /// <summary>The index of the area, as it was given, that a point of the ground lies in.</summary>
    public int? AreaOf(Vec point) => areas.Value.PolygonOf(point);

    public bool IsNearWall(Edge step, double distance) => walls.IsNear(Shortened(step), distance);

    public bool IsNearObstacle(Edge step, double distance) => obstacles.Value.IsNear(Shortened(step), distance);

    /// <summary>The distance from a point to the nearest obstacle, or a bound if that is less.</summary>
    public double DistanceToObstacle(Vec point, double bound) =>
        obstacles
            .Value.NearestOfEachEdge(Shortened(point), bound)
            .Select(nearest => nearest.Point.DistanceTo(Shortened(point)))
            .Append(bound)
            .Min();

    public Figure Unfinished(Figure region) => Less(region, finished);

    public Figure Less(Figure region, Shapes removed) =>
        removed.IsEmpty ? region : Overlay.ToFigure(Overlay.Difference(Overlay.ToShapes(region), removed));

    /// <summary>What a region has of some rooms, and the same less the finished zones.</summary>
    public (Figure Driving, Figure Working) Within(Figure region, IEnumerable<int> someRooms)
    {
        var driving = Overlay.Intersection(
            Overlay.ToShapes(region),
            Overlay.Collect([.. someRooms.Select(room => RoomPolygons[room])])
        );
        var whole = Overlay.ToFigure(driving);
        return (whole, WorkingIn(whole));
    }

    /// <summary>Some ground less the finished zones, and less the slivers between them.</summary>
    public Figure WorkingIn(Figure driving)
    {
        var margin = Math.Max(FinishedMargin * Ground.Figure.Bounds.Size, 4 * Tolerance);
        return finished.IsEmpty ? driving : SureRooms.Of(Unfinished(driving), margin, Overlay);
    }

    /// <summary>
    /// The least and the greatest mean effort along a step. They differ if it runs along a zone's edge.
    /// </summary>
    public (double Least, double Most) EffortAlong(Edge step)
    {
        if (zones.Length == 0)
            return (1, 1);
        List<int> near = [];
        zoneTree.Near(step.From, step.To, Tolerance, near);
        var (least, most) = (0.0, 0.0);
        foreach (
            var (middle, share) in Extent.Pieces(step, [.. near.SelectMany(zone => zones[zone].Ground.Cuts(step))])
        )
        {
            List<double> efforts =
            [
                .. near.Where(zone => zones[zone].Ground.PolygonOf(middle) is not null)
                    .Select(zone => zones[zone].Effort),
            ];
            if (!near.Exists(zone => zones[zone].Ground.Surrounds(middle)))
                efforts.Add(1);
            least += share * efforts.Min();
            most += share * efforts.Max();
        }

        return (least, most);
    }

    /// <summary>A point of the plane, moved to one on which no length is longer than it truly is.</summary>
    public Vec Shortened(Vec point) => new(point.X * (shortest.X / longest.X), point.Y * (shortest.Y / longest.Y));

    private Edge Shortened(Edge step) => new(Shortened(step.From), Shortened(step.To));

    private Figure Eroded() =>
        SureRooms
            .Of(walls.Figure, Margins.SureRadius * Width, Overlay)
            .Map(point => new Vec(point.X * (longest.X / shortest.X), point.Y * (longest.Y / shortest.Y)));
}
