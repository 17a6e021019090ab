using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Chooses groups of neighbours to cut again, and puts the better cuts back into the layout.</summary>
internal sealed class GroupChooser(Subproblem subproblem, SeededRandom random)
{
    /// <summary>A batch has a group for each so many robots, so that its groups seldom touch.</summary>
    private const int RobotsPerGroup = 6;

    /// <summary>
    /// This many region sides are added to each border's length when pairs are ranked, since a pair's other borders may
    /// be poor.
    /// </summary>
    private const double RankingOffset = 0.3;

    private readonly Dictionary<Edge, int> owners = [];
    private readonly Edge[][] known = Array.ConvertAll(subproblem.Claims, _ => Array.Empty<Edge>());

    /// <summary>For each region, the cost of the border that it shares with each neighbour.</summary>
    private readonly Dictionary<int, double>[] neighbours = Array.ConvertAll(subproblem.Claims, _ => new Dictionary<
        int,
        double
    >());

    private readonly Dictionary<(int, int), int> tries = [];

    /// <summary>
    /// Groups round costly borders that have been tried least. A pair that has been tried takes in more neighbours.
    /// </summary>
    public int[][] NextGroups(Layout layout)
    {
        UpdateNeighbours(layout);
        var pairs = new List<(int First, int Second)>();
        var priorities = new List<double>();
        for (var i = 0; i < layout.Count; i++)
        {
            foreach (var (j, length) in neighbours[i])
            {
                if (j < i)
                    continue;
                pairs.Add((i, j));
                var turn = 1.0 + tries.GetValueOrDefault(pairs[^1]);
                priorities.Add(
                    -(length + RankingOffset * subproblem.Claims[i].TargetSide)
                        * (0.5 + random.Fraction())
                        / (turn * turn)
                );
            }
        }

        var ranked = pairs.ToArray();
        Array.Sort([.. priorities], ranked);
        var groups = new int[Math.Max(2, layout.Count / RobotsPerGroup)][];
        var busy = new bool[layout.Count];
        for (var n = 0; n < groups.Length; n++)
        {
            var candidates = Math.Min(ranked.Length, 4 * groups.Length);
            var free = Array.FindIndex(ranked, 0, candidates, pair => !busy[pair.First] && !busy[pair.Second]);
            var pair = ranked[free >= 0 ? free : Math.Min(n, ranked.Length - 1)];
            var turn = tries.GetValueOrDefault(pair) + 1;
            tries[pair] = turn;
            var size = Math.Min(layout.Count - 1, 2 + random.Below(turn > 1 ? 3 : 2));
            groups[n] = Grow([pair.First, pair.Second], size);
            foreach (var member in groups[n])
                busy[member] = true;
        }

        return groups;
    }

    /// <summary>Groups of up to five, each grown from one of some regions.</summary>
    public int[][] GroupsRound(Layout layout, int[] regions)
    {
        UpdateNeighbours(layout);
        random.Shuffle(regions);
        var count = Math.Max(2, Math.Min(regions.Length, layout.Count / RobotsPerGroup));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(n => Grow([regions[n % regions.Length]], Math.Min(layout.Count, 2 + random.Below(4)))),
        ];
    }

    /// <summary>A layout with the regions of one group replaced.</summary>
    public Layout Replace(Layout layout, int[] group, ScoredLayout result)
    {
        UpdateNeighbours(layout);
        return ApplyResults(layout, [group], [result]);
    }

    /// <summary>Takes over each group's new layout, unless an earlier one has changed the group's regions.</summary>
    /// <returns>A new layout, or the same one if nothing was taken over.</returns>
    public Layout ApplyResults(Layout before, int[][] groups, ScoredLayout?[] results)
    {
        var layout = before;
        for (var n = 0; n < groups.Length; n++)
        {
            if (results[n] is not { } result || Array.Exists(groups[n], member => layout[member] != before[member]))
                continue;
            Edge[][] regions = [.. layout.Regions];
            foreach (var (wall, pieces) in result.SplitWalls)
                if (owners.TryGetValue(wall.Reversed, out var outsider))
                    regions[outsider] =
                    [
                        .. regions[outsider].Where(edge => edge != wall.Reversed),
                        .. pieces.Select(piece => piece.Reversed),
                    ];
            for (var i = 0; i < groups[n].Length; i++)
                regions[groups[n][i]] = result.Layout[i];
            layout = new Layout(regions);
            UpdateNeighbours(layout);
        }

        return layout;
    }

    private int[] Grow(List<int> group, int size)
    {
        while (group.Count < size)
        {
            var next = -1;
            var strongest = 0.0;
            foreach (var member in group)
            {
                foreach (var (other, length) in neighbours[member])
                {
                    if (group.Contains(other))
                        continue;
                    var weight = length * (0.1 + random.Fraction());
                    if (weight > strongest)
                    {
                        next = other;
                        strongest = weight;
                    }
                }
            }
            group.Add(next);
        }

        return [.. group];
    }

    private void UpdateNeighbours(Layout layout)
    {
        var changed = new List<int>();
        var affected = new HashSet<int>();
        for (var i = 0; i < layout.Count; i++)
        {
            if (known[i] == layout[i])
                continue;
            changed.Add(i);
            affected.Add(i);
            affected.UnionWith(neighbours[i].Keys);
            foreach (var edge in known[i])
                owners.Remove(edge);
        }

        foreach (var i in changed)
        {
            known[i] = layout[i];
            foreach (var edge in layout[i])
                owners[edge] = i;
        }
        foreach (var i in affected)
        {
            neighbours[i].Clear();
            foreach (var edge in layout[i])
                if (owners.TryGetValue(edge.Reversed, out var other))
                    neighbours[i][other] =
                        neighbours[i].GetValueOrDefault(other) + subproblem.Cost.OfEdge(edge.From, edge.To);
        }
    }
}
