namespace FleetPartition.Core.Geometry;

/// <summary>Measures what other ground has in common with some ground, without building that shape.</summary>
/// <remarks>
/// Ground is a signed sum of the strips below its edges, so the common area is a signed sum over pairs of edges. Unlike
/// an overlay, that cannot fail on edges that nearly coincide. Threads may share one.
/// </remarks>
/// <param name="rings">Rings with the ground on their left.</param>
internal sealed class CommonArea(Vec[][] rings)
{
    private readonly Edge[] edges = Edge.OfRings(rings);

    /// <param name="other">Rings with the ground on their left.</param>
    /// <param name="cancellation">Stops the work.</param>
    public double With(Vec[][] other, CancellationToken cancellation)
    {
        var box = Box.Of([.. other.SelectMany(ring => ring)]);
        var ours = Strips(edges, box);
        var theirs = Strips(Edge.OfRings(other), box);
        var area = 0.0;

        // Each pair is met once, when the strip that begins first is taken.
        for (int i = 0, j = 0; i < ours.Length && j < theirs.Length; )
        {
            cancellation.ThrowIfCancellationRequested();
            area +=
                ours[i].Left.X <= theirs[j].Left.X
                    ? SumOfOverlaps(ours[i++], theirs.AsSpan(j))
                    : SumOfOverlaps(theirs[j++], ours.AsSpan(i));
        }

        return area;
    }

    /// <summary>
    /// The strips that reach into a box, from left to right and measured from its corner. An edge below the box adds
    /// nothing, as the strips of the ground in the box cancel there.
    /// </summary>
    private static Strip[] Strips(Edge[] edges, Box box)
    {
        var corner = new Vec(box.MinX, box.MinY);
        var column = box with { MaxY = double.MaxValue };
        return
        [
            .. edges
                .Where(edge => column.Meets(Box.Of(edge.From, edge.To)))
                .Select(edge =>
                    edge.From.X < edge.To.X
                        ? new Strip(edge.From - corner, edge.To - corner, Sign: -1)
                        : new Strip(edge.To - corner, edge.From - corner, Sign: 1)
                )
                .Where(strip => strip.Left.X < strip.Right.X)
                .OrderBy(strip => strip.Left.X),
        ];
    }

    private static double SumOfOverlaps(in Strip strip, ReadOnlySpan<Strip> later)
    {
        var sum = 0.0;
        foreach (ref readonly var other in later)
        {
            if (other.Left.X >= strip.Right.X)
                break;
            sum += other.Sign * AreaBelowBoth(strip, other);
        }

        return strip.Sign * sum;
    }

    private static double AreaBelowBoth(in Strip first, in Strip second)
    {
        var (left, right) = (second.Left.X, Math.Min(first.Right.X, second.Right.X));
        var (heightLeft, heightRight) = (first.HeightAt(left), first.HeightAt(right));
        var (overLeft, overRight) = (heightLeft - second.Left.Y, heightRight - second.HeightAt(right));

        // The mean height by which the first edge lies above the second. They may cross on the way.
        var (more, less) = (Math.Max(overLeft, overRight), Math.Min(overLeft, overRight));
        var excess =
            more <= 0 ? 0
            : less >= 0 ? (more + less) / 2
            : more * more / (more - less) / 2;
        return (right - left) * ((heightLeft + heightRight) / 2 - excess);
    }

    /// <summary>All that lies below an edge. It counts as ground if the ground lies below the edge.</summary>
    private readonly record struct Strip(Vec Left, Vec Right, int Sign)
    {
        public double HeightAt(double x) => Left.Y + (Right.Y - Left.Y) * ((x - Left.X) / (Right.X - Left.X));
    }
}
