namespace FleetPartition.Core.Tests.Planning;

public class PartsTests
{
    private static readonly Shape[] Farm = [Field, Rectangle(110, 0, 160, 60), Rectangle(170, 0, 180, 10)];

    [Fact]
    public void Free_robots_get_at_most_parts_plus_robots_less_one_pieces()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            Shape[] parts =
            [
                .. Enumerable
                    .Range(0, random.Next(2, 12))
                    .Select(i => Rectangle(20 * i, 0, 20 * i + random.Next(1, 4) * 5, random.Next(1, 30))),
            ];
            var answer = On(
                    parts,
                    [.. Free(random.Next(1, 9)).Select(robot => robot with { Capacity = random.Next(1, 4) })]
                )
                .By(Method.HertLumelsky)
                .Judged();
            Assert.InRange(
                answer.Regions.Sum(region => region.Shapes.Count),
                1,
                parts.Length + answer.Regions.Count - 1
            );
            Assert.Equal(
                answer.Regions.Where(region => region.Shapes.Count > 1).Select(region => region.RobotId),
                answer
                    .Notices.Where(notice => notice.Code == "ROBOT_CROSSES_PARTS")
                    .SelectMany(notice => notice.RobotIds)
            );
        }
    }

    [Fact]
    public void Nobody_crosses_where_the_parts_fit_the_shares()
    {
        Assert.Empty(On(Farm[..2], Free(3)).Judged().Notices);
        Assert.Empty(On(Farm[..2], At("a", 5, 5), At("b", 120, 5), At("c", 90, 50)).Judged().Notices);
    }

    [Fact]
    public void Of_a_crowded_part_only_those_cross_who_must()
    {
        var answer = On(Farm[..2], At("a", 5, 5), At("b", 10, 5), At("c", 15, 5), At("d", 20, 5), At("e", 25, 5))
            .Judged();
        Assert.Equal(2, answer.Regions.Count(region => region.Shapes.Count > 1));
    }

    [Theory]
    [InlineData(Method.Compact)]
    [InlineData(Method.HertLumelsky)]
    public void Ground_joined_only_at_points_is_several_parts(Method method)
    {
        var diamond = Outlined(50, 0, 70, 30, 50, 60, 30, 30);
        var answer = On(Field, At("a", 50, 0), At("b", 90, 30), At("c", 5, 5)).Around(diamond).By(method).Judged();
        Assert.Contains("2 parts", answer.Notice("ROBOT_CROSSES_PARTS").Message);
    }

    [Fact]
    public void Robots_kept_in_their_parts_share_each_exactly_and_the_rest_is_reported()
    {
        var answer = On(Farm, At("a", 5, 5), At("b", 120, 5), At("c", 90, 50, 3))
            .With(new() { KeepRobotsInParts = true })
            .Solve();
        Assert.Equal([1500, 3000, 4500], answer.Regions.Select(region => Math.Round(region.Area, 5)));
        Assert.Equal(9000, answer.Area);
        Assert.Equal(Farm[2].Shell, Assert.Single(answer.PartsLeftOut).Shell);
        Assert.Equal(["SHARES_WITHIN_PARTS", "PARTS_LEFT_OUT"], answer.Notices.Select(notice => notice.Code));
    }

    [Fact]
    public void Free_robots_are_kept_where_the_work_is() =>
        Assert.All(On(Farm, Free(3)).With(new() { KeepRobotsInParts = true }).Solve().Regions, region =>
            Assert.Equal(3000, region.Area, 1e-5)
        );

    [Fact]
    public void A_finished_part_is_still_covered_and_holds_its_starts()
    {
        var problem = On(Farm, At("a", 115, 5), At("b", 150, 50), At("c", 5, 5))
            .Zoned((Rectangle(105, -5, 200, 65), 0));
        Assert.All(problem.Judged().Regions, region => Assert.Equal(2000, region.Work, 1e-5));
    }

    [Fact]
    public void A_replan_keeps_robots_in_the_parts_that_they_held()
    {
        Shape[] strips = [.. Enumerable.Range(0, 4).Select(i => Rectangle(20 * i, 0, 20 * i + 10, 30))];
        var problem = On(strips, Free(4));
        var before = problem.Solve();
        var after = (
            problem with
            {
                Robots = [.. problem.Robots.Skip(1).Reverse()],
                PreviousRegions = before.AsPrevious(),
            }
        ).Judged();
        Assert.All(after.HandOvers, handOver => Assert.Equal("r0", handOver.FromRobotId));
    }
}
