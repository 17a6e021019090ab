using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>The effort zones, made disjoint, and the work that they put in any piece of ground.</summary>
internal sealed class WorkMap
{
    private const int ManyPolygons = 100;

    private readonly Surface surface;
    private readonly Overlay overlay;
    private readonly List<ZoneShapes> disjointZones = [];

    public WorkMap(IReadOnlyList<Zone> zones, ShapeReader reader, Surface surface, Overlay overlay)
    {
        this.surface = surface;
        this.overlay = overlay;
        if (zones.Count > 0)
            AddUncovered(JoinRuns(zones, reader));
    }

    private WorkMap(WorkMap other, IEnumerable<ZoneShapes> zones)
    {
        surface = other.surface;
        overlay = other.overlay;
        disjointZones = [.. zones.Where(zone => !zone.Shapes.IsEmpty)];
    }

    public bool HasFinished => disjointZones.Exists(zone => zone.Effort == 0);

    public WorkMap WithoutZones() => new(this, []);

    /// <summary>The same zones, with other ground in place of all that is finished.</summary>
    public WorkMap WithOnlyFinished(Shapes finished) =>
        new WorkMap(this, disjointZones.Where(zone => zone.Effort > 0)).WithFinished(finished);

    /// <summary>The zones on a map, not cut off at the walls, where cutting would leave slivers of rounding.</summary>
    public IReadOnlyList<ZonePiece> Around(Box bounds)
    {
        Vec[][] around = [bounds.Grown(bounds.Size / 100).Corners];
        return Within(new Figure([around]));
    }

    /// <summary>The same zones, under one more of effort 0.</summary>
    public WorkMap WithFinished(Shapes finished) =>
        new(
            this,
            [
                .. disjointZones.Select(zone => zone with { Shapes = overlay.Difference(zone.Shapes, finished) }),
                new ZoneShapes(finished, 0),
            ]
        );

    /// <summary>The zones' ground within a figure. No two overlap, and none has the effort 1.</summary>
    public IReadOnlyList<ZonePiece> Within(Figure figure) =>
        disjointZones.Count == 0 ? [] : Within(overlay.ToShapes(figure));

    public double Of(Shapes shapes) => Of(overlay.ToFigure(shapes), Within(shapes));

    public double Of(Figure figure) => Of(figure, Within(figure));

    public double Of(Figure figure, IReadOnlyList<ZonePiece> zones) =>
        Math.Max(0, surface.Area(figure) + zones.Sum(zone => (zone.Effort - 1) * surface.Area(zone.Ground)));

    private ZonePiece[] Within(Shapes shapes)
    {
        var prepared = PreparedGeometryFactory.Prepare(shapes);
        return
        [
            .. disjointZones
                .Select(zone => new ZonePiece(Common(prepared, zone.Shapes), zone.Effort))
                .Where(piece => !piece.Ground.IsEmpty),
        ];
    }

    /// <summary>
    /// Zones that cross leave thousands of polygons. Only those that meet the outline need an overlay.
    /// </summary>
    private Figure Common(IPreparedGeometry shapes, Shapes zone)
    {
        if (zone.NumGeometries < ManyPolygons)
            return overlay.ToFigure(overlay.Intersection(shapes.Geometry, zone));
        var isInside = Overlay.PolygonsOf(zone).Where(shapes.Intersects).ToLookup(shapes.ContainsProperly);
        var cut = overlay.Intersection(shapes.Geometry, overlay.Collect([.. isInside[false]]));
        return overlay.ToFigure(overlay.Collect([.. isInside[true], .. Overlay.PolygonsOf(cut)]));
    }

    /// <summary>
    /// A recorded track is many zones of one effort in a row, and one union is far cheaper than a difference each.
    /// </summary>
    private List<ZoneShapes> JoinRuns(IReadOnlyList<Zone> zones, ShapeReader reader)
    {
        List<ZoneShapes> runs = [];
        List<Shapes> run = [];
        for (var i = 0; i < zones.Count; i++)
        {
            run.Add(reader.ReadRagged(zones[i].Shapes, $"workspace.zones[{i}].polygons"));
            if (i + 1 < zones.Count && zones[i + 1].Effort == zones[i].Effort)
                continue;
            runs.Add(new ZoneShapes(overlay.Union(run), zones[i].Effort));
            run.Clear();
        }

        return runs;
    }

    private void AddUncovered(List<ZoneShapes> runs)
    {
        var index = new STRtree<int>();
        for (var i = 0; i < runs.Count; i++)
            index.Insert(runs[i].Shapes.EnvelopeInternal, i);
        for (var i = 0; i < runs.Count; i++)
        {
            if (runs[i].Effort == 1 || runs[i].Shapes.IsEmpty)
                continue;
            var shapes = runs[i].Shapes;
            foreach (var later in index.Query(shapes.EnvelopeInternal).Where(other => other > i).Order())
                shapes = overlay.Difference(shapes, runs[later].Shapes);
            if (!shapes.IsEmpty)
                disjointZones.Add(runs[i] with { Shapes = shapes });
        }
    }

    /// <summary>Ground of one effort.</summary>
    internal sealed record ZonePiece(Figure Ground, double Effort);

    private sealed record ZoneShapes(Shapes Shapes, double Effort);
}
