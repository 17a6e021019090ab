using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.Polygonize;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>What a ring goes round, which decides how it is repaired.</summary>
internal enum RingKind
{
    Ground,
    Obstacle,

    /// <summary>A zone or a previous region: all that it goes round is inside it.</summary>
    Ragged,
}

/// <summary>Finds what is meant by a ring that crosses itself, as a driven or walked boundary does.</summary>
/// <param name="chart">The way back to the caller's coordinates.</param>
/// <param name="overlay">The overlay.</param>
/// <param name="workspaceArea">About the area of the whole workspace, in the chart's units.</param>
/// <param name="notices">Where repairs are noted.</param>
internal sealed class RingRepairer(Chart chart, Overlay overlay, double workspaceArea, List<Notice> notices)
{
    /// <summary>
    /// Loops under this part of the workspace are recording errors. With larger ones, the ground meant is not known.
    /// </summary>
    private const double LargestLoops = 1e-3;

    /// <summary>Two laps of a boundary lie within this part of the square root of its area.</summary>
    private const double LapSpread = 0.01;

    /// <summary>A computed crossing lies within this part of an edge's length from the edge.</summary>
    private const double OnEdge = 1e-7;

    private const int BorderSamples = 64;

    /// <summary>
    /// A lobe of a figure of eight is judged on its area, so only the largest few need a closer look.
    /// </summary>
    private const int MostOverrunFaces = 64;

    public Shapes Repair(Vec[] ring, string field, RingKind kind)
    {
        var faces = FacesOf(ring);
        var circled = Array.FindAll(faces, face => face.Winding != 0);
        var direction = circled.Sum(face => Math.Sign(face.Winding) * face.Area) < 0 ? -1 : 1;
        var irregular = Array.FindAll(circled, face => face.Winding != direction);
        if (kind == RingKind.Ragged || irregular.Length == 0)
            return Union(circled);

        var inside = Union(circled.Where(face => face.Winding * direction > 0));
        var whole = Math.Max(workspaceArea, circled.Sum(face => face.Area));
        var closing = new LineSegment(overlay.ToCoordinate(ring[^1]), overlay.ToCoordinate(ring[0]));
        var spread = LapSpread * Math.Sqrt(inside.Area);
        var loops = Array.FindAll(irregular, face => face.Winding * direction < 0);
        var lobes = loops.Sum(face => face.Area) < LargestLoops * whole ? loops : Lobes(loops, inside, closing, spread);
        var part = lobes.Sum(face => face.Area) / whole;
        var place = CrossingOf((lobes.Length > 0 ? lobes : irregular).MaxBy(face => face.Area)!, circled);
        if (part >= LargestLoops)
            throw Refusal(
                "OUTLINE_CROSSES_ITSELF",
                field,
                $"The outline {field} crosses itself at {Place(place)}, "
                    + $"in lobes that hold {100 * part:G2}% of the workspace, so the ground meant cannot be known.",
                place: place
            );

        Note(field, place, kind, loops.Length > 0 ? loops.Sum(face => face.Area) / whole : null);
        var small = faces.Where(face => face.Winding == 0 && face.Area < LargestLoops * whole);
        if (kind == RingKind.Obstacle)
            return Union(circled.Concat(small));

        // Nobody drove the edge that closes the ring, so a sliver beside it is no obstacle.
        var slivers = small.Where(face => 2 * face.Area < spread * face.Polygon.Length && Borders(face, closing));
        return WithoutCrumbs(overlay.Union([inside, .. slivers.Select(face => face.Polygon)]), LargestLoops * whole);
    }

    /// <summary>
    /// The loops that no overrun explains. One that passes a bay leaves a face between its closing edge and the first
    /// lap, where a true lobe meets the rest at a point.
    /// </summary>
    private static Face[] Lobes(Face[] loops, Shapes inside, LineSegment closing, double spread)
    {
        var ground = new IndexedFacetDistance(inside);
        var overruns = loops
            .Where(face => Borders(face, closing))
            .OrderByDescending(face => face.Area)
            .Take(MostOverrunFaces)
            .Where(FollowsGround);
        return [.. loops.Except(overruns)];

        bool FollowsGround(Face face)
        {
            var border = new LengthIndexedLine(face.Polygon.Shell);
            return Enumerable
                .Range(0, BorderSamples)
                .Select(step => border.ExtractPoint(step * border.EndIndex / BorderSamples))
                .Where(point => !IsOn(closing, point))
                .All(point => ground.Distance(inside.Factory.CreatePoint(point)) <= spread);
        }
    }

    private static bool IsOn(LineSegment edge, Coordinate point) => edge.Distance(point) <= OnEdge * edge.Length;

    private static bool Borders(Face face, LineSegment edge)
    {
        var corners = face.Polygon.Shell.Coordinates;
        return corners.Zip(corners.Skip(1)).Any(side => IsOn(edge, side.First) && IsOn(edge, side.Second));
    }

    private Face[] FacesOf(Vec[] ring)
    {
        var polygonizer = new Polygonizer { IsCheckingRingsValid = false };
        polygonizer.Add(overlay.SplitAtCrossings(overlay.ToRing(ring)));
        var outline = new Outline([ring]);
        return
        [
            .. polygonizer
                .GetPolygons()
                .Cast<Polygon>()
                .Select(face => new Face(face, outline.Winding(overlay.ToVec(face.InteriorPoint.Coordinate)))),
        ];
    }

    private Shapes Union(IEnumerable<Face> faces) => overlay.Union([.. faces.Select(face => face.Polygon)]);

    private Shapes WithoutCrumbs(Shapes shapes, double crumbArea)
    {
        var parts = Overlay.PolygonsOf(shapes);
        var largest = parts.MaxBy(part => part.Area);
        return overlay.Collect(Array.FindAll(parts, part => ReferenceEquals(part, largest) || part.Area >= crumbArea));
    }

    private Position CrossingOf(Face loop, Face[] faces)
    {
        var others = faces.Where(face => face != loop).SelectMany(face => face.Polygon.Coordinates).ToHashSet();
        var corner = loop.Polygon.Coordinates.FirstOrDefault(others.Contains, loop.Polygon.Coordinate);
        return chart.ToPosition(overlay.ToVec(corner));
    }

    private void Note(string field, Position place, RingKind kind, double? loopPart)
    {
        var outcome = kind == RingKind.Obstacle ? "kept as part of the obstacle" : "trimmed";
        notices.Add(
            loopPart is { } part
                ? Notice(
                    "LOOPS_TRIMMED",
                    $"The outline {field} crosses itself at {Place(place)}. "
                        + $"Loops holding {100 * part:G2}% of the workspace were {outcome}.",
                    place: place
                )
                : Notice(
                    "LAPS_MERGED",
                    $"The outline {field} goes round some ground more than once, as at {Place(place)}. "
                        + $"That ground was taken to be inside it.",
                    place: place
                )
        );
    }

    private sealed class Face(Polygon polygon, int winding)
    {
        public Polygon Polygon => polygon;

        public int Winding => winding;

        public double Area { get; } = polygon.Area;
    }
}
