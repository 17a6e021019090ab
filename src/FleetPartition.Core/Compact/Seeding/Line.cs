using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>A directed straight line, and what it cuts off an outline.</summary>
/// <param name="Origin">A point on it.</param>
/// <param name="Direction">Of length 1.</param>
/// <param name="Tolerance">
/// A vertex this near counts as on the line, so that the cut leaves no sliver that rounding would fold.
/// </param>
internal readonly record struct Line(Vec Origin, Vec Direction, double Tolerance)
{
    /// <summary>The distance of a point from the line: positive on its left, and 0 on it.</summary>
    public double Height(Vec point)
    {
        var height = Direction.Cross(point - Origin);
        return Math.Abs(height) < Tolerance ? 0 : height;
    }

    /// <summary>The work on the left of the line, and the length of the line that lies on the ground.</summary>
    /// <param name="outline">The ground.</param>
    /// <param name="terms">Each edge's term of the work.</param>
    /// <param name="density">The work in a unit of area.</param>
    /// <remarks>
    /// The terms of collinear edges add up, so each crossing is joined to the origin, and none need be sorted.
    /// </remarks>
    public (double Work, double Length) MeasureLeft(Edge[] outline, double[] terms, Density density)
    {
        var work = 0.0;
        var length = 0.0;
        for (var i = 0; i < outline.Length; i++)
        {
            var (from, to) = outline[i];
            var fromHeight = Direction.Cross(from - Origin);
            var toHeight = Direction.Cross(to - Origin);
            if (fromHeight > 0 == toHeight > 0)
            {
                work += fromHeight > 0 ? terms[i] : 0;
                continue;
            }

            var crossing = Vec.Lerp(from, to, fromHeight / (fromHeight - toHeight));
            var along = Direction.Dot(crossing - Origin);
            work +=
                fromHeight > 0
                    ? density.Edge(from, crossing) + density.Edge(crossing, Origin)
                    : density.Edge(Origin, crossing) + density.Edge(crossing, to);
            length += fromHeight > 0 ? -along : along;
        }

        return (work, length);
    }

    /// <summary>The outlines of the ground on either side, and the edges that were split.</summary>
    /// <param name="outline">The ground.</param>
    /// <param name="keepsOrigin">Whether the origin becomes a vertex of the cut.</param>
    /// <returns>Null if rounding makes the crossings inconsistent.</returns>
    public (List<Edge> Left, List<Edge> Right, List<(Edge Edge, Vec At)> Splits)? Cut(Edge[] outline, bool keepsOrigin)
    {
        List<Edge> left = [];
        List<Edge> right = [];
        List<(Edge, Vec)> splits = [];

        // For each point on the line: how many more edges of the left side end there than begin.
        var surplus = new Dictionary<Vec, int>();
        if (keepsOrigin)
            surplus[Origin] = 0;
        var line = this;
        void Add(Vec from, Vec to, bool isLeft)
        {
            (isLeft ? left : right).Add(new Edge(from, to));
            if (line.Height(from) == 0)
                surplus[from] = surplus.GetValueOrDefault(from) - (isLeft ? 1 : 0);
            if (line.Height(to) == 0)
                surplus[to] = surplus.GetValueOrDefault(to) + (isLeft ? 1 : 0);
        }

        foreach (var (from, to) in outline)
        {
            var fromHeight = Height(from);
            var toHeight = Height(to);
            if (fromHeight * toHeight >= 0)
            {
                var liesAlong = fromHeight == 0 && toHeight == 0;
                Add(from, to, liesAlong ? Direction.Dot(to - from) > 0 : fromHeight + toHeight > 0);
                continue;
            }

            var crossing = Vec.Lerp(from, to, fromHeight / (fromHeight - toHeight));
            splits.Add((new Edge(from, to), crossing));
            Add(from, crossing, fromHeight > 0);
            Add(crossing, to, toHeight > 0);
        }

        var open = 0;
        var previous = default(Vec);
        foreach (var (point, more) in surplus.OrderBy(each => line.Direction.Dot(each.Key - line.Origin)))
        {
            if (open == 1)
            {
                left.Add(new Edge(previous, point));
                right.Add(new Edge(point, previous));
            }

            open += more;
            previous = point;
            if (open is not (0 or 1))
                return null;
        }

        return (left, right, splits);
    }
}
