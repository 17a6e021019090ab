using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>The cost of moving work away from its owner in the plan in force, as forces for the Newton step.</summary>
/// <remarks>The cost has a kink at each previous border, so a border that need not move stays there.</remarks>
internal sealed class MovedWorkPenalty(BorderMesh borders)
{
    /// <summary>
    /// The kink is smoothed over this part of the length scale, so that Newton's method can converge in it.
    /// </summary>
    private const double SmoothingWidth = 0.004;

    /// <summary>
    /// Beyond this part of the length scale from a previous border, the stiffness fades faster than the force, so that
    /// long moves take few steps.
    /// </summary>
    private const double StiffnessRange = 0.05;

    /// <summary>A vertex within so many smoothing widths of a previous one is snapped to it.</summary>
    private const double SnapDistance = 4;

    /// <summary>The force is sampled at least this often, in length scales.</summary>
    private const double SampleSpacing = 0.2;

    // Only the previous regions and the prices are read, and new shares change neither.
    private readonly Subproblem subproblem = borders.Subproblem;
    private readonly Mesh mesh = borders.Mesh;

    /// <summary>Sets an edge's force towards the previous borders, and the stiffness that goes with it.</summary>
    public void AddForces(ref BorderEdge border)
    {
        var samples = Math.Clamp((int)(border.Length / (SampleSpacing * border.LengthScale)), 2, 8);
        var weight = subproblem.Cost.MovingPrice * (border.SweptAtFrom + border.SweptAtTo) / samples / 2;
        for (var i = 0; i < samples; i++)
        {
            var along = (i + 0.5) / samples;
            var point = Vec.Lerp(mesh.Point(border.From), mesh.Point(border.To), along);
            var (left, leftStiffness) = SmoothedInside(border.Left, point, border.LengthScale);
            var (right, rightStiffness) = SmoothedInside(border.Right, point, border.LengthScale);
            border.PenaltyForceAtFrom += weight * (left - right) * (1 - along);
            border.PenaltyForceAtTo += weight * (left - right) * along;
            border.PenaltyStiffness += weight * (leftStiffness + rightStiffness);
        }
    }

    /// <summary>The price of a triangle's going from one region to another, for each unit of its load.</summary>
    public double Price(int triangle, int giver, int taker) =>
        !subproblem.IsReplan
            ? 0
            : subproblem.Cost.OfMoved(
                OneIfHeldBefore(giver, mesh.Centroid(triangle)) - OneIfHeldBefore(taker, mesh.Centroid(triangle))
            );

    /// <summary>True if a vertex has come to rest at a vertex of a previous border.</summary>
    public bool IsAtPreviousVertex(int vertex, double scale) =>
        subproblem.IsReplan && SnapTarget(vertex, scale) is { Constraint: SnapConstraint.AtPoint };

    /// <summary>
    /// Puts the vertices that rest near previous borders exactly on them, so that those borders hand nothing over.
    /// </summary>
    public void SnapToPreviousBorders(BorderMeasurements measurements)
    {
        foreach (var vertex in measurements.Vertices)
        {
            ref var state = ref borders[vertex];
            if (
                state.Kind == VertexKind.Fixed
                || SnapTarget(vertex, measurements.LengthScaleAt(vertex)) is not var (place, constraint, direction)
            )
                continue;
            if (state.Kind == VertexKind.Interior)
            {
                state.Snap = borders.TryMove(vertex, place, 0) ? constraint : SnapConstraint.None;
                state.SnapDirection = direction;
            }
            else if (
                constraint == SnapConstraint.AtPoint
                && place.DistanceToSegment(state.SlidesOn.From, state.SlidesOn.To) <= subproblem.SamePoint
            )
            {
                SnapSlider(vertex, place);
            }
        }

        borders.DebugValidate();
    }

    /// <summary>Lets the snapped vertices move again.</summary>
    /// <returns>False if there were none.</returns>
    public bool Release(BorderMeasurements measurements)
    {
        var released = false;
        foreach (var vertex in measurements.Vertices)
        {
            released |= borders[vertex].Snap != SnapConstraint.None;
            borders[vertex].Snap = SnapConstraint.None;
        }

        return released;
    }

    private void SnapSlider(int slider, Vec place)
    {
        foreach (
            var corner in (ReadOnlySpan<int>)[mesh.Target(mesh.Leaving(slider)), mesh.Origin(borders.WallInto(slider))]
        )
            if (mesh.Point(corner) == place && !borders[corner].IsAnchor && borders.TryCollapse(slider, corner, 0))
                return;
        if (borders.TryMove(slider, BorderMesh.ProjectOntoWall(borders[slider].SlidesOn, place), 0))
            borders[slider].Snap = SnapConstraint.AtPoint;
    }

    /// <summary>
    /// The previous vertex that a vertex rests at, or else the point and the direction of the previous border that it
    /// rests on.
    /// </summary>
    private (Vec Place, SnapConstraint Constraint, Vec Direction)? SnapTarget(int vertex, double scale)
    {
        var point = mesh.Point(vertex);
        (Vec, SnapConstraint, Vec)? atVertex = null;
        (Vec, SnapConstraint, Vec)? onEdge = null;
        var vertexGap = SnapDistance * SmoothingWidth * scale;
        var edgeGap = vertexGap / 2;
        var last = Mesh.None;
        foreach (var spoke in mesh.Spokes(vertex))
        {
            if (mesh.LeftLabel(spoke) == last)
                continue;
            last = mesh.LeftLabel(spoke);
            foreach (var (from, to) in subproblem.Claims[last].Previous?.Borders ?? [])
            {
                var along = point.NearestAlong(from, to);
                var foot = Vec.Lerp(from, to, along);
                var end = along < 0.5 ? from : to;
                if (point.DistanceTo(end) < vertexGap)
                {
                    atVertex = (end, SnapConstraint.AtPoint, default);
                    vertexGap = point.DistanceTo(end);
                }
                if (point.DistanceTo(foot) < edgeGap)
                {
                    onEdge = (foot, SnapConstraint.OnLine, (to - from).Unit);
                    edgeGap = point.DistanceTo(foot);
                }
            }
        }

        return atVertex ?? onEdge;
    }

    private int OneIfHeldBefore(int region, Vec point) =>
        subproblem.Claims[region].Previous?.Contains(point) is true ? 1 : 0;

    /// <summary>
    /// From -1 outside a robot's previous region to +1 inside it, and the stiffness of that at the point.
    /// </summary>
    private (double Inside, double Stiffness) SmoothedInside(int region, Vec point, double scale)
    {
        var distance = subproblem.Claims[region].Previous?.SignedDistance(point) ?? double.NegativeInfinity;
        if (double.IsInfinity(distance))
            return (Math.Sign(distance), 0);
        var smoothedDistance = Math.Max(Math.Abs(distance), SmoothingWidth * scale);
        return (
            distance / smoothedDistance,
            1 / (smoothedDistance + smoothedDistance * smoothedDistance / (StiffnessRange * scale))
        );
    }
}
