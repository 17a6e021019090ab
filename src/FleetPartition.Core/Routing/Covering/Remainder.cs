using System.Buffers;
using System.Runtime.InteropServices;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>Some ground from which parts are taken away. Each row is a linked list of what is left.</summary>
internal sealed class Remainder : IDisposable
{
    private const int None = -1;

    private readonly Hatch hatch;
    private readonly int[] firstOfRow;
    private readonly List<Stretch> stretches = [];
    private Piece[] pieces;
    private int count;

    public Remainder(Hatch hatch, List<Dash> ground)
    {
        this.hatch = hatch;
        firstOfRow = new int[hatch.RowCount];
        Array.Fill(firstOfRow, None);
        pieces = ArrayPool<Piece>.Shared.Rent(4 * ground.Count + 4);
        for (var i = ground.Count - 1; i >= 0; i--)
        {
            pieces[count] = new Piece(ground[i].From, ground[i].To, firstOfRow[ground[i].Row]);
            firstOfRow[ground[i].Row] = count++;
        }
    }

    public Remainder Less(List<Dash> ground)
    {
        foreach (ref var dash in CollectionsMarshal.AsSpan(ground))
            Remove(dash.Row, dash.From, dash.To, null);
        return this;
    }

    /// <summary>Takes away what a footprint covers, and adds that to a list if one is given.</summary>
    public void Less(in Footprint footprint, List<Dash>? taken = null)
    {
        ref readonly var capsule = ref footprint.Capsule;
        for (var row = hatch.RowFrom(capsule.Bottom); row < firstOfRow.Length && hatch.Level(row) < capsule.Top; row++)
        {
            if (firstOfRow[row] == None)
                continue;
            var level = hatch.Level(row);
            if (footprint.IsWhole)
            {
                Remove(row, capsule.Left(level), capsule.Right(level), taken);
                continue;
            }

            stretches.Clear();
            footprint.AddStretches(level, stretches);
            foreach (var (from, to) in stretches)
                Remove(row, from, to, taken);
        }
    }

    public List<Dash> Ground()
    {
        var left = 0;
        foreach (var first in firstOfRow)
            for (var index = first; index != None; index = pieces[index].Next)
                left++;
        var ground = new List<Dash>(left);
        for (var row = 0; row < firstOfRow.Length; row++)
        for (var index = firstOfRow[row]; index != None; index = pieces[index].Next)
            ground.Add(new Dash(row, pieces[index].From, pieces[index].To));
        return ground;
    }

    public void Dispose() => ArrayPool<Piece>.Shared.Return(pieces);

    private void Grow()
    {
        var larger = ArrayPool<Piece>.Shared.Rent(2 * count);
        pieces.CopyTo(larger, 0);
        ArrayPool<Piece>.Shared.Return(pieces);
        pieces = larger;
    }

    private void Remove(int row, double from, double to, List<Dash>? taken)
    {
        if (count == pieces.Length)
            Grow();
        ref var link = ref firstOfRow[row];
        while (link != None && pieces[link].From < to)
        {
            ref var piece = ref pieces[link];
            if (taken is not null && piece.To > from)
                taken.Add(new Dash(row, Math.Max(from, piece.From), Math.Min(to, piece.To)));
            if (piece.From >= from && piece.To <= to)
            {
                link = piece.Next;
                continue;
            }

            if (piece.From >= from)
            {
                piece.From = to;
            }
            else if (piece.To > to)
            {
                pieces[count] = piece with { From = to };
                piece.Next = count++;
                piece.To = from;
            }
            else if (piece.To > from)
            {
                piece.To = from;
            }

            link = ref piece.Next;
        }
    }

    private struct Piece(double from, double to, int next)
    {
        public double From = from;
        public double To = to;
        public int Next = next;
    }
}
