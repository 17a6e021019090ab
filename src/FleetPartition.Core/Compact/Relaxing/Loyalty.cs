using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>The cost of moving work away from its owner in the plan in force, as forces for the Newton step.</summary>
/// <remarks>The cost has a kink at each previous border, so a border that need not move stays there.</remarks>
internal sealed class Loyalty(BorderMesh borders)
{
/// <summary>The kink is smoothed over this part of the length scale, so that Newton's method can converge in it.</summary>
private const double Rounding = 0.004;

/// <summary>Beyond this part of the length scale from a previous border, the stiffness fades faster than the force, so that long moves take few steps.</summary>
private const double HoldRange = 0.05;

/// <summary>A vertex within so many smoothing widths of a previous one is snapped to it.</summary>
private const double StuckWithin = 4;

/// <summary>The force is sampled at least this often, in length scales.</summary>
private const double SampleSpacing = 0.2;

// Only the previous regions and the prices are read, and new shares change neither.
private readonly Patch patch = borders.Patch;
private readonly Mesh mesh = borders.Mesh;

/// <summary>Sets an edge's force towards the previous borders, and the stiffness that goes with it.</summary>
    public void Pull(ref Stretch stretch)
    {
        var samples = Math.Clamp((int)(stretch.Length / (SampleSpacing * stretch.Scale)), 2, 8);
var weight = patch.Cost.MovingPrice * (stretch.SweptAtFrom + stretch.SweptAtTo) / samples / 2;
        for (var i = 0; i < samples; i++)
        {
            var along = (i + 0.5) / samples;
            var point = Vec.Lerp(mesh.Point(stretch.From), mesh.Point(stretch.To), along);
            var (left, leftHold) = Attachment(stretch.Left, point, stretch.Scale);
            var (right, rightHold) = Attachment(stretch.Right, point, stretch.Scale);
            stretch.PullAtFrom += weight * (left - right) * (1 - along);
            stretch.PullAtTo += weight * (left - right) * along;
            stretch.Hold += weight * (leftHold + rightHold);
        }
    }

    /// <summary>The price of a triangle's going from one region to another, for each unit of its load.</summary>
    public double Price(int triangle, int giver, int taker) =>
!patch.IsReplan ? 0 : patch.Cost.OfMoved(Holds(giver, mesh.Centroid(triangle)) - Holds(taker, mesh.Centroid(triangle)));

/// <summary>True if a vertex has come to rest at a vertex of a previous border.</summary>
public bool IsAtOldVertex(int vertex, double scale) => patch.IsReplan && OldPlace(vertex, scale) is { Constraint: SnapConstraint.AtPoint };

/// <summary>Puts the vertices that rest near previous borders exactly on them, so that those borders hand nothing over.</summary>
public void Settle(Survey survey)
{
foreach (var vertex in survey.Vertices)
{
ref var node = ref borders[vertex];
if (node.Role == Role.Fixed || OldPlace(vertex, survey.ScaleAt(vertex)) is not var (place, constraint, direction))
continue;
if (node.Role == Role.Loose)
{
node.Snap = borders.TryMove(vertex, place, 0) ? constraint : SnapConstraint.None;
node.SnapDirection = direction;
}
else if (constraint == SnapConstraint.AtPoint && place.DistanceToSegment(node.Rail.From, node.Rail.To) <= patch.SamePoint)
{
SettleSlider(vertex, place);
}
}

borders.DebugValidate();
}

/// <summary>Lets the snapped vertices move again.</summary>
/// <returns>False if there were none.</returns>
public bool Release(Survey survey)
{
var released = false;
foreach (var vertex in survey.Vertices)
{
released |= borders[vertex].Snap != SnapConstraint.None;
borders[vertex].Snap = SnapConstraint.None;
}

return released;
}

private void SettleSlider(int slider, Vec place)
{
foreach (var corner in (ReadOnlySpan<int>)[mesh.Target(mesh.Leaving(slider)), mesh.Origin(borders.WallInto(slider))])
if (mesh.Point(corner) == place && !borders[corner].IsAnchor && borders.TryMerge(slider, corner, 0))
return;
if (borders.TryMove(slider, BorderMesh.OnRail(borders[slider].Rail, place), 0))
borders[slider].Snap = SnapConstraint.AtPoint;
}

/// <summary>The previous vertex that a vertex rests at, or else the point and the direction of the previous border that it rests on.</summary>
private (Vec Place, SnapConstraint Constraint, Vec Direction)? OldPlace(int vertex, double scale)
{
var point = mesh.Point(vertex);
(Vec, SnapConstraint, Vec)? atVertex = null, onEdge = null;
        double vertexGap = StuckWithin * Rounding * scale, edgeGap = vertexGap / 2;
        var last = Mesh.None;
        foreach (var spoke in mesh.Spokes(vertex))
        {
            if (mesh.LeftLabel(spoke) == last)
                continue;
            last = mesh.LeftLabel(spoke);
            foreach (var (from, to) in patch.Claims[last].Home?.Borders ?? [])
            {
                var along = point.NearestAlong(from, to);
                Vec foot = Vec.Lerp(from, to, along), end = along < 0.5 ? from : to;
                if (point.DistanceTo(end) < vertexGap)
(atVertex, vertexGap) = ((end, SnapConstraint.AtPoint, default), point.DistanceTo(end));
                if (point.DistanceTo(foot) < edgeGap)
(onEdge, edgeGap) = ((foot, SnapConstraint.OnLine, (to - from).Unit), point.DistanceTo(foot));
            }
        }

        return atVertex ?? onEdge;
    }

    private int Holds(int region, Vec point) => patch.Claims[region].Home?.Holds(point) is true ? 1 : 0;

/// <summary>From -1 outside a robot's previous region to +1 inside it, and the stiffness of that at the point.</summary>
    private (double Inside, double Hold) Attachment(int region, Vec point, double scale)
    {
        var depth = patch.Claims[region].Home?.Depth(point) ?? double.NegativeInfinity;
        if (double.IsInfinity(depth))
            return (Math.Sign(depth), 0);
        var reach = Math.Max(Math.Abs(depth), Rounding * scale);
        return (depth / reach, 1 / (reach + reach * reach / (HoldRange * scale)));
    }
}
