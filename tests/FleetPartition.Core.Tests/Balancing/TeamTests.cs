namespace FleetPartition.Core.Tests.Balancing;

/// <summary>A balance of time leaves no ground that some robot can reach.</summary>
public class TeamTests
{
    private static readonly PartitionOptions ByTime = new()
    {
        Routes = true,
        Balance = Balance.Time,
        Swath = 2,
        RobotWidth = 2,
        Search = SearchLevel.Fast,
    };

    /// <summary>A room of 20 and one of 59, with a gap between them that is too narrow.</summary>
    private static Problem TwoRooms(params Robot[] robots) =>
        On(Rectangle(0, 0, 80, 30), robots).Around(Rectangle(20, 0, 21, 14), Rectangle(20, 15, 21, 30)).With(ByTime);

    private static double Covered(Problem problem) => new RouteOracle(problem, problem.Driven()).CoveredShare();

    [Theory]
    [InlineData(StartMode.Anchored)]
    [InlineData(StartMode.Hint)]
    public void Each_room_is_shared_between_the_robots_that_are_in_it(StartMode mode)
    {
        var problem = TwoRooms(At("a", 10, 15), At("b", 70, 15), At("c", 10, 5), At("d", 25, 25))
            .With(ByTime with { StartMode = mode });

        var answer = problem.Driven();

        Assert.InRange(new RouteOracle(problem, answer).CoveredShare(), 0.99, 1);
        Assert.Equal(600, answer.Regions[0].Area + answer.Regions[2].Area, 1.001);
        Assert.Equal(1, answer.Regions[1].Route!.Time / answer.Regions[3].Route!.Time, 0.08);
    }

    [Fact]
    public void Free_robots_are_set_down_so_that_every_large_room_has_one() =>
        Assert.InRange(Covered(TwoRooms(Free(3))), 0.99, 1);

    [Fact]
    public void A_part_that_is_shut_off_goes_to_the_robot_in_it() =>
        Assert.InRange(Covered(TwoRooms(At("a", 10, 15), At("b", 70, 15)).Around(Rectangle(20, 0, 21, 30))), 0.99, 1);

    [Fact]
    public void A_robot_that_is_stuck_holds_no_ground_that_others_can_reach()
    {
        var corridor = On(
                [Rectangle(0, 0, 30, 30), Rectangle(30, 14, 40, 15)],
                At("stuck", 38, 14.5),
                At("a", 5, 5),
                At("b", 25, 5)
            )
            .With(ByTime);

        var answer = corridor.Driven();

        Assert.Equal(["stuck"], answer.Notice("NOTHING_IN_REACH").RobotIds);
        Assert.InRange(answer.RouteSummary!.UncoveredArea, 10, 16);
    }

    [Fact]
    public void Limits_of_area_may_force_ground_on_a_robot_that_cannot_reach_it()
    {
        var answer = TwoRooms(At("a", 10, 15), At("b", 70, 15) with { MaxArea = 1000 }).Driven();

        Assert.InRange(answer.Regions[1].Area, 0, 1000.001);
        Assert.Equal(["a"], answer.Notice("GROUND_OUT_OF_REACH").RobotIds);
        Assert.InRange(Covered(TwoRooms(At("a", 10, 15), At("b", 70, 15) with { MaxArea = 1800 })), 0.99, 1);
    }

    [Fact]
    public void Under_a_balance_of_work_such_ground_is_a_notice()
    {
        var problem = TwoRooms(At("a", 10, 15), At("b", 70, 15)).With(ByTime with { Balance = Balance.Work });

        Assert.Equal(["a"], problem.Driven().Notice("GROUND_OUT_OF_REACH").RobotIds);
    }

    [Fact]
    public void An_unchanged_request_keeps_the_plan_of_each_team()
    {
        var problem = TwoRooms(At("a", 10, 15), At("b", 70, 15), At("c", 30, 5));

        Assert.Empty((problem with { PreviousRegions = problem.Solve().AsPrevious() }).Driven().HandOvers);
    }
}
