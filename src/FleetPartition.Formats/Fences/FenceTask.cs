using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace FleetPartition.Formats.Fences;

/// <summary>What one fence must hold and must keep out, on a <see cref="GroundPlane"/>.</summary>
internal sealed class FenceTask
{
    /// <summary>
    /// An exclusion lies this far outside its obstacle, in metres, so that rounding opens none of it.
    /// </summary>
    private const double Padding = 0.005;

    /// <param name="ground">The region.</param>
    /// <param name="paths">All that the robot drives along. The first begins at home.</param>
    /// <param name="site">The map.</param>
    /// <param name="clearance">The distance to keep from the ground and the paths.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FenceTask(
        MultiPolygon ground,
        LineString[] paths,
        Site site,
        double clearance,
        CancellationToken cancellation
    )
    {
        Ground = ground;
        Extent = site.NearExtent;
        Home = paths[0].StartPoint;
        Spare = SpareFor(clearance);
        var held = Widen(ground, paths, cancellation);
        LineString[] links = [.. Links(held)];
        var whole = Figures.Union([held, .. links.Select(link => link.Offset(Spare))]).Polygons().Single();
        Held = whole.Filled();
        Paths = new MultiLineString([.. paths, .. links]);
        cancellation.ThrowIfCancellationRequested();

        var reach = new Proximity(Held);
        Polygon[] obstacles = [.. site.ObstaclesAround(Held).Where(reach.Touches)];
        Obstacles = new MultiPolygon(obstacles);
        OtherObstacles = new MultiPolygon([
            .. site.Obstacles.Polygons().Except<Polygon>(obstacles, ReferenceEqualityComparer.Instance),
        ]);
        // Ground between the way out and the way home needs no exclusion. Another robot's ground within the region does.
        var withinRegion = new Proximity(Figures.Union(ground.Polygons().Select(Figures.Filled)));
        var excluded = Figures.Union([
            .. obstacles.Select(obstacle => obstacle.Offset(Padding)),
            .. whole.Holes.Select(hole => new Polygon(hole)).Where(withinRegion.Touches),
        ]);
        Exact = new(Held, [.. WithoutHoles(excluded, new(whole), cancellation)]);
    }

    public MultiPolygon Ground { get; }

    /// <summary>All that lies within the outer boundary.</summary>
    public Proximity Extent { get; }

    public Point Home { get; }

    /// <summary>The robot's paths, and straight links to any ground that they do not lead to.</summary>
    public MultiLineString Paths { get; }

    /// <summary>The clearance, and a little more for the way in which another program measures it.</summary>
    public double Spare { get; }

    /// <summary>The least inclusion: the ground and the paths, with the clearance.</summary>
    public Polygon Held { get; }

    /// <summary>The obstacles that reach into <see cref="Held"/>. Exclusions cover each of them whole.</summary>
    public MultiPolygon Obstacles { get; }

    /// <summary>The obstacles that the inclusion must stay off.</summary>
    public MultiPolygon OtherObstacles { get; }

    /// <summary>The fence with as many points as it takes.</summary>
    public Fence Exact { get; }

    /// <summary>A sphere's degree is up to 0.5% off the ellipsoid's, and autopilots round positions to 1 cm.</summary>
    public static double SpareFor(double clearance) => 1.005 * clearance + 0.02;

    private MultiPolygon Widen(MultiPolygon ground, LineString[] paths, CancellationToken cancellation)
    {
        var widened = CoarseOffset.Of(ground, Spare, cancellation);
        var inside = new Proximity(widened);
        List<Geometry> parts = [widened];
        foreach (var segment in paths.SelectMany(Figures.Segments))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!inside.Holds(segment, Spare - Padding))
                parts.Add(segment.Offset(Spare));
        }
        return Figures.Union(parts);
    }

    /// <summary>
    /// An autopilot holds one inclusion, so each further piece is joined to the nearest one before it.
    /// </summary>
    private IEnumerable<LineString> Links(MultiPolygon held)
    {
        Polygon[] pieces = [.. held.Polygons().OrderBy(Home.Distance)];
        for (var i = 1; i < pieces.Length; i++)
        {
            var bounds = pieces[i].EnvelopeInternal;
            var nearest = pieces.Take(i).MinBy(piece => piece.EnvelopeInternal.Distance(bounds))!;
            yield return new(IndexedFacetDistance.NearestPoints(nearest, pieces[i]));
        }
    }

    /// <summary>An exclusion round an island is cut in two through it, unless the robot has no ground there.</summary>
    private static IEnumerable<Polygon> WithoutHoles(
        MultiPolygon excluded,
        Proximity held,
        CancellationToken cancellation
    )
    {
        var waiting = new Stack<Polygon>(excluded.Polygons());
        while (waiting.TryPop(out var polygon))
        {
            cancellation.ThrowIfCancellationRequested();
            var islands = polygon.Holes.Select(hole => new Polygon(hole));
            if (
                islands.FirstOrDefault(hole => hole.EnvelopeInternal.Width > 4 * Padding && held.Touches(hole))
                is not { } island
            )
            {
                yield return polygon.Filled();
                continue;
            }

            var bounds = polygon.EnvelopeInternal;
            var middle = island.EnvelopeInternal.Centre.X;
            Envelope[] halves =
            [
                new(bounds.MinX - 1, middle + Padding, bounds.MinY - 1, bounds.MaxY + 1),
                new(middle - Padding, bounds.MaxX + 1, bounds.MinY - 1, bounds.MaxY + 1),
            ];
            foreach (
                var piece in halves.SelectMany(half => polygon.Inside(polygon.Factory.ToGeometry(half)).Polygons())
            )
                waiting.Push(piece);
        }
    }
}
