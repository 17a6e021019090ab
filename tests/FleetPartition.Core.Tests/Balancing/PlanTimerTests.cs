using FleetPartition.Core.Balancing;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Tests.Balancing;

public class PlanTimerTests
{
    private static readonly Problem Racks = On(Field, At("a", 10, 5), At("b", 50, 5), At("c", 90, 5))
        .Around([.. Enumerable.Range(1, 9).Select(i => Rectangle(10 * i + 3, 12, 10 * i + 6, 52))])
        .With(
            new()
            {
                Routes = true,
                Balance = Balance.Time,
                Search = SearchLevel.Fast,
                Swath = 3,
                TurnTime = 2,
                RobotWidth = 2,
            }
        );

    [Fact]
    public void A_robot_at_its_most_area_takes_no_time_from_the_others()
    {
        var free = TimerOf(Racks).Divide([1, 4, 4], default);
        var limited = Racks with
        {
            Robots = [Racks.Robots[0] with { MaxArea = free.Plan.Works[0] }, .. Racks.Robots.Skip(1)],
        };
        var plan = TimerOf(limited).Divide([1, 4, 4], default);

        Assert.True(free.CommonTime([0, 1, 2]) < 0.9 * free.CommonTime([1, 2]));
        Assert.Equal(1, plan.CommonTime([0, 1, 2]) / plan.CommonTime([1, 2]), 1e-6);
    }

    [Fact]
    public void A_group_that_is_cut_again_gets_its_new_shares_and_the_others_keep_their_ground()
    {
        var before = TimerOf(Racks).Divide([1, 1, 1], default);
        double[] shares = [0.45, 2.0 / 3 - 0.45, 1.0 / 3];
        var shared = before.Problem with
        {
            Fleet =
            [
                .. before.Problem.Fleet.Zip(shares, (robot, share) => robot with { Capacity = share, Share = share }),
            ],
        };

        var after = new Planner(shared, new WidthCheck(shared), new ProgressMeter(null), Token).CutAgain(
            before.Plan,
            [0, 1]
        )!;

        Assert.Equal(0, after.StrandedRobots);
        Assert.Equal(0.45, after.Works[0] / after.Works.Sum(), 1e-9);
        var overlay = shared.Overlay;
        var kept = overlay.Intersection(overlay.ToShapes(after.Regions[2]), overlay.ToShapes(before.Plan.Regions[2]));
        Assert.Equal(before.Plan.Works[2], kept.Area, 1e-6);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(100_000_000, true)]
    public void Ground_changes_hands_only_while_the_budget_lasts(long budget, bool isImproved)
    {
        var timer = TimerOf(Racks, budget);
        var uneven = timer.WithFullRoutes(timer.Divide([2, 1, 1], default));

        var result = new ShareSearch(timer, even: 1.005).Improve(uneven, RouteEffort.Full, rounds: 0, moves: 4);

        Assert.Equal(isImproved, result.Finish < uneven.Finish);
    }

    [Fact]
    public void The_answer_is_the_same_on_one_core() =>
        Assert.Equal(SideBySide.Serially(Racks.Solve).Bytes(), Racks.Solve().Bytes());

    private static PlanTimer TimerOf(Problem problem, long budget = long.MaxValue)
    {
        var clean = Cleaner.Clean(problem, Token);
        return new(
            new Team(clean, [0, 1, 2]),
            new RegionRouter(clean, new Terrain(clean), Token),
            new BalanceBudget(budget),
            Token
        );
    }
}
