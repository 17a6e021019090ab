using static FleetPartition.Core.Tests.Shifts.Lawn;

namespace FleetPartition.Core.Tests.Shifts;

/// <summary>What a request can say of robots that are under way, with no progress.</summary>
public class HomeAndTrackTests
{
    /// <summary>Passes over the lower half, a swath apart. Every second one lies a little low, and leaves a hairline.</summary>
    private static readonly Track[] Wandering =
    [
        .. Enumerable
            .Range(0, 15)
            .Select(pass => 1 + 2 * pass - pass % 2 * 0.2)
            .Select(y => new Track { Line = [new(0, y), new(100, y)], Width = 2 }),
    ];

    [Fact]
    public void Routes_end_and_are_serviced_at_the_home_and_the_balance_counts_the_way()
    {
        var problem = On(Field, At("near", 25, 30), At("far", 75, 30) with { Home = new(5, 5), EnduranceLeft = 500 })
            .With(Mowers with { Endurance = 900, ServiceTime = 30 });

        var answer = problem.Driven();

        var far = answer.Regions[1];
        Assert.Equal(new(5, 5), far.Home);
        Assert.InRange(far.Route!.Sorties[0].Time, 1, 500);
        Assert.InRange(answer.Regions.Min(region => region.Route!.Time) / answer.RouteSummary!.FinishTime, 0.95, 1);
    }

    [Fact]
    public void A_robot_that_is_not_ready_yet_sets_out_later_with_less()
    {
        var answer = Job.WithRobot(1, robot => robot with { ReadyIn = 600 }).Driven();

        Assert.Equal(600, answer.Regions[1].Route!.Legs[0].StartTime);
        Assert.InRange(answer.Regions.Min(region => region.Route!.Time) / answer.RouteSummary!.FinishTime, 0.9, 1);
    }

    [Fact]
    public void A_robot_that_is_ready_only_after_the_end_gets_no_work()
    {
        var answer = Job.WithRobot(1, robot => robot with { ReadyIn = 5000 }).Driven();

        Assert.Equal(["b"], answer.Notice("READY_TOO_LATE").RobotIds);
        Assert.InRange(answer.RouteSummary!.FinishTime, 1500, 2000);
    }

    [Fact]
    public void A_home_to_which_no_way_leads_is_refused() =>
        Job.WithRobot(0, robot => robot with { Home = new(95, 5) })
            .Around(Rectangle(70, -1, 72, 61))
            .Refused("HOME_OUT_OF_REACH", "robots[0].home");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Hairlines_between_tracks_or_zones_are_forgiven_and_reported(bool asTracks)
    {
        var problem = asTracks
            ? Job with
            {
                Workspace = Job.Workspace with { Tracks = Wandering },
            }
            : Job.Zoned([
                .. Wandering.Select(track => (Rectangle(0, track.Line[0].Y - 1, 100, track.Line[0].Y + 1), 0.0)),
            ]);

        var (forgiving, strict) = (problem.Solve(), problem.With(Mowers with { ForgivenGap = 0 }).Solve());

        forgiving.Notice("GAPS_FORGIVEN");
        Assert.Equal(7 * 0.2 * 100, forgiving.RouteSummary!.ForgivenArea, 1.0);
        Assert.Equal(0.5, forgiving.RouteSummary.DoneShare, 0.005);
        Assert.Equal(0, strict.RouteSummary!.ForgivenArea);
        Assert.True(strict.RouteSummary.FinishTime > 1.2 * forgiving.RouteSummary.FinishTime);
    }

    [Fact]
    public void Tracks_take_the_place_of_progress_in_a_shift()
    {
        var shift = Job.After(0.5);
        var request = shift.Next(Job.Robots) with
        {
            Progress = [],
            Workspace = Job.Workspace with { Tracks = [.. shift.Worked] },
        };

        var answer = shift.Replan(request);

        Assert.InRange(answer.RouteSummary!.FinishTime / shift.Now, 0.95, 1.1);
        shift.Finish();
    }

    [Fact]
    public void Tracks_beside_progress_change_no_route()
    {
        var shift = Job.After(0.5);

        var answer = shift.Replan(
            shift.Next(Job.Robots) with
            {
                Workspace = Job.Workspace with { Tracks = [.. shift.Worked] },
            }
        );

        Assert.Empty(answer.Changed());
    }

    [Fact]
    public void A_track_needs_a_width() =>
        (Job with { Workspace = Job.Workspace with { Tracks = [Wandering[0] with { Width = 0 }] } }).Refused(
            "INVALID_TRACK",
            "workspace.tracks[0].width"
        );
}
