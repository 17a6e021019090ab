using FleetPartition.Core.Planning;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Distance;

namespace FleetPartition.Core.Tests.Motion;

public class HintTests
{
    private static readonly PartitionOptions Hints = new() { StartMode = StartMode.Hint, Search = SearchLevel.Fast };

    [Fact]
    public void A_dock_row_is_told_of_hints_and_gets_the_regions_of_free_robots_with_them()
    {
        Robot[] docked = [.. Enumerable.Range(0, 48).Select(i => At($"r{i}", 26 + i, 0))];
        Assert.NotEmpty(
            On(Field, docked)
                .With(Hints with { StartMode = StartMode.Anchored })
                .Solve()
                .Notice("CONSIDER_START_HINTS")
                .RobotIds
        );
        var hinted = On(Field, docked).With(Hints).Judged();
        Assert.Equal(On(Field, Free(48)).With(Hints).Solve().BorderLength, hinted.BorderLength, 1e-6);
        Assert.DoesNotContain(hinted.Notices, notice => notice.Code == "CONSIDER_START_HINTS");
        hinted.Notice("STARTS_ARE_HINTS");
    }

    [Fact]
    public void Robots_are_matched_by_the_way_round_a_wall_and_not_through_it()
    {
        // Through the wall, "near" is next to the far arm's region. Round it, it is the last to get there.
        var hairpin = Outlined(0, 0, 100, 0, 100, 21, 0, 21, 0, 11, 90, 11, 90, 10, 0, 10);
        var answer = On(hairpin, At("near", 5, 9.9), At("bend", 80, 1)).With(Hints).Judged();
        Assert.Equal(0, answer.Regions[0].Approach!.Length);
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(4, 1)]
    public void Robots_of_unequal_capacity_get_their_own_end(double west, double east) =>
        Assert.All(
            On(Rectangle(0, 0, 200, 20), At("west", 2, 10, west), At("east", 198, 10, east))
                .With(Hints)
                .Judged()
                .Regions,
            region => Assert.Equal(0, region.Approach!.Length)
        );

    [Fact]
    public void Paths_stay_on_the_ground_and_are_the_shortest()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var map = Maps.Of((MapKind)(seed % 4), random);
            var ground = PreparedGeometryFactory.Prepare(map.ToPolygon().Buffer(1e-7, 1));
            var answer = Cases
                .On(map, seed % 3 == 0 ? Placement.DockRow : Placement.SharedStart, 4, random)
                .With(Hints)
                .Judged();
            foreach (var region in answer.Regions)
            {
                var path = region.Approach!.Path.Select(point => point.ToPoint().Coordinate).ToArray();
                Assert.Equal(
                    (region.Start, region.Approach.Entry),
                    (region.Approach.Path[0], region.Approach.Path[^1])
                );
                Assert.All(path.Zip(path.Skip(1)), leg =>
                    Assert.True(
                        ground.Covers(new LineString([leg.First, leg.Second])),
                        $"seed {seed} leaves the ground"
                    )
                );
                Assert.Equal(ShortestByBruteForce(map, ground, region), region.Approach.Length, 1e-5);
            }
        }
    }

    [Fact]
    public void Matching_finds_the_cheapest_assignment()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var size = 1 + trial % 6;
            double[][] costs =
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(_ => Enumerable.Range(0, size).Select(_ => (double)random.Next(8)).ToArray()),
            ];
            var columns = Matching.Cheapest(costs, Token);
            Assert.Equal(Enumerable.Range(0, size), columns.Order());
            Assert.Equal(Least(0, 0), columns.Select((column, row) => costs[row][column]).Sum());

            double Least(int row, int taken) =>
                row == size
                    ? 0
                    : Enumerable
                        .Range(0, size)
                        .Where(column => (taken >> column & 1) == 0)
                        .Min(column => costs[row][column] + Least(row + 1, taken | 1 << column));
        }
    }

    /// <summary>
    /// Dijkstra over every pair of corners that see each other, ending square on to an edge of the region or at its
    /// corner.
    /// </summary>
    private static double ShortestByBruteForce(Shape map, IPreparedGeometry ground, Region region)
    {
        var target = region.Shapes.ToGeometry();
        var edges = region
            .Shapes[0]
            .Rings()
            .SelectMany(ring =>
                ring.Select(
                    (point, i) =>
                        new LineSegment(point.ToPoint().Coordinate, ring[(i + 1) % ring.Count].ToPoint().Coordinate)
                )
            )
            .ToArray();
        var open = map.Rings()
            .SelectMany(ring => ring)
            .Distinct()
            .ToDictionary(point => point.ToPoint().Coordinate, _ => double.PositiveInfinity);
        open[region.Start.ToPoint().Coordinate] = 0;
        var best = DistanceOp.IsWithinDistance(target, region.Start.ToPoint(), 1e-9) ? 0 : double.PositiveInfinity;
        while (open.Count > 0 && open.MinBy(each => each.Value) is var (corner, distance) && distance < best)
        {
            open.Remove(corner);
            foreach (
                var end in edges
                    .Select(edge => edge.ClosestPoint(corner))
                    .Where(end => distance + end.Distance(corner) < best && Sees(corner, end))
            )
                best = distance + end.Distance(corner);
            foreach (
                var other in open
                    .Keys.Where(other => distance + other.Distance(corner) < open[other] && Sees(corner, other))
                    .ToArray()
            )
                open[other] = distance + other.Distance(corner);
        }

        return best;

        bool Sees(Coordinate one, Coordinate other) =>
            one.Equals2D(other) || ground.Covers(new LineString([one, other]));
    }
}
