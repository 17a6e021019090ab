namespace FleetPartition.Core.Tests.Properties;

public class WidthTests
{
    private static readonly Shape Hall = Rectangle(0, 0, 40, 20);

    /// <summary>It leaves a crack of 0.15 at the south wall, and a door of 4 at the north.</summary>
    private static readonly Shape DividingWall = Rectangle(10, 0.15, 12, 16);

    [Theory]
    [InlineData(SearchLevel.Fast, StartMode.Anchored, 0, 48)]
    [InlineData(SearchLevel.Balanced, StartMode.Anchored, 48, 24)]
    [InlineData(SearchLevel.Fast, StartMode.Hint, 72, 24)]
    public void Every_robot_can_drive_where_a_clear_plan_exists(
        SearchLevel search,
        StartMode mode,
        int first,
        int count
    )
    {
        for (var seed = first; seed < first + count; seed++)
        {
            var (name, problem) = ClearCases.Of(seed);
            IsClear(problem.With(problem.Options with { Search = search, StartMode = mode }), name);
        }
    }

    [Fact]
    public void Free_robots_can_drive_from_their_chosen_starts()
    {
        for (var seed = 4; seed < 12; seed++)
        {
            var (name, problem) = ClearCases.Of(seed);
            IsClear(problem with { Robots = Free(problem.Robots.Count) }, name);
        }
    }

    [Fact]
    public void A_replan_keeps_every_robot_able_to_drive()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var (name, problem) = ClearCases.Of(seed);
            var withoutWidth = problem.With(new() { Search = SearchLevel.Fast }).Solve();
            IsClear(problem with { PreviousRegions = withoutWidth.AsPrevious() }, name);
        }
    }

    [Theory]
    [InlineData(SearchLevel.Fast)]
    [InlineData(SearchLevel.Balanced)]
    [InlineData(SearchLevel.Best)]
    public void A_lane_goes_through_the_door_and_not_through_the_crack(SearchLevel search) =>
        IsClear(
            On(Hall with { Holes = [DividingWall.Shell] }, At("a", 2, 18), At("b", 3, 2))
                .With(new() { RobotWidth = 0.6, Search = search })
        );

    [Fact]
    public void An_approach_goes_round_by_the_door_and_keeps_clear_of_the_walls()
    {
        var problem = On(Hall with { Holes = [DividingWall.Shell] }, At("a", 0, 2), At("b", 3, 2))
            .With(new() { RobotWidth = 0.6, StartMode = StartMode.Hint });

        Assert.Contains(IsClear(problem).Regions, region => region.Approach!.Path.Any(point => point.Y > 16));
    }

    [Fact]
    public void An_approach_that_the_robot_does_not_fit_is_blamed_on_the_map()
    {
        var problem = On(Hall, At("a", 2, 2), At("b", 3, 8))
            .Around(Rectangle(18, 0.3, 20, 21))
            .With(new() { RobotWidth = 0.6, StartMode = StartMode.Hint });

        Assert.InRange(problem.Judged().Notice("NARROW_PLACE").Place!.Value.X, 17, 21);
    }

    [Fact]
    public void A_plan_in_force_that_strands_a_robot_is_not_kept()
    {
        var problem = On(Field, At("a", 1, 0.1, 3010), At("b", 10, 30, 2990)) with
        {
            PreviousRegions =
            [
                new() { RobotId = "a", Shapes = [Outlined(0, 0, 100, 0, 100, 60, 50, 60, 50, 0.2, 0, 0.2)] },
                new() { RobotId = "b", Shapes = [Rectangle(0, 0.2, 50, 60)] },
            ],
        };

        Assert.Empty(problem.Judged().HandOvers);
        Assert.NotEmpty(IsClear(problem.With(new() { RobotWidth = 2 })).HandOvers);
    }

    [Fact]
    public void Where_open_ground_has_no_room_for_the_lanes_the_map_is_not_blamed()
    {
        // The robot in the middle of this block has no way out between the others.
        Robot[] block = [.. Enumerable.Range(0, 9).Select(i => At($"r{i}", 48 + 2.05 * (i % 3), 28 + 2.05 * (i / 3)))];

        var answer = On(Field, block).With(new() { RobotWidth = 2, Search = SearchLevel.Fast }).Judged();

        Assert.NotEmpty(answer.Notice("ROBOT_STRANDED").RobotIds);
        Assert.DoesNotContain(answer.Notices, notice => notice.Code == "NARROW_PLACE");
    }

    private static Partition IsClear(Problem problem, string name = "the answer")
    {
        var answer = problem.Judged(name);
        Assert.Empty(WidthOracle.Faults(problem, answer).Select(fault => $"{name}: {fault}"));
        Assert.DoesNotContain(answer.Notices, notice => notice.Code == "ROBOT_STRANDED");
        return answer;
    }
}
