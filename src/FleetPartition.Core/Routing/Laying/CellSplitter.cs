using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>
/// Splits ground into cells with their own direction and spacing, where that saves more than it adds.
/// </summary>
internal sealed class CellSplitter(Assignment assignment, List<Vec> directions, RouteSettings settings)
{
    /// <summary>On larger ground, directions are chosen on a sketch with a wider swath.</summary>
    private const double MostCrossings = 6000;

    /// <summary>The sine of the least angle between two directions that are worth a border between cells.</summary>
    private const double LeastAngle = 0.3;

    /// <summary>A wall along the passes is worth a cut from this many swaths on.</summary>
    private const double ShortestWall = 3;

    /// <summary>Ground that fills more of its convex hull is best swept in one direction.</summary>
    private const double MostConvexity = 0.93;

    private readonly Hatch hatch = assignment.Hatch;
    private readonly PassLayer layer = new(assignment);

    /// <summary>Ways to sweep some ground, the cheapest by estimate first.</summary>
    public List<List<Cell>> Layouts(List<Dash> ground)
    {
        List<Cell[]> pieces = [.. hatch.Pieces(ground, gapInSpacings: 5).Select(InEachDirection)];
        List<List<Cell>> layouts = [];
        // Only the largest piece takes another direction, since that decides how the route gets home.
        var largest = pieces.MaxBy(piece => piece[0].Cost);
        var splits = new List<Cell>[pieces.Count];
        for (var rank = 0; rank < Math.Min(settings.Layouts, directions.Count); rank++)
        {
            var whole = pieces.ConvertAll(piece => piece[piece == largest ? rank : 0]);
            layouts.Add(whole);
            if (rank >= settings.SplitLayouts)
                continue;
            for (var i = 0; i < pieces.Count; i++)
                if (rank == 0 || pieces[i] == largest)
                    splits[i] = Split(whole[i], pieces[i], settings.SplitDepth);
            List<Cell> split = [.. splits.SelectMany(cells => cells)];
            if (split.Count > whole.Count)
                layouts.Add(split);
        }

        return [.. layouts.OrderBy(Cost).DistinctBy(Cost)];
    }

    /// <summary>The estimated cost of cells, with the way from one to the next.</summary>
    public double Cost(List<Cell> cells) =>
        cells.Sum(cell => cell.Cost + (cell.Passes.Count > 0 ? assignment.Swath + assignment.TurnCost / 3 : 0));

    private Cell[] InEachDirection(List<Dash> ground) =>
        [.. directions.Select(direction => layer.Lay(ground, direction, assignment.Swath)).OrderBy(cell => cell.Cost)];

    private List<Cell> Split(Cell cell, Cell[]? alternatives, int depth)
    {
        List<Cell> best = [cell];
        if (depth == 0 || cell.Passes.Count < 3 || hatch.Convexity(cell.Ground) > MostConvexity)
            return best;
        alternatives ??= InEachDirection(cell.Ground);
        foreach (var cells in ByDirection(cell, alternatives))
            if (Cost(cells) < Cost(best))
                best = cells;
        if (best.Count == 1)
            foreach (var cells in AtWalls(cell).Prepend([alternatives[0]]))
                if (Cost(cells) < Cost(best))
                    best = cells;
        return best.Count == 1 ? best : [.. best.SelectMany(part => Split(part, null, depth - 1))];
    }

    private IEnumerable<List<Cell>> ByDirection(Cell cell, Cell[] alternatives)
    {
        var direction = cell.Lines.Direction;
        var swath = Math.Max(assignment.Swath, Math.Sqrt(hatch.Area(cell.Ground) / MostCrossings));
        var sketch = Sketch(cell, swath);
        List<Cell> unlike = [cell];
        foreach (var other in alternatives)
            if (unlike.TrueForAll(chosen => Math.Abs(chosen.Lines.Direction.Cross(other.Lines.Direction)) > LeastAngle))
                unlike.Add(other);
        var cuts =
            from other in unlike.Skip(1)
            let cut = new DirectionCut(sketch, Sketch(other, swath), assignment.Cancellation)
            where cut.Saving > 0
            orderby cut.Saving descending
            select (Cut: cut, other.Lines.Direction);
        foreach (var (cut, other) in cuts.Take(settings.Cuts))
        {
            var (kept, turned) = cut.Divide(hatch);
            yield return [.. InPieces(kept, direction, other), .. InPieces(turned, direction, other)];
        }
    }

    private Cell Sketch(Cell cell, double swath) =>
        swath == assignment.Swath ? cell : layer.Lay(cell.Ground, cell.Lines.Direction, swath);

    /// <summary>
    /// Cuts at the level of a wall that runs along the passes, so that each side can space them to fit.
    /// </summary>
    private IEnumerable<List<Cell>> AtWalls(Cell cell)
    {
        var direction = cell.Lines.Direction;
        var across = hatch.ToHatch(direction.Left);
        foreach (var offset in WallOffsets(cell, across).Take(settings.Cuts))
        {
            List<Dash> before = [];
            List<Dash> after = [];
            foreach (var dash in cell.Ground)
            {
                var at = Math.Clamp((offset - across.Y * hatch.Level(dash.Row)) / across.X, dash.From, dash.To);
                if (at - dash.From > hatch.Spacing / 10)
                    before.Add(dash with { To = at });
                if (dash.To - at > hatch.Spacing / 10)
                    after.Add(dash with { From = at });
            }

            yield return [.. InPieces(before, direction), .. InPieces(after, direction)];
        }
    }

    /// <summary>The offsets between the outer passes at which many dashes end, the longest wall first.</summary>
    private IEnumerable<double> WallOffsets(Cell cell, Vec across)
    {
        var lines = cell.Lines;
        var offsets = new double[2 * cell.Ground.Count];
        foreach (var (i, dash) in cell.Ground.Index())
        {
            offsets[2 * i] = across.X * dash.From + across.Y * hatch.Level(dash.Row);
            offsets[2 * i + 1] = offsets[2 * i] + across.X * dash.Length;
        }

        Array.Sort(offsets);
        var fewest = Math.Max(4, ShortestWall * assignment.Swath * Math.Abs(across.X) / hatch.Spacing);
        List<(double Offset, int Ends)> walls = [];
        for (int first = 0, last = 0; first < offsets.Length; first = last)
        {
            while (last < offsets.Length && offsets[last] - offsets[first] <= assignment.Swath / 200)
                last++;
            var offset = offsets[(first + last) / 2];
            if (last - first >= fewest && offset > lines.First && offset < lines.Offset(lines.Count - 1))
                walls.Add((offset, last - first));
        }

        return walls.OrderByDescending(wall => wall.Ends).Select(wall => wall.Offset);
    }

    private IEnumerable<Cell> InPieces(List<Dash> ground, params Vec[] choices) =>
        hatch
            .Pieces(ground, gapInSpacings: assignment.IsFine ? 2 : 5)
            .Select(piece =>
                choices.Select(direction => layer.Lay(piece, direction, assignment.Swath)).MinBy(cell => cell.Cost)!
            );
}
