using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Tests.Routing;

public class RouteTests
{
    private static readonly PartitionOptions Mowing = new()
    {
        Routes = true,
        Swath = 3,
        Speed = 2,
        TurnTime = 5,
        Search = SearchLevel.Fast,
    };

    /// <summary>Two rooms, joined by a gap of 1.</summary>
    private static readonly Shape Dumbbell = Outlined(
        0,
        0,
        30,
        0,
        30,
        14.5,
        36,
        14.5,
        36,
        0,
        66,
        0,
        66,
        30,
        36,
        30,
        36,
        15.5,
        30,
        15.5,
        30,
        30,
        0,
        30
    );

    private static Partition Driven(Problem problem) => problem.Driven();

    private static Route RouteOf(Problem problem) => Driven(problem).Regions[0].Route!;

    private static IEnumerable<(double Length, double Degrees)> WorkingSteps(Route route) =>
        from leg in route.Legs
        where leg.Working
        from step in leg.Path.Zip(leg.Path.Skip(1), (a, b) => (X: b.X - a.X, Y: b.Y - a.Y))
        select (double.Hypot(step.X, step.Y), (double.Atan2Pi(step.Y, step.X) + 2) * 180 % 180);

    private static double LengthAlong(Route route, double degrees) =>
        WorkingSteps(route)
            .Where(step => Math.Abs(Math.IEEERemainder(step.Degrees - degrees, 180)) < 0.01)
            .Sum(step => step.Length);

    [Fact]
    public void A_rectangle_takes_the_fewest_passes_and_states_its_floor()
    {
        var answer = Driven(On(Field, At("a", 0, 0)).With(Mowing));
        var route = answer.Regions[0].Route!;

        Assert.InRange(route.Turns, 19, 21);
        Assert.InRange(LengthAlong(route, 0), 1850, 2000);
        Assert.InRange(route.CoveredShare, 0.998, 1);
        Assert.Equal(1000, answer.RouteSummary!.FloorTime, 1e-6);
        Assert.Single(route.Sorties);
        Assert.Empty(answer.Notices);
    }

    [Fact]
    public void Each_arm_of_an_L_is_swept_along_its_length()
    {
        var route = RouteOf(On(Outlined(0, 0, 120, 0, 120, 12, 12, 12, 12, 120, 0, 120), At("a", 1, 1)).With(Mowing));

        Assert.InRange(route.Turns, 6, 10);
    }

    [Fact]
    public void Asking_for_routes_changes_no_region_and_gives_the_same_bytes_again()
    {
        var problem = On(Field, At("a", 5, 5), At("b", 90, 20), At("c", 40, 50))
            .Around(Disc(new(50, 30), 8))
            .With(Mowing);
        var (plain, routed) = (problem.With(Mowing with { Routes = false }).Solve(), Driven(problem));

        Assert.Equal(
            plain.Bytes(),
            (
                routed with
                {
                    RouteSummary = null,
                    Regions = [.. routed.Regions.Select(region => region with { Route = null })],
                }
            ).Bytes()
        );
        Assert.Equal(routed.Bytes(), problem.Solve().Bytes());
    }

    [Theory]
    [InlineData(17)]
    [InlineData(-90)]
    public void A_sweep_angle_fixes_the_direction_of_the_passes(double degrees)
    {
        var route = RouteOf(On(Field, At("a", 0, 0)).With(Mowing with { SweepAngle = degrees }));

        Assert.True(LengthAlong(route, degrees) > 0.85 * 6000 / 3);
    }

    [Fact]
    public void An_open_route_ends_where_its_work_does()
    {
        var problem = On(Field, At("a", 50, 30));
        var open = RouteOf(problem.With(Mowing with { RouteEnd = RouteEnd.Anywhere }));

        Assert.True(open.Legs[^1].Working);
        Assert.True(open.Time < RouteOf(problem.With(Mowing)).Time);
    }

    [Fact]
    public void A_replan_sweeps_only_what_is_left_from_where_the_robots_are()
    {
        var first = On(Field, At("a", 5, 5), At("b", 95, 5), At("c", 50, 55)).With(Mowing);
        var later = On(Field, At("a", 20, 15), At("b", 80, 15)).With(Mowing).Zoned((Rectangle(-1, -1, 101, 30), 0)) with
        {
            PreviousRegions = first.Solve().AsPrevious(),
        };
        var answer = Driven(later);

        Assert.Equal(250, answer.RouteSummary!.FloorTime, 1e-6);
        Assert.All(answer.Regions, region =>
            Assert.InRange(WorkingSteps(region.Route!).Sum(step => step.Length), 480, 650)
        );
    }

