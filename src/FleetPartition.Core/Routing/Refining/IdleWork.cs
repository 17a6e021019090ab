using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>Makes transit of the working stretches of a path that cover next to nothing new.</summary>
/// <remarks>Work switches a sprayer or a blade, so it should not run over ground that the robot has already done.</remarks>
internal sealed class IdleWork
{
    /// <summary>In swaths. The promise is two, and the pieces in which it is measured take up the rest.</summary>
    private const double LongestIdle = 1.5;

    /// <summary>In swaths, where the rows are close enough.</summary>
    private const double PieceLength = 0.25;

    /// <summary>A piece is idle if less than this part of its swath is new ground.</summary>
    private const double LeastNew = 0.03;

    /// <summary>This part is no more than rounding.</summary>
    private const double NothingNew = 1e-6;

    private readonly EditablePath path;
    private readonly Assignment assignment;
    private readonly Hatch hatch;

    /// <summary>The working segments in the order of driving, in short pieces.</summary>
    private readonly List<Piece> pieces = [];

    public IdleWork(EditablePath path)
    {
        this.path = path;
        assignment = path.Assignment;
        hatch = assignment.Hatch;
        using var remainder = new Remainder(hatch, assignment.Ground);
        List<Dash> taken = [];
        foreach (var node in path.Nodes().Where(node => node.Works))
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            taken.Clear();
            remainder.Less(assignment.Tool.Along(node.Point, node.Next!.Point), taken);
            AddPieces(node, taken);
        }
    }

    /// <summary>Stops the work wherever the uncovered area then stays within some excess over the allowance.</summary>
    public void Stop(double mostExcess)
    {
        // From the last to the first, so that a segment's own node still leads to the pieces that are left.
        foreach (var run in Enumerable.Reverse(Runs(0..pieces.Count, LeastNew)))
            if (!TryStop(run, mostExcess))
                foreach (var barren in Enumerable.Reverse(Runs(run, NothingNew)))
                    TryStop(barren, mostExcess);
    }

    /// <summary>Cuts a segment into pieces, and gives each the ground that the front of the disc meets during it.</summary>
    private void AddPieces(Node node, List<Dash> taken)
    {
        var (from, to) = (node.Point, node.Next!.Point);
        var length = from.DistanceTo(to);
        var along = (to - from) / length;
        var count = (int)Math.Ceiling(length / Math.Max(PieceLength * assignment.Swath, hatch.Spacing));
        var areas = new double[count];

        // Between coarse rows nothing is known, so a track counts as busy up to the next row.
        var rowGap = hatch.Spacing / Math.Max(0.1, Math.Abs(hatch.Along.Cross(along)));
        var spread = !assignment.IsFine && node.Purpose == Purpose.Track ? rowGap : 0;
        foreach (var dash in taken)
        {
            var samples = (int)Math.Min(Math.Ceiling(dash.Length * count / length), 4 * count);
            for (var i = 0; i < samples; i++)
            {
                var point = hatch.PointAt(dash.Row, dash.From + (i + 0.5) * dash.Length / samples) - from;
                var aside = along.Cross(point);
                var met =
                    along.Dot(point) - Math.Sqrt(Math.Max(0, assignment.Radius * assignment.Radius - aside * aside));
                var first = (int)Math.Clamp((met - spread) * count / length, 0, count - 1);
                var last = (int)Math.Clamp((met + spread) * count / length, 0, count - 1);
                for (var piece = first; piece <= last; piece++)
                    areas[piece] += dash.Length * hatch.Spacing / samples;
            }
        }

        for (var i = 0; i < count; i++)
        {
            var edge = new Edge(
                i == 0 ? from : Vec.Lerp(from, to, (double)i / count),
                i == count - 1 ? to : Vec.Lerp(from, to, (i + 1.0) / count)
            );
            pieces.Add(new Piece(node, edge, areas[i] * count / (length * assignment.Swath)));
        }
    }

    /// <summary>The long runs of pieces, one straight after the other, that each have less than some part new.</summary>
    private List<Range> Runs(Range within, double leastNew)
    {
        List<Range> runs = [];
        for (var first = within.Start.Value; first < within.End.Value; )
        {
            var (end, length) = (first, 0.0);
            while (end < within.End.Value && pieces[end].NewPart < leastNew && (end == first || Follows(end)))
            {
                length += pieces[end].Edge.Length;
                end++;
            }

            if (length >= LongestIdle * assignment.Swath)
                runs.Add(first..end);
            first = Math.Max(end, first + 1);
        }

        return runs;
    }

    private bool Follows(int piece) => pieces[piece].Edge.From == pieces[piece - 1].Edge.To;

    private bool TryStop(Range run, double mostExcess)
    {
        var (first, last) = (pieces[run.Start.Value], pieces[run.End.Value - 1]);
        var to = NodeAt(last.Node, last.Edge.To);
        var from = NodeAt(first.Node, first.Edge.From);
        return path.TryStopWork(from, to, mostExcess);
    }

    /// <summary>The node at a point of what was one segment. It is added if there is none.</summary>
    private Node NodeAt(Node segment, Vec point)
    {
        var distance = segment.Point.DistanceTo(point);
        var node = segment;
        while (node.Point != point && segment.Point.DistanceTo(node.Next!.Point) <= distance)
            node = node.Next;
        return node.Point == point ? node : path.Pin(node, point);
    }

    /// <param name="Node">The node at which its segment begins.</param>
    /// <param name="Edge">Where it lies.</param>
    /// <param name="NewPart">The part of its swath that no earlier piece has covered.</param>
    private readonly record struct Piece(Node Node, Edge Edge, double NewPart);
}
