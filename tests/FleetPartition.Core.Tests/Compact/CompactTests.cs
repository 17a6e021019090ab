using FleetPartition.Generators;
using static FleetPartition.Core.Tests.Build;
using static FleetPartition.Generators.Shapes;

namespace FleetPartition.Core.Tests.Compact;

public class CompactTests
{
    // The shortest cuts known: OEIS A307234 and A307238, and E. Baumann's tables.
    [Theory]
    [InlineData(false, 2, 1)]
    [InlineData(false, 3, 1.623278)]
    [InlineData(false, 4, 1.9755)]
    [InlineData(false, 5, 2.5021)]
    [InlineData(false, 6, 2.9399)]
    [InlineData(true, 2, 2)]
    [InlineData(true, 3, 3)]
    [InlineData(true, 4, 3.945703)]
    public void Free_robots_come_within_one_per_cent_of_the_shortest_known_cut(
        bool disc,
        int robots,
        double shortest
    ) =>
        Assert.InRange(
            On(disc ? Disc(default, 1, 180) : Rectangle(0, 0, 1, 1), Free(robots)).Judged().BorderLength,
            0.999 * shortest,
            1.01 * shortest
        );

    [Fact]
    public void A_long_field_is_cut_straight_across()
    {
        var answer = On(Rectangle(0, 0, 300, 60), At("a", 20, 10), At("b", 130, 50), At("c", 290, 30)).Judged();
        Assert.All(answer.Regions, region => Assert.Equal(4, region.Shapes[0].Shell.Count));
        Assert.Equal(120, answer.BorderLength, 0.1);
    }

    [Fact]
    public void Borders_run_from_obstacle_to_obstacle()
    {
        Shape[] row = [Rectangle(48, 4, 52, 18), Rectangle(48, 22, 52, 38), Rectangle(48, 42, 52, 56)];
        Assert.Equal(16, On(Field, At("a", 10, 10), At("b", 90, 50)).Around(row).Judged().BorderLength, 0.5);
    }

    [Fact]
    public void No_more_lanes_go_through_a_corridor_than_must()
    {
        var dumbbell = Outlined(
            0,
            0,
            40,
            0,
            40,
            18,
            70,
            18,
            70,
            0,
            110,
            0,
            110,
            40,
            70,
            40,
            70,
            22,
            40,
            22,
            40,
            40,
            0,
            40
        );
        var answer = On(dumbbell, At("a", 1, 26), At("b", 1, 28), At("c", 1, 30)).Judged();
        Assert.Equal(2, answer.Regions.Count(region => region.Shapes[0].Shell.Any(point => point.X > 55)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Lanes_are_as_wide_as_the_robots_where_there_is_room(double width)
    {
        // All three stand at one end, so two must pass the first.
        var problem = On(Rectangle(0, 0, 150, 24), At("a", 3, 4), At("b", 3, 12), At("c", 3, 20))
            .With(new() { RobotWidth = width });
        Assert.All(problem.Judged().Regions, region => Assert.InRange(region.ReachableShare!.Value, 0.95, 1));
    }

    [Fact]
    public void Capacities_a_millionfold_apart_are_met_whichever_robot_comes_first()
    {
        Robot[] fleet =
        [
            At("tiny", 50, 30, 1),
            At("small", 52, 30, 100),
            At("large", 10, 10, 1e6),
            At("middling", 100, 60, 1e5),
        ];
        for (var first = 0; first < fleet.Length; first++)
            Assert.All(On(Field, [.. fleet[first..], .. fleet[..first]]).Judged().Regions, region =>
                Assert.InRange(region.Compactness, 0.2, 1)
            );
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.3)]
    public void The_last_specks_of_a_finished_field_are_shared_exactly(double radius)
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var specks = Enumerable
                .Range(0, 12)
                .Select(_ => (Disc(new(1 + 98 * random.NextDouble(), 1 + 58 * random.NextDouble()), radius, 8), 1.0));
            var answer = Cases
                .On(Field, Placement.Spread, 7, random)
                .Zoned([(Field, 0), .. specks])
                .With(new() { Search = SearchLevel.Fast })
                .Solve();
            Assert.All(answer.Regions, region => Assert.Equal(1.0 / 7, region.Share, 1e-9));
        }
    }

    [Fact]
    public void A_small_robot_in_the_middle_of_a_tight_cluster_grows_outside_it()
    {
        Robot[] fleet =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(i => At($"r{i}", 20 + 0.01 * (i % 3), 30 + 0.01 * (i / 3), i == 4 ? 1 : 50)),
        ];
        Assert.All(On(Field, fleet).Judged().Regions, region => Assert.InRange(region.Compactness, 0.05, 1));
    }

    [Fact]
    public void More_search_gives_shorter_borders()
    {
        double Cut(SearchLevel level) =>
            Enumerable
                .Range(0, 4)
                .Sum(seed =>
                {
                    var random = new Random(seed);
                    return Cases
                        .On(Maps.Of(MapKind.Racks, random), Placement.Spread, 6, random)
                        .With(new() { Search = level })
                        .Solve()
                        .BorderLength;
                });
        Assert.True(Cut(SearchLevel.Best) < Cut(SearchLevel.Fast));
    }

    [Fact]
    public void A_replan_leaves_alone_the_borders_that_need_not_move()
    {
        var problem = On(
            Rectangle(0, 0, 400, 60),
            At("a", 50, 30),
            At("b", 150, 30),
            At("c", 250, 30),
            At("d", 350, 30)
        );
        var before = problem.Judged();
        var after = (
            problem with
            {
                Robots = [At("a", 50, 30, 1.2), At("b", 150, 30, 0.8), .. problem.Robots.Skip(2)],
                PreviousRegions = before.AsPrevious(),
            }
        ).Judged();
        var handOver = Assert.Single(after.HandOvers);
        Assert.Equal(("b", "a"), (handOver.FromRobotId, handOver.ToRobotId));
        Assert.Equal(1200, handOver.Work, 1e-3);
    }

    [Fact]
    public void A_robot_that_has_strayed_next_door_keeps_nearly_all_its_ground()
    {
        var problem = On(Rectangle(0, 0, 200, 100), At("a", 50, 50), At("b", 150, 50));
        var after = (
            problem with
            {
                Robots = [At("a", 112, 50), At("b", 150, 50)],
                PreviousRegions = problem.Judged().AsPrevious(),
            }
        ).Judged();
        Assert.InRange(after.HandOvers.Sum(handOver => handOver.Work), 0, 0.1 * after.Area);
    }
}
