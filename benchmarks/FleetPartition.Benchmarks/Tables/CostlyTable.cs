using FleetPartition.Core;
using FleetPartition.Generators;
using static FleetPartition.Benchmarks.Tables.Table;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>The kinds of problem that could cost far more than their size suggests, each in one run.</summary>
internal static class CostlyTable
{
    private static readonly (string Name, CostlyKind Kind, int Size, double Width)[] Problems =
    [
        ("corridor", CostlyKind.LongAndThin, 24, 0.2),
        ("corridor", CostlyKind.LongAndThin, 200, 0.2),
        ("crowd on one start", CostlyKind.CrowdOnOnePad, 100, 0.5),
        ("crowd on one start", CostlyKind.CrowdOnOnePad, 1000, 0.5),
        ("orchard", CostlyKind.Orchard, 54, 1),
        ("orchard", CostlyKind.Orchard, 150, 1),
        ("winding maze", CostlyKind.WindingMaze, 60, 0.5),
        ("100 zones that cross", CostlyKind.CrossingZones, 100, 1),
    ];

    public static void Print()
    {
        Timing.WarmUp(Problems, each => Partitioner.Partition(CostlyCases.Of(each.Kind, 6, new Random(1))));
        Begin(
            "Costly kinds of map",
            "map",
            "vertices",
            "robots",
            "fast",
            "fast, with a width",
            "balanced",
            "balanced, with a width"
        );
        foreach (var (name, kind, size, width) in Problems)
        {
            var problem = CostlyCases.Of(kind, size, new Random(1));
            string TimeOf(SearchLevel search, double robotWidth) =>
                Time(
                    Timing.Once(() =>
                        Partitioner.Partition(
                            problem with
                            {
                                Options = new() { Search = search, RobotWidth = robotWidth },
                            }
                        )
                    )
                );
            Row(
                name,
                $"{problem.Workspace.Areas[0].Rings().Sum(ring => ring.Count):N0}",
                $"{problem.Robots.Count:N0}",
                TimeOf(SearchLevel.Fast, 0),
                TimeOf(SearchLevel.Fast, width),
                TimeOf(SearchLevel.Balanced, 0),
                TimeOf(SearchLevel.Balanced, width)
            );
        }
    }
}
