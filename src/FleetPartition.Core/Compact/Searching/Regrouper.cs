using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Chooses groups of neighbours to cut again, and puts the better cuts back into the layout.</summary>
internal sealed class Regrouper(Patch patch, Dice dice)
{
    /// <summary>A batch has a group for each so many robots, so that its groups seldom touch.</summary>
    private const int RobotsAGroup = 6;

/// <summary>This many region sides are added to each border's length when pairs are ranked, since a pair's other borders may be poor.</summary>
    private const double LeastMerit = 0.3;

    private readonly Dictionary<Edge, int> owners = [];
    private readonly Edge[][] known = Array.ConvertAll(patch.Claims, _ => Array.Empty<Edge>());

    /// <summary>For each region, the length of border that it shares with each neighbour.</summary>
    private readonly Dictionary<int, double>[] neighbours = Array.ConvertAll(patch.Claims, _ => new Dictionary<int, double>());
    private readonly Dictionary<long, int> tries = [];

    /// <summary>Groups round long borders that have been tried least. A pair that has been tried takes in more neighbours.</summary>
    public int[][] NextGroups(Edge[][] layout)
    {
        Learn(layout);
        var (pairs, priorities) = (new List<long>(), new List<double>());
        for (var i = 0; i < layout.Length; i++)
        {
            foreach (var (j, length) in neighbours[i])
            {
                if (j < i)
                    continue;
                pairs.Add((long)i * layout.Length + j);
                var turn = 1.0 + tries.GetValueOrDefault(pairs[^1]);
                priorities.Add(-(length + LeastMerit * patch.Claims[i].Side) * (0.5 + dice.Fraction()) / (turn * turn));
            }
        }

        var ranked = pairs.ToArray();
        Array.Sort([.. priorities], ranked);
        var (groups, busy) = (new int[Math.Max(2, layout.Length / RobotsAGroup)][], new bool[layout.Length]);
        for (var n = 0; n < groups.Length; n++)
        {
            var free = Array.FindIndex(ranked, 0, Math.Min(ranked.Length, 4 * groups.Length), pair => !busy[pair / layout.Length] && !busy[pair % layout.Length]);
            var pair = ranked[free >= 0 ? free : Math.Min(n, ranked.Length - 1)];
var turn = tries.GetValueOrDefault(pair) + 1;
tries[pair] = turn;
            groups[n] = Grow([(int)(pair / layout.Length), (int)(pair % layout.Length)], Math.Min(layout.Length - 1, 2 + dice.Below(turn > 1 ? 3 : 2)));
            foreach (var member in groups[n])
                busy[member] = true;
        }

        return groups;
    }

    /// <summary>Takes over each outcome whose ground an earlier one has not changed.</summary>
    /// <returns>A new layout, or the same array if nothing was taken over.</returns>
    public Edge[][] Adopt(Edge[][] before, int[][] groups, Outcome?[] outcomes)
    {
        var layout = before;
        for (var n = 0; n < groups.Length; n++)
        {
            if (outcomes[n] is not { } outcome || Array.Exists(groups[n], member => layout[member] != before[member]))
                continue;
            layout = [.. layout];
            foreach (var (wall, pieces) in outcome.SplitWalls)
                if (owners.TryGetValue(wall.Reversed, out var outsider))
                    layout[outsider] = [.. layout[outsider].Where(edge => edge != wall.Reversed), .. pieces.Select(piece => piece.Reversed)];
            for (var i = 0; i < groups[n].Length; i++)
                layout[groups[n][i]] = outcome.Layout[i];
            Learn(layout);
        }

        return layout;
    }

    private int[] Grow(List<int> group, int size)
    {
        while (group.Count < size)
        {
            var (next, strongest) = (-1, 0.0);
            foreach (var member in group)
{
foreach (var (other, length) in neighbours[member])
{
if (group.Contains(other))
continue;
var pull = length * (0.1 + dice.Fraction());
if (pull > strongest)
(next, strongest) = (other, pull);
}
}
            group.Add(next);
        }

        return [.. group];
    }

    private void Learn(Edge[][] layout)
    {
        var (changed, affected) = (new List<int>(), new HashSet<int>());
        for (var i = 0; i < layout.Length; i++)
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
                    neighbours[i][other] = neighbours[i].GetValueOrDefault(other) + edge.Length;
        }
    }
}
