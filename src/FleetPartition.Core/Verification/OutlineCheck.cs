using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Operation.Distance;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Verification;

/// <summary>
/// Checks that an outline differs from its region only along its borders, and there by the right distance.
/// </summary>
internal sealed class OutlineCheck(CleanProblem problem)
{
    /// <summary>The part of the offset that is left where chords stand for arcs.</summary>
    private const double LeastOffset = 0.98;

    /// <summary>A point that an overlay computes may be this many tolerances off its place.</summary>
    private const double SlackInTolerances = 100;

    private readonly Overlay overlay = problem.Overlay;
    private readonly Shapes ground = problem.Overlay.ToShapes(problem.Ground);
    private readonly IndexedFacetDistance walls = new(problem.Overlay.ToShapes(problem.Ground));
    private readonly double slack = SlackInTolerances * problem.Tolerance;
    private readonly bool isGap = problem.Options.Gap > 0;

    /// <param name="outline">The outline.</param>
    /// <param name="region">The exact region.</param>
    /// <param name="borders">The edges that the region shares with others. It lies on their left.</param>
    /// <returns>What is wrong with the outline, or null.</returns>
    public string? Fault(Figure outline, Figure region, Edge[] borders)
    {
        var shapes = overlay.ToShapes(outline);
        var exact = overlay.ToShapes(region);
        if (overlay.Fault(shapes) is { } fault)
            return $"is not a valid polygon: {fault.Message}";
        if (!IsWithin(shapes, isGap ? exact : ground))
            return isGap ? "leaves its region" : "leaves the ground";
        if (!isGap && !IsWithin(exact, shapes))
            return "does not hold its region";

        var units = problem.Surface.UnitsAt(region.Bounds.Centre.Y);
        var (inner, outer) = isGap ? (outline, region) : (region, outline);
        if (!DiffersOnlyAtBorders(inner, outer, borders, units))
            return "differs from its region away from the borders";
        var rings = new Outline(outline.Rings);
        return borders.All(border => IsMoved(border, rings, units)) ? null : "is too near to its region's border";
    }

    private bool IsWithin(Shapes inner, Shapes outer) =>
        inner.Area - problem.Common(inner, outer).Area <= slack * inner.Length;

    private bool DiffersOnlyAtBorders(Figure inner, Figure outer, Edge[] borders, Vec units)
    {
        var innerRings = new Outline(inner.Rings);
        Vec[] added = [.. outer.Rings.SelectMany(ring => ring).Where(point => !innerRings.Holds(point, slack))];
        if (added.Length == 0 || borders.Length == 0)
            return added.Length == 0;
        var lines = new Outline(Array.ConvertAll(borders, edge => (Vec[])[edge.From, edge.To]));
        return added.All(point =>
        {
            var away = lines.NearestPoint(point, units.X / units.Y) - point;
            var distance = new Vec(away.X * units.X, away.Y * units.Y).Length;
            return distance <= problem.OutlineOffset / LeastOffset + slack * units.Y;
        });
    }

    /// <summary>Looks square off the middle of a border, as far as the offset, unless a wall is in the way.</summary>
    private bool IsMoved(Edge border, Outline outline, Vec units)
    {
        var along = border.To - border.From;
        var inward = new Vec(along.X * units.X, along.Y * units.Y).Unit.Left;
        var step = inward * (LeastOffset * problem.OutlineOffset * (isGap ? 1 : -1));
        var middle = Vec.Lerp(border.From, border.To, 0.5);
        var probe = middle + new Vec(step.X / units.X, step.Y / units.Y);
        var isInside = outline.Winding(probe) != 0;
        return isInside != isGap
            || outline.NearestEdge(probe).DistanceTo(probe) <= slack
            || walls.Distance(
                overlay.ToLines([
                    [middle, probe],
                ])
            ) <= slack;
    }
}
