namespace FleetPartition.Formats.Writing;

/// <summary>A light colour for ground and a dark one for marks on it, each as RRGGBB.</summary>
internal readonly record struct Colour(string Light, string Dark);

/// <summary>
/// Colours regions so that neighbours differ, and so that a robot keeps its colour when the plan is made again.
/// </summary>
internal static class Palette
{
    private static readonly Colour[] Colours =
    [
        new("8fbcea", "1f5c9e"),
        new("f7b977", "a8540a"),
        new("93d3a2", "1f7038"),
        new("f29c9c", "ab2a31"),
        new("bfa8e6", "5f3da3"),
        new("f3dd7a", "7d6400"),
        new("82d4d4", "0b6b70"),
        new("f2aed4", "a12c6f"),
        new("c5dc82", "546e0c"),
        new("d4b59b", "75492a"),
        new("a9b2ee", "3a45a8"),
        new("b4c6cf", "3f5966"),
    ];

    /// <summary>One colour a region, in order.</summary>
    public static Colour[] For(Plan plan)
    {
        var regions = plan.Partition.Regions;
        var seniority = plan
            .Problem.RegionsInForce.Select(region => region.RobotId)
            .Concat(regions.Select(region => region.RobotId))
            .Distinct()
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
        var chosen = new Dictionary<string, int>();
        foreach (
            var region in regions
                .OrderBy(region => seniority[region.RobotId] >= Colours.Length)
                .ThenByDescending(region => region.Neighbours.Count)
        )
        {
            var taken = region
                .Neighbours.Select(neighbour => chosen.GetValueOrDefault(neighbour.RobotId, -1))
                .ToHashSet();
            var first = seniority[region.RobotId];
            chosen[region.RobotId] = Enumerable
                .Range(0, Colours.Length + taken.Count + 1)
                .Select(step => step < Colours.Length ? (first + step) % Colours.Length : step)
                .First(colour => !taken.Contains(colour));
        }
        return [.. regions.Select(region => Numbered(chosen[region.RobotId]))];
    }

    /// <summary>
    /// Past the list, which takes a region with a dozen unlike neighbours, pale colours spread by the golden ratio.
    /// </summary>
    private static Colour Numbered(int number) =>
        number < Colours.Length ? Colours[number] : new($"{(number * 0x9E3779L & 0x7F7F7F) | 0x808080:x6}", "333c47");
}