    [Fact]
    public void A_finished_zone_across_a_slanting_wall_leaves_no_sliver_to_work_in()
    {
        for (var turn = 1; turn < 6; turn++)
        {
            var field = Outlined(0, 0, 60, 1.7 * turn, 55, 30, 0, 25);
            Assert.NotEmpty(RouteOf(On(field, At("a", 5, 5)).With(Mowing).Zoned((Disc(new(30, turn), 9.1), 0))).Legs);
        }
    }

    [Fact]
    public void A_ring_is_driven_in_laps()
    {
        var ring = On(Disc(new(0, 0), 60, 90), At("a", 55, 0)).Around(Disc(new(0, 0), 49, 90));

        Assert.InRange(RouteOf(ring.With(Mowing)).Turns, 7, 14);
    }

    [Fact]
    public void A_zone_slows_the_work_in_it_by_its_effort()
    {
        var problem = On(Field, At("a", 0, 0)).With(Mowing);
        var (plain, slow) = (RouteOf(problem), RouteOf(problem.Zoned((Field, 3))));

        Assert.Equal(plain.Time + WorkingSteps(slow).Sum(step => step.Length), slow.Time, 1e-6);
    }

    [Fact]
    public void Sorties_each_get_home_in_time_and_waste_little_of_the_endurance()
    {
        var route = RouteOf(On(Field, At("a", 0, 0) with { Endurance = 400, ServiceTime = 100 }).With(Mowing));

        Assert.Equal(4, route.Sorties.Count);
        Assert.All(route.Sorties, sortie => Assert.InRange(sortie.Time, 1, 400));
        Assert.Equal(route.Sorties.Sum(sortie => sortie.Time) + 300, route.Time, 1e-9);
    }

