using static FleetPartition.Core.Tests.Shifts.Lawn;

namespace FleetPartition.Core.Tests.Shifts;

public class ShiftTests
{
    [Theory]
    [InlineData(Balance.Time, null)]
    [InlineData(Balance.Work, 300.0)]
    public void If_nothing_goes_wrong_the_same_routes_go_on(Balance balance, double? endurance)
    {
        var problem = Job.With(Mowers with { Balance = balance, Endurance = endurance, ServiceTime = 100 })
            .WithRobot(0, robot => robot with { Speed = 2 });
        var shift = new Controller(problem, problem.Solve());
        var (planned, done) = (shift.TimeLeft, 0.0);

        for (var i = 0; i < 19; i++)
        {
            shift.Drive(planned / 20);
            var answer = shift.Replan(shift.Next(problem.Robots));

            Assert.Empty(answer.Changed());
            Assert.Empty(answer.HandOvers);
            Assert.InRange(answer.RouteSummary!.DoneShare, done - 1e-3, 1);
            done = answer.RouteSummary.DoneShare;
        }

        Assert.InRange(shift.Now + shift.TimeLeft, 0.98 * planned, 1.001 * planned);
        shift.Finish();
    }

    [Fact]
    public void The_others_share_the_work_of_a_robot_that_breaks_down_and_give_some_back_when_it_returns()
    {
        var shift = Job.After(0.4);
        var planned = shift.TimeLeft;

        var without = shift.Replan(shift.Next(Job.Robots.Skip(1)));
        Assert.InRange(without.RouteSummary!.FinishTime, 0.85 * planned, 1.0 * planned);
        Assert.Equal(0.4, without.RouteSummary.DoneShare, 0.03);
        Assert.Contains(without.HandOvers, over => over is { FromRobotId: "a", Work: > 100 });

        shift.Drive(0.3 * planned);
        shift.CarryHome("a");
        var back = shift.Replan(shift.Next(Job.Robots));
        Assert.InRange(back.Regions.Min(region => region.Route!.Time) / back.RouteSummary!.FinishTime, 0.9, 1);
        shift.Finish();
    }

    [Fact]
    public void A_narrow_robot_has_the_ground_of_a_wide_one_laid_again()
    {
        var shift = Job.WithRobot(0, robot => robot with { Swath = 5 }).After(0.2);

        shift.Replan(shift.Next(Job.Robots.Skip(1)));

        shift.Finish();
    }

    [Theory]
    [InlineData(0.98, false)]
    [InlineData(0.5, true)]
    public void A_robot_that_lags_is_helped_only_for_a_real_gain(double pace, bool isHelped)
    {
        var shift = Job.After(0.4, id => id == "a" ? pace : 1);

        Assert.Equal(isHelped, shift.Replan(shift.Next(Job.Robots)).Changed().Length > 0);
    }

    [Fact]
    public void A_new_obstacle_changes_only_the_route_that_it_is_on()
    {
        var shift = Job.After(0.05);
        var points = shift
            .Answer.Regions[2]
            .Route!.Legs.Where(leg => leg.Working)
            .SelectMany(leg => leg.Path)
            .ToArray();
        var corner = points[(points.Length / 3)..^4].MaxBy(point => point.X);

        var answer = shift.Replan(shift.Next(Job.Robots).Around(Disc(corner, 1.5)));

        Assert.Equal(["c"], answer.Changed());
        shift.Finish();
    }

    [Fact]
    public void Ground_under_an_obstacle_that_has_gone_is_covered()
    {
        var shift = Job.Around(Rectangle(40, 20, 60, 40)).After(0.9);

        shift.Replan(shift.Next(Job.Robots).Around());

        shift.Finish();
    }

    [Fact]
    public void A_robot_in_a_place_that_is_closed_now_is_led_out()
    {
        var shift = Job.After(0.5);
        var request = shift.Next(Job.Robots);
        var place = request.Robots[1].Start!.Value;

        var answer = shift.Replan(request.Around(Rectangle(place.X - 1, place.Y - 3, place.X + 3, place.Y + 3)));

        Assert.Equal(["b"], answer.Notice("ROBOT_LED_OUT").RobotIds);
        var wayOut = answer.Regions[1].Route!.Legs[0];
        Assert.False(wayOut.Working);
        Assert.True(wayOut.Path[1].X < place.X);
        shift.Finish();
    }

    [Fact]
    public void A_robot_that_stands_off_its_route_is_planned_from_there()
    {
        var shift = Job.After(0.5);

        var answer = shift.Replan(shift.Next(Job.Robots).WithRobot(0, robot => robot with { Start = new(10, 31) }));

        Assert.Equal(new(10, 31), answer.Regions[0].Route!.Legs[0].Path[0]);
        Assert.Contains("a", answer.Changed());
        shift.Finish();
    }

    [Fact]
    public void Progress_alone_tells_where_robots_stand_and_where_their_homes_are()
    {
        var shift = Job.After(0.5);
        var request = shift.Next(Job.Robots);

        var answer = (request with { Robots = [.. Job.Robots.Select(robot => new Robot { Id = robot.Id })] }).Solve();

        Assert.Empty(answer.Changed());
        Assert.Equal(request.Robots[1].Start!.Value.X, answer.Regions[1].Start.X, 1e-6);
        Assert.Equal(new(50, 5), answer.Regions[1].Home);
    }

    [Fact]
    public void With_the_work_done_only_the_ways_home_are_left()
    {
        var away = Job.WithRobot(0, robot => robot with { Home = new(5, 35) }).Zoned((Field, 0));

        var answer = away.Solve();

        Assert.Equal([30, 0, 0], answer.Regions.Select(region => region.Route!.Length));
        Assert.Equal(1, answer.RouteSummary!.DoneShare);
    }

