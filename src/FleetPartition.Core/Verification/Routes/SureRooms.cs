using Clipper2Lib;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Scheduling;
using NetTopologySuite.Operation.Buffer;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The verifier's own erosion. A disc of the radius fits at every point of the result.</summary>
/// <remarks>
/// Each ring is moved inwards edge by edge. At a corner that points into the ground, the moved edges are joined round the
/// outside of the arc, and at any other they are joined through the corner. These loops wind once round a point of the
/// ground just if no wall is within the radius, so Clipper2 only has to find where they wind.
/// </remarks>
internal static class SureRooms
{
    /// <summary>The largest angle of a step round an arc. Its corners then lie 0.5% outside the arc.</summary>
    private const double ArcStep = Math.PI / 16;

    /// <summary>In radii. A dent in a wall with no wider a mouth is filled in, which can only make rooms smaller.</summary>
    private const double WidestDent = 0.2;

    /// <summary>The figure spans about 2 to this power of the grid's cells.</summary>
    private const int GridBits = 42;

    /// <summary>Clipper2 visits each edge on a level line at each vertex. On a long comb NetTopologySuite is quicker.</summary>
    private const double MostEdgesOnLevel = 200;

    /// <summary>With more vertices, the union may take long.</summary>
    private const int MostVerticesInPlace = 10_000;

    public static Figure Of(Figure ground, double radius, Overlay overlay)
    {
        var bounds = ground.Bounds;
        if (ground.IsEmpty || 2 * radius >= Math.Min(bounds.MaxX - bounds.MinX, bounds.MaxY - bounds.MinY))
            return new Figure([]);
        var onLevel =
            Edge.OfRings(ground.Rings).Sum(edge => Math.Abs(edge.To.Y - edge.From.Y)) / (bounds.MaxY - bounds.MinY);
        return onLevel > Math.Max(MostEdgesOnLevel, ground.Rings.Length)
            ? Buffered(ground, radius, overlay)
            : Fallbacks.Erosion(
                onGrid: () => WhereLoopsWind(ground, radius, overlay.Cancellation),
                isValid: rooms => overlay.Fault(overlay.ToShapes(rooms)) is null,
                buffered: () => Buffered(ground, radius, overlay)
            );
    }

    /// <summary>The library's chords lie inside the arcs, so the radius is larger by what they can cut off.</summary>
    private static Figure Buffered(Figure ground, double radius, Overlay overlay)
    {
        var arcs = new BufferParameters { QuadrantSegments = 16, SimplifyFactor = 0.001 };
        return overlay.ToFigure(BufferOp.Buffer(overlay.ToShapes(ground), -1.004 * radius, arcs));
    }

    private static Figure WhereLoopsWind(Figure ground, double radius, CancellationToken cancellation)
    {
        var origin = ground.Bounds.Centre;
        var scale = Math.ScaleB(1, GridBits - Math.ILogB(ground.Bounds.Size));
        Point64 ToGrid(Vec point) => new((point.X - origin.X) * scale, (point.Y - origin.Y) * scale);
        Vec FromGrid(Point64 point) => new Vec(point.X, point.Y) / scale + origin;

        Paths64 loops =
        [
            .. ground.Rings.Select(ring => new Path64(Loop(WithoutDents(ring, radius), radius).Select(ToGrid))),
        ];
        Paths64 Union() => Clipper.Union(loops, FillRule.Positive);
        var rings = ground.VertexCount > MostVerticesInPlace ? Unstoppable.Run(Union, cancellation) : Union();
        var graph = new EdgeGraph([rings.ConvertAll(ring => ring.Select(FromGrid).ToArray())], cancellation);
        return Assembler.Assemble(graph, cancellation)[0];
    }

    private static List<Vec> WithoutDents(Vec[] ring, double radius)
    {
        List<Vec> kept = [];
        foreach (var point in ring)
        {
            while (
                kept.Count > 1
                && kept[^2].DistanceTo(point) <= WidestDent * radius
                && Predicates.Orient(kept[^2], kept[^1], point) > 0
            )
                kept.RemoveAt(kept.Count - 1);
            kept.Add(point);
        }

        return kept.Count > 2 ? kept : [];
    }

    private static IEnumerable<Vec> Loop(List<Vec> ring, double radius)
    {
        for (var i = 0; i < ring.Count; i++)
        {
            var corner = ring[i];
            var arriving = (corner - ring[(i + ring.Count - 1) % ring.Count]).Unit;
            var leaving = (ring[(i + 1) % ring.Count] - corner).Unit;
            var leftTurn = Math.Atan2(arriving.Cross(leaving), arriving.Dot(leaving));
            if (leftTurn > 0)
            {
                yield return corner + arriving.Left * radius;
                yield return corner;
                yield return corner + leaving.Left * radius;
                continue;
            }

            var steps = Math.Max(1, Math.Ceiling(-leftTurn / ArcStep - 1e-6));
            var angle = leftTurn / steps;
            for (var step = 0; step < steps; step++)
            {
                var (sin, cos) = Math.SinCos((step + 0.5) * angle);
                yield return corner + (arriving.Left * cos - arriving * sin) * (radius / Math.Cos(angle / 2));
            }
        }
    }
}
