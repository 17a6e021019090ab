using FleetPartition.Core.Cleaning;
using FleetPartition.Formats.Reading;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Writing;

/// <summary>A plan's map before any safety margin, in the coordinates of a writer's choice.</summary>
internal sealed class Site
{
    private readonly STRtree<Polygon> index = new();

    public Site(Plan plan, Func<Position, Position> move)
    {
        var workspace = plan.Problem.Workspace;
        var areas = Figures.Union([.. workspace.Areas, .. CorridorAreas.Of(workspace, plan.Cancellation)], move);
        Extent = Figures.Union(areas.Polygons().Select(Figures.Filled));
        plan.Cancellation.ThrowIfCancellationRequested();

        // A hole that sticks out of its area is an obstacle too.
        var drawnHoles = workspace.Areas.SelectMany(area => area.Holes).Select(hole => new Shape { Shell = hole });
        var holes = Figures.Union([Extent, Figures.Union(drawnHoles, move)]).Without(areas);
        plan.Cancellation.ThrowIfCancellationRequested();

        // Hairline gaps between parcels were closed before dividing, and so lie in a region.
        var regions = plan.Partition.Regions.SelectMany(region => region.Shapes);
        var divided = PreparedGeometryFactory.Prepare(
            new MultiPolygon([.. regions.Select(shape => shape.Map(move).ToPolygon())])
        );
        Obstacles = Figures.Union([
            .. holes.Polygons().Where(hole => !divided.Intersects(hole.InteriorPoint)),
            Figures.Union(workspace.Obstacles, move),
        ]);
        foreach (var obstacle in Obstacles.Polygons())
            index.Insert(obstacle.EnvelopeInternal, obstacle);
    }

    /// <summary>All that lies within the outer boundary.</summary>
    public MultiPolygon Extent { get; }

    /// <summary>The obstacles and the holes, inside the outer boundary or not.</summary>
    public MultiPolygon Obstacles { get; }

    public Proximity NearExtent => field ??= new(Extent);

    public Proximity NearObstacles => field ??= new(Obstacles);

    /// <summary>The obstacles whose bounds meet those of a figure.</summary>
    public IList<Polygon> ObstaclesAround(Geometry figure) => index.Query(figure.EnvelopeInternal);
}