    [Theory]
    [InlineData(100, 1, "there and back")]
    [InlineData(400, 1e6, "no time to work")]
    [InlineData(400, 500, "1000 sorties")]
    public void An_endurance_that_is_too_short_is_refused_by_name(double endurance, double effort, string cause)
    {
        var problem = On(Field, At("tired", 0, 0) with { Endurance = endurance })
            .With(Mowing with { Swath = effort == 500 ? 2.5 : 3 })
            .Zoned((Field, effort));
        var refusal = Assert.Throws<InvalidProblemException>(problem.Solve);

        Assert.Equal(
            ("ENDURANCE_TOO_SHORT", "robots[0].endurance", "tired"),
            (refusal.Reason, refusal.Field, refusal.RobotId)
        );
        Assert.Contains("'tired'", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Ground_beyond_a_gap_too_narrow_is_reported()
    {
        var answer = Driven(On(Dumbbell, At("a", 0, 5)).With(Mowing with { RobotWidth = 2 }));

        Assert.Equal(["a"], answer.Notice("GROUND_OUT_OF_REACH").RobotIds);
        Assert.InRange(answer.Regions[0].Route!.CoveredShare, 0.49, 0.51);
        Assert.InRange(answer.RouteSummary!.OutOfReach.ToGeometry().Area, 900, 906);
        Assert.InRange(answer.RouteSummary.UncoveredArea, 895, 915);
    }

    [Fact]
    public void A_robot_that_fits_nowhere_near_its_start_gets_no_legs()
    {
        var answer = Driven(On(Dumbbell, At("stuck", 33, 15), At("free", 5, 5)).With(Mowing with { RobotWidth = 2 }));

        Assert.Equal(["stuck"], answer.Notice("NOTHING_IN_REACH").RobotIds);
        Assert.Equal((0, 0.0), (answer.Regions[0].Route!.Legs.Count, answer.Regions[0].Route!.Time));
    }

    [Fact]
    public void A_small_region_covers_what_it_can_of_a_neighbour_that_is_stuck()
    {
        var answer = Driven(
            On(Dumbbell, At("stuck", 33, 15, capacity: 200), At("small", 15, 15))
                .With(Mowing with { RobotWidth = 2, Swath = 20 })
        );

        Assert.InRange(answer.Regions[0].Route!.CoveredShare, 0.2, 0.3);
    }

    [Fact]
    public void Ground_that_a_narrow_place_cuts_off_is_reached_over_a_neighbours()
    {
        var problem = On(Field, At("a", 5, 30), At("b", 50, 30)).With(Mowing with { RobotWidth = 2 });
        var clean = Cleaner.Clean(problem, Token);
        var joinedByLane = Outlined(0, 0, 100, 0, 100, 60, 75, 60, 75, 0.5, 25, 0.5, 25, 60, 0, 60);
        var router = new RegionRouter(clean, new Terrain(clean), Token);
        var territory = router.TerritoryOf(
            0,
            new([
                [clean.Chart.ToRing(joinedByLane.Shell)],
            ]),
            new(5, 30)
        );
        var route = router.Route(0, [territory], new(5, 30), RouteEffort.Quick).Route;

        Assert.Equal(
            2,
            route.Legs.Count(leg =>
                !leg.Working && leg.Path.Max(point => point.X) - leg.Path.Min(point => point.X) >= 50
            )
        );
        Assert.DoesNotContain(route.Legs.Where(leg => leg.Working).SelectMany(leg => leg.Path), point =>
            point.X is > 25.001 and < 74.999
        );
    }

    [Fact]
    public void Hints_and_parts_cross_other_ground_with_a_notice()
    {
        var hinted = Driven(
            On(Field, At("a", 1, 1), At("b", 2, 1), At("c", 3, 1)).With(Mowing with { StartMode = StartMode.Hint })
        );
        var apart = Driven(On([Field, Rectangle(1e5, 0, 1e5 + 20, 20)], At("a", 1, 1)).With(Mowing));

        Assert.NotEmpty(hinted.Notice("ROUTE_CROSSES_REGIONS").RobotIds);
        Assert.Equal(["a"], apart.Notice("ROUTE_CROSSES_PARTS").RobotIds);
    }

    [Fact]
    public void Ground_that_a_robot_is_only_carried_over_is_not_in_its_reach()
    {
        var beyondGap = Outlined(
            110,
            0,
            150,
            0,
            150,
            29.5,
            152,
            29.5,
            152,
            0,
            222,
            0,
            222,
            60,
            152,
            60,
            152,
            30.5,
            150,
            30.5,
            150,
            60,
            110,
            60
        );
        var answer = Driven(On([Field, beyondGap], At("a", 5, 5)).With(Mowing with { RobotWidth = 2 }));

        Assert.InRange(answer.RouteSummary!.OutOfReach.ToGeometry().Area, 2395, 2405);
    }

    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(70, 0)]
    [InlineData(1e6, 0)]
    [InlineData(1e6, 5)]
    [InlineData(2, 5)]
    public void Swaths_of_any_size_cover_a_field_with_a_pond(double swath, double width)
    {
        var route = RouteOf(
            On(Outlined(0, 0, 60, 5, 50, 40, 8, 30), At("a", 10, 10))
                .Around(Disc(new(30, 20), 4))
                .With(Mowing with { Swath = swath, RobotWidth = width })
        );

        Assert.Contains(route.Legs, leg => leg.Working);
    }

    [Fact]
    public void A_route_across_longitude_180_has_its_length_in_metres()
    {
        var problem = On(
                Outlined(179.9995, 60, -179.9995, 60, -179.9995, 60.0005, 179.9995, 60.0005),
                At("a", 179.9996, 60.0001)
            )
            .OnGlobe()
            .With(Mowing);
        var answer = problem.Solve();

        Assert.InRange(answer.Regions[0].Route!.Length * 3 / answer.Area, 1, 1.15);
        Assert.All(answer.Regions[0].Route!.Legs.SelectMany(leg => leg.Path), point =>
            Assert.InRange(Math.Abs(point.X), 179.999, 180)
        );
    }

    [Fact]
    public void Figures_that_routes_cannot_use_are_refused_only_when_routes_are_asked_for()
    {
        var problem = On(Field, At("a", 0, 0), At("b", 9, 9) with { Speed = double.NaN });

        Assert.Equal(2, problem.Solve().Regions.Count);
        problem.With(Mowing).Refused("INVALID_MACHINE", "robots[1].speed");
        problem.With(Mowing with { Swath = null }).Refused("MISSING_SWATH", "robots[0].swath");
        problem.With(Mowing with { TurnTime = -1 }).Refused("INVALID_MACHINE", "options.turn_time");
        problem.With(Mowing with { Endurance = 0 }).Refused("INVALID_MACHINE", "options.endurance");
        problem.With(Mowing with { SweepAngle = double.NaN }).Refused("INVALID_OPTION", "options.sweep_angle");
    }

    [Fact]
    public void A_swath_far_too_small_is_refused_before_anything_is_divided()
    {
        var refusal = On(Field, At("a", 0, 0), At("b", 9, 9) with { Swath = 1e-3 })
            .With(Mowing)
            .Refused("SWATH_TOO_SMALL", "robots[1].swath");

        Assert.Contains("limit of 20000", refusal.Message);
    }

    [Fact]
    public void One_router_serves_many_threads_and_stops_when_it_is_cancelled()
    {
        var clean = Cleaner.Clean(
            On(Field, At("a", 5, 5)).Around(Disc(new(50, 30), 8)).With(Mowing with { RobotWidth = 2 }),
            Token
        );
        using var stop = new CancellationTokenSource();
        var router = new RegionRouter(clean, new Terrain(clean), stop.Token);
        var territory = router.TerritoryOf(0, clean.Ground, new(5, 5));
        RegionRoute Route(RouteEffort effort) => router.Route(0, [territory], new(5, 5), effort);

        Assert.Single(
            Enumerable.Range(0, 8).AsParallel().Select(_ => Route(RouteEffort.Quick).Route.Bytes()).Distinct()
        );
        stop.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => Route(RouteEffort.Quick));
    }
}
