using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>The free cells as horizontal runs, joined into patches wherever they share a side.</summary>
internal sealed class FreeSpace
{
    /// <summary>In cells. A robot at a wall or a dock often localises a little way into it.</summary>
    private const int StartReach = 4;

    private readonly List<(int Left, int Right)> runs = [];
    private readonly List<int> parents = [];
    private readonly List<int> sizes = [];
    private readonly int[] firstRunOfRow;

    private FreeSpace(MapContents map, Cells free, CancellationToken cancellation)
    {
        firstRunOfRow = new int[free.Height + 1];
        for (var y = 0; y < free.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            var below = firstRunOfRow[Math.Max(y - 1, 0)];
            for (var x = 0; x < free.Width; x++)
            {
                var left = x;
                while (free[x, y])
                    x++;
                if (x > left)
                    below = AddRun(left, x, below, firstRunOfRow[y]);
            }
            firstRunOfRow[y + 1] = runs.Count;
            if (runs.Count > Limits.Vertices)
                throw map.File.TooLarge("separate runs of free cells", Limits.Vertices);
        }
    }

    /// <summary>The patches that hold the starts, which are in cells, or else the largest.</summary>
    public static Cells Keep(
        MapContents map,
        Cells free,
        IReadOnlyList<Position> starts,
        CancellationToken cancellation
    )
    {
        var space = new FreeSpace(map, free, cancellation);
        if (space.runs.Count == 0)
            throw map.File.Refuse("NO_WORKSPACE", "its image has no free cell. Check free_thresh and negate.");
        var patches = Enumerable.Range(0, space.runs.Count).Where(run => space.parents[run] == run).ToList();
        var kept = starts.Select(space.PatchNear).OfType<int>().ToHashSet();
        var which = kept.Count > 0 ? "the free space that holds the robots" : "the largest connected free space";
        if (kept.Count == 0)
            kept.Add(patches.MaxBy(patch => space.sizes[patch]));
        if (kept.Count < patches.Count)
        {
            var lost =
                patches.Where(patch => !kept.Contains(patch)).Sum(patch => space.sizes[patch])
                * Math.Pow(map.Grid!.Resolution, 2);
            map.Note(
                "FREE_SPACE_LEFT_OUT",
                $"Only {which} was kept. "
                    + $"{patches.Count - kept.Count} other patch(es), of {lost:0.###} m² in all, were left out."
            );
        }
        return space.Paint(kept, new(free.Width, free.Height));
    }

    /// <summary>
    /// Joins a run to those under it, and returns the first of them that a later run may still touch.
    /// </summary>
    private int AddRun(int left, int right, int below, int endOfRowBelow)
    {
        var run = runs.Count;
        runs.Add((left, right));
        parents.Add(run);
        sizes.Add(right - left);
        while (below < endOfRowBelow && runs[below].Right <= left)
            below++;
        for (var other = below; other < endOfRowBelow && runs[other].Left < right; other++)
        {
            var small = PatchOf(run);
            var large = PatchOf(other);
            if (small == large)
                continue;
            if (sizes[small] > sizes[large])
                (small, large) = (large, small);
            parents[small] = large;
            sizes[large] += sizes[small];
        }
        return below;
    }

    private int PatchOf(int run)
    {
        while (parents[run] != run)
            run = parents[run] = parents[parents[run]];
        return run;
    }

    /// <summary>
    /// The patch under a start. For a start on no free cell, the largest close by, as the nearest may be a speck inside
    /// a wall.
    /// </summary>
    private int? PatchNear(Position start) =>
        PatchesWithin(start, 0)
            .Concat(PatchesWithin(start, StartReach).OrderByDescending(patch => sizes[patch]))
            .Cast<int?>()
            .FirstOrDefault();

    private IEnumerable<int> PatchesWithin(Position start, int reach)
    {
        var column = Math.Floor(start.X);
        var row = Math.Floor(start.Y);
        for (var y = (int)Math.Max(row - reach, 0); y <= Math.Min(row + reach, firstRunOfRow.Length - 2); y++)
        {
            var found = runs.BinarySearch(
                firstRunOfRow[y],
                firstRunOfRow[y + 1] - firstRunOfRow[y],
                ((int)(column - reach), 0),
                null
            );
            for (
                var run = Math.Max(~found - 1, firstRunOfRow[y]);
                run < firstRunOfRow[y + 1] && runs[run].Left <= column + reach;
                run++
            )
            {
                if (column - reach < runs[run].Right)
                    yield return PatchOf(run);
            }
        }
    }

    private Cells Paint(HashSet<int> kept, Cells cells)
    {
        for (var y = 0; y < cells.Height; y++)
        {
            for (var run = firstRunOfRow[y]; run < firstRunOfRow[y + 1]; run++)
            {
                var end = kept.Contains(PatchOf(run)) ? runs[run].Right : 0;
                for (var x = runs[run].Left; x < end; x++)
                    cells[x, y] = true;
            }
        }
        return cells;
    }
}
