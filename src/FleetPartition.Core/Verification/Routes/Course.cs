using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The workspace as routes are judged on it, on a plane where no length is shorter than it truly is.</summary>
internal sealed class Course
{
    /// <summary>Ground counts as in reach, and as connected, if it is so for a robot this much wider.</summary>
    public const double Wider = 1.03;

    private readonly Vec origin;
    private readonly Vec longest;
    private readonly Vec shortest;
    private readonly Overlay overlay;
    private readonly Shapes finished;
    private readonly Polygon[] rooms;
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
        overlay = new Overlay(default, cancellation);
        Ground = ExtentOf(problem.Ground.Map(ToPlane));
        Walls = Width > 0 ? ExtentOf(Ground.Figure.Map(Shortened)) : Ground;

        WorkMap.ZonePiece[] pieces = [.. problem.WholeZones()];
        zones =
        [
            .. pieces.Where(zone => zone.Effort > 0).Select(zone => (ExtentOf(zone.Ground.Map(ToPlane)), zone.Effort)),
        ];
        zoneTree = new BoxTree(Array.ConvertAll(zones, zone => zone.Ground.Figure.Bounds));
        finished = overlay.Union([
            .. pieces.Where(zone => zone.Effort == 0).Select(zone => overlay.ToShapes(zone.Ground.Map(ToPlane))),
        ]);
        Finished = ExtentOf(overlay.ToFigure(finished));
        Rooms = Width > 0 ? ExtentOf(Eroded()) : Ground;
        rooms = Width > 0 ? Array.ConvertAll(Rooms.Figure.Polygons, overlay.ToPolygon) : [];
    }

    public double Tolerance { get; }

    public double Width { get; }

    public Extent Ground { get; }

    /// <summary>The ground, in the coordinates of <see cref="Shortened"/>.</summary>
    public Extent Walls { get; }

    public Extent Finished { get; }

    /// <summary>Where the centre of a slightly wider robot fits.</summary>
    public Extent Rooms { get; }

    public Vec ToPlane(Vec chart) => new((chart.X - origin.X) * longest.X, (chart.Y - origin.Y) * longest.Y);

    /// <summary>A point of the plane, moved to one on which no length is longer than it truly is.</summary>
    public Vec Shortened(Vec point) => new(point.X * (shortest.X / longest.X), point.Y * (shortest.Y / longest.Y));

    public Extent ExtentOf(Figure figure) => new(figure, Tolerance);

    /// <summary>What a region has of some rooms, and the same less the finished zones.</summary>
    public (Figure Driving, Figure Working) Within(Figure region, IEnumerable<int> someRooms)
    {
        var driving = overlay.Intersection(
            overlay.ToShapes(region),
            overlay.Collect([.. someRooms.Select(room => rooms[room])])
        );
        var working = Overlay
            .PolygonsOf(overlay.Difference(driving, finished))
            .Where(polygon => polygon.Area > Tolerance * polygon.Length);
        return (overlay.ToFigure(driving), overlay.ToFigure(overlay.Collect([.. working])));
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

    private Figure Eroded()
    {
        var arcs = new BufferParameters { SimplifyFactor = 0.001 };
        var eroded = overlay.Erode(overlay.ToShapes(Walls.Figure), Wider * Width / 2, arcs);
        return overlay
            .ToFigure(overlay.Collect(eroded))
            .Map(point => new Vec(point.X * (longest.X / shortest.X), point.Y * (longest.Y / shortest.Y)));
    }
}
