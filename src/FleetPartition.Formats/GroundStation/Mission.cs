using FleetPartition.Formats.Features;
using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Turns a ground station's surveys, fences and waypoints into a workspace.</summary>
internal sealed class Mission(MapContents map, CancellationToken cancellation)
{
    /// <summary>The polygon is then within 0.06% of the radius, and its area within 0.08%.</summary>
    private const int CircleSides = 96;

    private const double LargestRadius = 500_000;

    /// <summary>Any two edges may cross. Autopilots hold a few hundred fence corners, far below this.</summary>
    private const int MostEdgePairs = 1_000_000;

    private readonly List<Shape> inclusions = [];

    public List<Shape> Surveys { get; } = [];

    public List<Position> Waypoints { get; } = [];

    /// <summary>A corridor scan is a survey along a line. The caller's width comes before its own.</summary>
    public void AddCorridor(IReadOnlyList<Position> line, double? width)
    {
        map.Frame = Frame.Wgs84;
        width = Corridors.AskedWidth(map) ?? width;
        if (width is not > 0 || line.All(point => point == line[0]))
            throw map.File.Malformed("a corridor needs a width above 0, and a line of two points or more.");
        Surveys.AddRange(
            Corridors.AreasOf(map, Frame.Wgs84, [new() { Line = line, Width = width.Value }], cancellation)
        );
    }

    public void AddFence(IReadOnlyList<Position> ring, bool inclusion) =>
        (inclusion ? inclusions : map.Obstacles).Add(Rings.ToShape([ring]));

    /// <summary>The polygon errs on the safe side: inside an inclusion circle, and round an exclusion circle.</summary>
    public void AddCircle(Position centre, double radius, bool inclusion)
    {
        if (radius is not (> 0 and <= LargestRadius) || Math.Abs(centre.Y) >= 90)
            throw map.File.Malformed(
                $"a fence circle has a radius of {radius:G6} m at latitude {centre.Y:G6}. "
                    + $"The radius must be above 0 and at most {LargestRadius:N0} m, and the latitude within 90."
            );
        map.CountVertices(CircleSides);
        var local = new TransverseMercator(centre, Ellipsoid.Wgs84);
        var reach = inclusion ? radius : radius / Math.Cos(Math.PI / CircleSides);
        var corners = Enumerable.Range(0, CircleSides).Select(i => double.SinCosPi(2.0 * i / CircleSides));
        AddFence(
            [.. corners.Select(angle => local.ToDegrees(new(reach * angle.CosPi, reach * angle.SinPi)))],
            inclusion
        );
    }

    /// <summary>MAV_CMD_NAV_WAYPOINT or its spline form.</summary>
    public static bool IsWaypoint(double? command) => command is 16 or 82;

    public void AddWaypoint(Position position)
    {
        // A position of 0, 0 means "here".
        if (position == default)
            return;
        map.CountVertices(1);
        Waypoints.Add(position);
    }

    public void Finish()
    {
        map.Frame = Frame.Wgs84;
        if (map.Request.CorridorWidth is not null && Surveys.Count == 0 && Waypoints.Count > 1)
        {
            AddCorridor(Waypoints, width: null);
            map.Note(
                "LINES_READ_AS_CORRIDORS",
                $"The {Waypoints.Count} waypoints were taken as the line of a corridor."
            );
        }

        if (map.Request.Purpose == Purpose.Obstacles && map.Obstacles.Count > 0)
        {
            map.Areas.AddRange([.. Surveys, .. inclusions]);
        }
        else if (Surveys.Count == 0 && inclusions.Count == 0)
        {
            if (Waypoints.Count < 3)
                throw map.File.Refuse(
                    "NO_WORKSPACE",
                    "it has no survey polygon, no inclusion fence, and fewer than three waypoints to outline an area."
                );
            map.Areas.Add(Features.Waypoints.Outline(map, Waypoints));
        }
        else if (inclusions.Count == 0 || (Surveys.Count == 0 && inclusions.Count == 1))
        {
            map.Areas.AddRange([.. Surveys, .. inclusions]);
        }
        else
        {
            map.Areas.AddRange(WithinFences());
        }
    }

    private IEnumerable<Shape> WithinFences()
    {
        var fenceEdges = inclusions.Sum(fence => (long)fence.Shell.Count);
        if (
            fenceEdges * (Surveys.Sum(survey => survey.Shell.Count) + (inclusions.Count > 1 ? fenceEdges : 0))
            > MostEdgePairs
        )
            throw map.File.TooLarge("pairs of survey and inclusion fence edges", MostEdgePairs);
        var fences = inclusions.ConvertAll(Valid);
        var allowed = fences.Aggregate(Common);
        if (fences.Count > 1)
        {
            map.Note(
                "INCLUSION_FENCES_COMBINED",
                allowed.IsEmpty
                    ? "The inclusion fences have no ground in common, so the ground inside any of them was taken."
                    : "There are several inclusion fences, so only the ground inside all of them was taken."
            );
        }
        allowed = allowed.IsEmpty ? OverlayNGRobust.Union(fences) : allowed;
        if (Surveys.Count == 0)
            return Shapes(allowed);

        var surveys = Surveys.ConvertAll(Valid);
        if (surveys.TrueForAll(allowed.Covers))
            return Surveys;
        map.Note(
            "SURVEY_CUT_TO_FENCE",
            "The survey reaches outside the inclusion fence, so only the part inside was taken."
        );
        return surveys.SelectMany(survey => Shapes(Common(survey, allowed)));
    }

    private Geometry Valid(Shape shape)
    {
        var near = inclusions[0].Shell is [var first, ..] ? first.X : 0;
        var polygon = shape
            .Map(point => point with { X = point.X - 360 * Math.Round((point.X - near) / 360) })
            .ToPolygon();
        return polygon is { IsValid: true, IsEmpty: false } && shape.Shell.All(FrameRules.CouldBeDegrees)
            ? polygon
            : throw map.File.Malformed(
                "a survey or an inclusion fence crosses itself, has no area, or is not in degrees."
            );
    }

    private static Geometry Common(Geometry one, Geometry other) =>
        new MultiPolygon([
            .. PolygonExtracter
                .GetPolygons(OverlayNGRobust.Overlay(one, other, SpatialFunction.Intersection))
                .Cast<Polygon>()
                .Where(part => !part.IsEmpty),
        ]);

    private static IEnumerable<Shape> Shapes(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Select(Rings.ToShape);
}
