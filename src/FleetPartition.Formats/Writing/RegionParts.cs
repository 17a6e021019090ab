namespace FleetPartition.Formats.Writing;

/// <summary>The parts of a region as the exports use them.</summary>
internal static class RegionParts
{
    extension(Region region)
    {
        /// <summary>The outline with its overlap or gap, if the plan has one, or else the exact region.</summary>
        public IReadOnlyList<Shape> Ground => region.Outline ?? region.Shapes;

        public IReadOnlyList<Leg> Legs => region.Route?.Legs ?? [];

        /// <summary>The legs of each sortie.</summary>
        public Leg[][] Sorties =>
            [
                .. (region.Route?.Sorties ?? []).Select(sortie =>
                    region.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount).ToArray()
                ),
            ];

        /// <summary>
        /// All that the robot drives along. The first path leads from where it stands to its start as used, which
        /// differs if the start was moved.
        /// </summary>
        public IEnumerable<IReadOnlyList<Position>> Paths(Robot robot) =>
            [
                [robot.Start ?? region.Start, region.Start],
                .. region.Approach is { Path.Count: > 1 } approach ? [approach.Path] : (IReadOnlyList<Position>[])[],
                .. region.Legs.Select(leg => leg.Path),
            ];
    }
}
