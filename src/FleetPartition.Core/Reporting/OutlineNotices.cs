using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Reporting;

/// <summary>What an operator should know before sending robots into outlines with an overlap or a gap.</summary>
internal static class OutlineNotices
{
    public static IEnumerable<Notice> Of(CleanProblem problem, Figure[] regions, Figure[] outlines, Vec[] starts)
    {
        if (Ids(i => outlines[i].Polygons.Length > regions[i].Polygons.Length) is { Length: > 0 } cut)
            yield return Notice(
                "OUTLINE_IN_PIECES",
                $"The gap cuts the outlines of {Robots(cut)} in pieces, where their regions are narrow.",
                cut
            );
        if (Ids(i => Holds(regions[i], starts[i]) && !Holds(outlines[i], starts[i])) is { Length: > 0 } outside)
            yield return Notice(
                "START_IN_GAP",
                $"The starts of {Robots(outside)} lie in the gap between the outlines.",
                outside
            );
        if (problem.Options.Routes)
            yield return Notice(
                "ROUTES_COVER_REGIONS",
                $"Routes cover the exact regions. The overlap or gap changes only the outlines."
            );

        string[] Ids(Func<int, bool> isMeant) =>
            [.. problem.Fleet.Where((_, i) => isMeant(i)).Select(robot => robot.Id)];

        bool Holds(Figure figure, Vec point) => new Outline(figure.Rings).Holds(point, problem.Tolerance);
    }
}
