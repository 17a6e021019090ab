using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Tests.Shifts;
using FleetPartition.Core.Verification.Routes;

namespace FleetPartition.Core.Tests.Routing;

public class TrafficTests
{
    private static readonly PartitionOptions Apart = Lawn.Mowers with { Separation = 1.5, StartMode = StartMode.Hint };
    private static readonly Problem OnePad = On(Field, At("a", 5, 5), At("b", 5, 5), At("c", 5, 5)).With(Apart);
    private static readonly Problem Spread = Lawn.Job.With(Apart);

    private static IEnumerable<Leg> LegsOf(Partition answer) => answer.Regions.SelectMany(region => region.Route!.Legs);

    [Fact]
    public void Robots_leave_a_shared_pad_one_at_a_time_and_wait_on_it()
    {
        var answer = OnePad.Driven();

        Assert.Equal(["a", "b", "c"], answer.Notice("SHARED_PAD").RobotIds);
        double[] departures = [.. answer.Regions.Select(region => region.Route!.Legs[0].StartTime).Order()];
        Assert.True(departures[0] == 0 && departures[1] >= 1.5 && departures[2] >= 3, string.Join(", ", departures));
        Assert.InRange(LegsOf(answer).Sum(leg => leg.After.Count), 4, 30);
    }

    [Fact]
    public void Docks_that_are_nearer_than_the_separation_are_named()
    {
        var answer = On(Field, At("a", 5, 2), At("b", 6.2, 2), At("c", 7.4, 2), At("d", 50, 2)).With(Apart).Driven();

        Assert.Equal(["a", "b", "c"], answer.Notice("DOCKS_TOO_NEAR").RobotIds);
    }

    [Fact]
    public void Waits_count_against_the_endurance_and_each_sortie_still_gets_home()
    {
        var answer = OnePad.With(Apart with { Endurance = 400, ServiceTime = 30 }).Driven();

        Assert.All(answer.Regions, region => Assert.True(region.Route!.Sorties.Count > 2));
        Assert.All(answer.Regions.SelectMany(region => region.Route!.Sorties), sortie =>
            Assert.InRange(sortie.Time, 1, 400)
        );
    }

    [Fact]
    public void Robots_that_have_to_swap_places_in_an_aisle_use_a_side_aisle()
    {
        List<Fallback> seen = [];
        var problem = Swapping([Rectangle(0, 0, 30, 1.2), Rectangle(14, 0, 15.2, 8)]);

        var answer = FallbackLog.Watch((fallback, _) => seen.Add(fallback), problem.Solve);

        Assert.Contains(Fallback.SideStep, seen);
        Assert.Empty(new TrafficOracle(problem, answer).Faults(drives: 50));
    }

    [Fact]
    public void Where_robots_cannot_get_past_each_other_the_refusal_names_them_and_the_place()
    {
        var refusal = Assert.Throws<InvalidProblemException>(() => Swapping([Rectangle(0, 0, 30, 1.2)]).Solve());

        Assert.Equal("NO_SAFE_ORDER", refusal.Reason);
        Assert.Contains("'a', 'b'", refusal.Message);
        Assert.InRange(refusal.Place!.Value.X, 10, 20);
    }

    [Fact]
    public void A_separation_needs_routes() =>
        OnePad.With(Apart with { Routes = false }).Refused("UNSUPPORTED_OPTION", "options.separation");

    [Fact]
    public void Without_a_separation_robots_that_would_touch_are_named()
    {
        var notice = OnePad.With(Apart with { Separation = 0 }).Solve().Notice("ROBOTS_MEET");
        var far = On([Rectangle(0, 0, 20, 20), Rectangle(30, 0, 50, 20)], At("a", 5, 5), At("b", 35, 5))
            .With(Lawn.Mowers with { Balance = Balance.Work });

        Assert.Contains("after 0.0 s at (5, 5). The option separation", notice.Message);
        Assert.DoesNotContain(far.Solve().Notices, each => each.Code == "ROBOTS_MEET");
    }

    [Fact]
    public void A_calm_shift_keeps_its_routes_and_the_conditions_that_are_not_met_yet()
    {
        var shift = OnePad.After(0.001);
        var (planned, conditions) = (shift.TimeLeft, LegsOf(shift.Answer).Sum(leg => leg.After.Count));

        foreach (var part in new[] { 0.3, 0.3, 0.35 })
        {
            Assert.Empty(shift.Replan(shift.Next(OnePad.Robots)).Changed());
            shift.Drive(part * planned);
        }

        Assert.InRange(LegsOf(shift.Answer).Sum(leg => leg.After.Count), 1, conditions - 1);
    }

    [Fact]
    public void A_robot_that_has_left_stands_in_the_way_until_a_request_leaves_it_out()
    {
        var shift = Spread.After(0.4);
        var others = Spread.Robots.Skip(1).ToArray();

        var around = shift.Replan(shift.Next(others));
        var stopped = Assert.Single(around.RouteSummary!.StoppedRobots);
        Assert.Equal(["b", "c"], around.Changed());
        Assert.Equal(stopped.Place, around.Notice("ROBOT_STOPPED").Place);

        shift.Drive(100);
        var request = shift.Next(others);
        var still = shift.Replan(
            request with
            {
                Progress = [.. request.Progress, new() { RobotId = "a", Length = 0 }],
            }
        );
        Assert.Equal(stopped, Assert.Single(still.RouteSummary!.StoppedRobots));
        Assert.Empty(still.Changed());

        shift.Drive(100);
        Assert.Empty(shift.Replan(shift.Next(others)).RouteSummary!.StoppedRobots);
        shift.Finish();
    }

    [Fact]
    public void Robots_that_stand_too_near_each_other_part_first()
    {
        var shift = Spread.After(0.4);
        var request = shift
            .Next(Spread.Robots)
            .WithRobot(0, robot => robot with { Start = new(50, 30) })
            .WithRobot(1, robot => robot with { Start = new(50.6, 30) });

        Assert.Equal(["a", "b"], shift.Replan(request).Notice("ROBOTS_TOO_NEAR").RobotIds);
    }

    [Fact]
    public void The_verifier_finds_a_condition_that_is_missing_and_a_circle()
    {
        var answer = OnePad.Solve();
        var clean = Cleaner.Clean(OnePad, Token);
        string? FaultWith(Func<Region, int, Leg, Leg> change)
        {
            Route[] routes =
            [
                .. answer.Regions.Select(region =>
                    region.Route! with
                    {
                        Legs = [.. region.Route.Legs.Select((leg, i) => change(region, i, leg))],
                    }
                ),
            ];
            return new SeparationCheck(clean, new Course(clean, Token), clean.Fleet, routes, Token).Fault();
        }

        Condition[] AfterOther(Region region) => [new() { RobotId = region.RobotId == "a" ? "b" : "a", Legs = 1 }];

        Assert.Null(FaultWith((_, _, leg) => leg));
        Assert.Contains("Nothing keeps", FaultWith((_, i, leg) => i == 0 ? leg with { After = [] } : leg));
        Assert.Contains(
            "wait for ever",
            FaultWith((region, i, leg) => i == 0 ? leg with { After = AfterOther(region) } : leg)
        );
    }

    /// <summary>All is finished, and each of two robots stands at the other's home.</summary>
    private static Problem Swapping(Shape[] aisles) =>
        On(aisles, At("a", 10, 0.6) with { Home = new(20, 0.6) }, At("b", 20, 0.6) with { Home = new(10, 0.6) })
            .Zoned((Rectangle(-1, -1, 31, 9), 0))
            .With(Apart with { Separation = 1 });
}