    [Fact]
    public void A_robot_that_is_low_is_serviced_at_its_home_and_never_where_it_stands()
    {
        var problem = Job.With(Mowers with { Endurance = 2000, ServiceTime = 20 });
        var shift = problem.After(0.3);

        var answer = shift.Replan(shift.Next(Job.Robots).WithRobot(0, robot => robot with { EnduranceLeft = 120 }));

        var route = answer.Regions[0].Route!;
        Assert.InRange(route.Sorties[0].Time, 1, 120);
        Assert.Equal(new(5, 5), route.Legs[route.Sorties[1].FirstLeg].Path[0]);
        shift.Finish();
    }

    [Fact]
    public void A_robot_that_cannot_get_home_on_what_it_has_left_is_named()
    {
        var shift = Job.With(Mowers with { Endurance = 2000 }).After(0.5);

        var answer = shift.Replan(shift.Next(Job.Robots).WithRobot(0, robot => robot with { EnduranceLeft = 1 }));

        Assert.Equal(["a"], answer.Notice("ENDURANCE_TOO_LOW").RobotIds);
    }

    [Fact]
    public void A_wait_that_no_progress_can_measure_gets_a_notice()
    {
        var problem = On(Field, At("a", 5, 5) with { ReadyIn = 100 }).With(Mowers);

        var answer = problem
            .After(0.01)
            .Next(problem.Robots)
            .WithRobot(0, robot => robot with { ReadyIn = null })
            .Solve();

        Assert.Equal(["a"], answer.Notice("READY_ASSUMED").RobotIds);
    }

    [Fact]
    public void Progress_uses_up_endurance()
    {
        var shift = Job.With(Mowers with { Endurance = 2000 }).After(0.5);
        var used = shift.Now;

        Assert.Equal(2000 - used, shift.Replan(shift.Next(Job.Robots)).Regions[0].Route!.EnduranceLeft!.Value, 2.0);
    }

    [Fact]
    public void An_answer_of_release_0_2_serves_where_the_swaths_are_known()
    {
        static Region AsReleased(Region region) =>
            region with
            {
                Route = region.Route! with
                {
                    Swath = 0,
                    EnduranceLeft = null,
                    Legs = [.. region.Route.Legs.Select(leg => leg with { StartTime = 0, Time = 0 })],
                },
            };
        var shift = Job.With(Mowers with { Endurance = 2000 }).After(0.5);
        var request = shift.Next(Job.Robots) with
        {
            PreviousPlan = shift.Answer with { Regions = [.. shift.Answer.Regions.Select(AsReleased)] },
        };

        var answer = request.Solve();

        Assert.Empty(answer.Changed());
        Assert.Equal(3, answer.Notice("SWATH_ASSUMED").RobotIds.Count);
        Assert.Equal(2000 - shift.Now, answer.Regions[0].Route!.EnduranceLeft!.Value, 2.0);
        var unknown = request.With(Mowers with { Swath = null }) with { Robots = [Job.Robots[0] with { Swath = 2 }] };
        Assert.Equal("b", unknown.Refused("PREVIOUS_PLAN_LACKS_SWATH", "previous_plan").RobotId);
    }

    [Theory]
    [InlineData("a", -1, "INVALID_PROGRESS", "progress[0].length")]
    [InlineData("a", double.NaN, "INVALID_PROGRESS", "progress[0].length")]
    [InlineData("a", 1e4, "PROGRESS_PAST_END", "progress[0].length")]
    [InlineData("z", 1, "UNKNOWN_ROBOT", "progress[0].robot_id")]
    public void Progress_that_cannot_be_is_refused_by_name(string id, double length, string reason, string field)
    {
        var request = Job.After(0.1).Next(Job.Robots) with { Progress = [new() { RobotId = id, Length = length }] };

        Assert.Equal(id, request.Refused(reason, field).RobotId);
    }

    [Fact]
    public void Progress_needs_routes_in_the_plan_in_force_and_in_the_request()
    {
        var shift = Job.After(0.1);
        var request = shift.Next(Job.Robots);

        (request with { PreviousPlan = null, PreviousRegions = shift.Answer.AsPrevious() }).Refused(
            "PREVIOUS_PLAN_HAS_NO_ROUTES",
            "previous_plan"
        );
        request.With(Mowers with { Routes = false }).Refused("UNSUPPORTED_OPTION", "progress");
    }

    [Fact]
    public void A_request_that_drops_the_progress_of_a_shift_is_told()
    {
        var shift = Job.After(0.3);
        shift.Replan(shift.Next(Job.Robots));

        (shift.Next(Job.Robots) with { Progress = [] }).Solve().Notice("PROGRESS_NOT_GIVEN");
    }

    [Fact]
    public void What_an_answer_carries_does_not_grow_with_the_number_of_replans()
    {
        static int Vertices(Partition answer) =>
            answer.RouteSummary!.Finished.Sum(shape => shape.Rings().Sum(ring => ring.Count));
        var (often, once) = (Job.After(0.01), Job.After(0.8));
        var interval = often.TimeLeft / 100;

        for (var i = 0; i < 80; i++)
        {
            var request = often.Next(Job.Robots);
            often.Accept(request, request.Solve());
            often.Drive(interval);
        }

        Assert.InRange(Vertices(often.Answer), 1, 1.5 * Vertices(once.Next(Job.Robots).Solve()));
    }
}
