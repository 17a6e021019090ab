using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>Makes one track along the middle of each alley: ground between two edges at most a swath apart.</summary>
/// <remarks>Evenly spaced passes do not fall on the middles of a row of alleys, and so would take two for each.</remarks>
internal sealed class Alleys
{
    /// <summary>All in swaths. Outlines are simplified by this much, so that a ragged wall has a direction.</summary>
    private const double Deviation = 0.05;

    private const double Widest = 1.002;

    /// <summary>A thinner strip is a leftover of finished work, which is patched only if it must be.</summary>
    private const double Narrowest = 0.1;

    private const double Shortest = 2;
    private const double SampleSpacing = 0.5;

    /// <summary>A track goes on across an aisle at its mouth, if the far side is this near.</summary>
    private const double WidestAisle = 2;

    /// <summary>The cosine of the largest angle between the sides of an alley.</summary>
    private const double LeastParallel = 0.9;

    private readonly Assignment assignment;
    private readonly double swath;
    private readonly Outline outline;

    public Alleys(Assignment assignment)
    {
        this.assignment = assignment;
        swath = assignment.Swath;
        outline = new Outline(
            Array.ConvertAll(assignment.Territory.Unfinished.Rings, ring =>
                Polyline.Simplify([.. ring, ring[0]], Deviation * swath)[..^1]
            )
        );
    }

    public List<Vec[]> Tracks()
    {
        List<Vec[]> tracks = [];
        List<Middle> chain = [];
        foreach (var middle in Enumerable.Range(0, outline.Edges.Length).SelectMany(MiddlesBeside))
        {
            if (chain.Count > 0 && !Joins(chain[^1].Point, middle.Point))
            {
                tracks.AddRange(TracksOf(chain));
                chain.Clear();
            }

            chain.Add(middle);
        }

        tracks.AddRange(TracksOf(chain));
        return tracks;
    }

    private bool Joins(Vec one, Vec other) => one.DistanceTo(other) <= swath && assignment.Room.Holds(one, other);

    /// <summary>Points of the middle line, in order. Of an alley's two sides, the edge that comes first finds them.</summary>
    private IEnumerable<Middle> MiddlesBeside(int index)
    {
        assignment.Cancellation.ThrowIfCancellationRequested();
        var edge = outline.Edges[index];
        var along = (edge.To - edge.From).Unit;
        bool Faces(int other) =>
            other > index && along.Dot((outline.Edges[other].To - outline.Edges[other].From).Unit) < -LeastParallel;
        if (!outline.Near(edge.From, edge.To, Widest * swath).Exists(Faces))
            yield break;

        var count = (int)Math.Ceiling(edge.Length / (SampleSpacing * swath));
        for (var i = 0; i < count; i++)
        {
            var side = Vec.Lerp(edge.From, edge.To, (i + 0.5) / count);
            var (other, width) = Ahead(side, along.Left, Widest * swath);
            if (other < 0 || !Faces(other) || width < Narrowest * swath)
                continue;

            // Beside a border, the middle can be too near the wall, and the nearest place that fits may still do.
            var play = Widest * assignment.Radius - width / 2;
            if (assignment.Room.Nearest(side + along.Left * (width / 2), play) is { } point)
                yield return new Middle(point, width);
        }
    }

    /// <summary>The first edge that a ray meets from the ground's side within a distance, or -1, and how far it is.</summary>
    private (int Edge, double Distance) Ahead(Vec from, Vec direction, double within)
    {
        var (first, least) = (-1, within);
        foreach (var index in outline.Near(from, from + direction * within, 0))
        {
            var (a, b) = outline.Edges[index];
            if (direction.Cross(a - from) > 0 || direction.Cross(b - from) <= 0)
                continue;
            var distance = (a - from).Cross(b - a) / direction.Cross(b - a);
            if (distance > 0 && distance <= least)
                (first, least) = (index, distance);
        }

        return (first, least);
    }

    private IEnumerable<Vec[]> TracksOf(List<Middle> chain)
    {
        Vec[] line = [.. chain.Select(middle => middle.Point)];
        if (Edge.OfPath(line).Sum(step => step.Length) < (Shortest - SampleSpacing) * swath)
            return [];
        var play = Math.Max(0.01 * swath, (swath - chain.Max(middle => middle.Width)) / 4);
        var track = Polyline.Simplify(line, play, assignment.Room);
        track[0] = End(track[1], track[0], chain[0].Width);
        track[^1] = End(track[^2], track[^1], chain[^1].Width);
        return [track];
    }

    /// <summary>Lengthens a track's last step until its strip is covered up to a wall ahead, if one is near.</summary>
    private Vec End(Vec before, Vec last, double width)
    {
        var along = (last - before).Unit;
        var (wall, distance) = Ahead(last, along, WidestAisle * swath);
        var coveredAhead = Math.Sqrt(Math.Max(0, swath * swath - width * width)) / 2;
        if (wall < 0 || distance <= coveredAhead)
            return last;
        var end = last + along * (distance - coveredAhead);
        List<Stretch> inside = [];
        assignment.Room.Clip(last, end, inside);
        return inside is [{ From: 0 } first, ..] ? Vec.Lerp(last, end, first.To) : last;
    }

    /// <summary>A point of the middle line, and the width of the alley there.</summary>
    private readonly record struct Middle(Vec Point, double Width);
}
