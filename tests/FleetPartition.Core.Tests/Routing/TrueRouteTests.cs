using NetTopologySuite.Geometries;

namespace FleetPartition.Core.Tests.Routing;

/// <summary>A route does what it says for a robot that has a body, stops at corners, and switches its tool.</summary>
public class TrueRouteTests
{
    private static readonly PartitionOptions Wide = new()
    {
        Routes = true,
        Swath = 1.2,
        RobotWidth = 1,
        TurnTime = 3,
        Search = SearchLevel.Fast,
    };

    private static Problem Turned(Problem problem, double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        Position Turn(Position point) => new(point.X * cos - point.Y * sin, point.X * sin + point.Y * cos);
        return problem.Around([.. problem.Workspace.Obstacles.Select(shape => shape.Map(Turn))]) with
        {
            Workspace = problem.Workspace with
            {
                Areas = [.. problem.Workspace.Areas.Select(shape => shape.Map(Turn))],
                Obstacles = [.. problem.Workspace.Obstacles.Select(shape => shape.Map(Turn))],
            },
            Robots = [.. problem.Robots.Select(robot => robot with { Start = Turn(robot.Start!.Value) })],
        };
    }

    private static IEnumerable<LineString> Steps(Partition answer, Func<Leg, bool>? isWanted = null) =>
        from leg in answer.Regions.SelectMany(region => region.Route!.Legs)
        where isWanted?.Invoke(leg) != false
        from step in leg.Path.Zip(leg.Path.Skip(1))
        select new LineString([step.First.ToPoint().Coordinate, step.Second.ToPoint().Coordinate]);

    [Theory]
    [InlineData(0)]
    [InlineData(33)]
    public void A_tool_does_not_work_through_a_wall(double degrees)
    {
        var stalls = On(Rectangle(0, 0, 15, 12), At("a", 1, 11))
            .Around([.. Enumerable.Range(1, 9).Select(i => Rectangle(1.5 * i, 0, 1.5 * i + 0.1, 9))])
            .With(Wide with { Swath = 3, RobotWidth = 0.5 });
        var problem = Turned(stalls, degrees);

        var answer = problem.Driven();

        var covered = new RouteOracle(problem, answer).CoveredShare();
        Assert.InRange(covered, 0.997, 1);
        Assert.Equal(covered, answer.Regions[0].Route!.CoveredShare, 0.001);
    }

    [Fact]
    public void Ground_behind_a_thin_wall_is_out_of_reach_however_near_it_is()
    {
        var answer = On(Rectangle(0, 0, 20, 10), At("a", 5, 5))
            .Around(Rectangle(18, 0, 18.1, 4.9), Rectangle(18, 5.1, 18.1, 10))
            .With(Wide with { Swath = 6 })
            .Driven();

        answer.Notice("GROUND_OUT_OF_REACH");
        Assert.InRange(answer.RouteSummary!.OutOfReach.ToGeometry().Area, 17, 19.1);
        Assert.InRange(answer.RouteSummary.UncoveredArea, 16, 19.5);
    }

    [Fact]
    public void Posts_hide_nothing_and_so_cost_no_detours()
    {
        var open = On(Rectangle(0, 0, 60, 36), At("a", 1, 1)).With(Wide with { Swath = 6 });
        var orchard = open.Around([
            .. Enumerable.Range(0, 54).Select(i => Disc(new(6 + 6 * (i % 9), 5 + 6 * (i / 9)), 0.15, 6)),
        ]);

        Assert.InRange(orchard.Driven().RouteSummary!.FinishTime / open.Driven().RouteSummary!.FinishTime, 0.9, 1.1);
    }

    [Theory]
    [InlineData(0, 1.6)]
    [InlineData(21, 1.6)]
    [InlineData(0, 0)]
    public void An_alley_no_wider_than_the_swath_takes_one_pass(double degrees, double width)
    {
        var racks = On(Rectangle(0, 0, 100, 39), At("a", 1.5, 1.5))
            .Around([.. Enumerable.Range(0, 9).Select(i => Rectangle(3, 3 + 4 * i, 97, 4 + 4 * i))])
            .With(Wide with { Swath = 3.2, RobotWidth = width, TurnTime = 10 });
        var across = Turned(On(Rectangle(50, 0, 50.001, 39)), degrees).Workspace.Areas.ToGeometry();

        var answer = Turned(racks, degrees).Driven();

        Assert.Equal(10, Steps(answer).Count(across.Intersects));
    }

    [Fact]
    public void A_bent_alley_takes_one_lap()
    {
        var ring = On(Disc(new(0, 0), 30, 60), At("a", 28.5, 0)).Around(Disc(new(0, 0), 27.2, 60));

        var route = ring.With(Wide with { Swath = 3 }).Driven().Regions[0].Route!;

        Assert.InRange(route.Length / (2 * Math.PI * 28.6), 0.95, 1.05);
    }

    [Theory]
    [InlineData(0, 3, null)]
    [InlineData(1, 0, null)]
    [InlineData(2, 10, null)]
    [InlineData(3, 3, 500.0)]
    public void A_long_stretch_that_covers_nothing_new_is_transit(int seed, double width, double? endurance)
    {
        var random = new Random(seed);
        var (x, y) = (40 + random.Next(60), 30 + random.Next(40));
        var problem = On(Outlined(0, 0, 200, 10 * seed, 190, 130, 5 * seed, 140), At("a", 26, 16))
            .Around(Rectangle(x, y, x + 40, y + 40))
            .With(Wide with { Swath = 12, RobotWidth = width, Speed = 3, TurnTime = 12, Endurance = endurance });

        Assert.InRange(new RouteOracle(problem, problem.Driven()).LongestIdleWork(0), 0, 2);
    }

    [Theory]
    [InlineData(0, 0.5, 0.5, null)]
    [InlineData(1, 0.6, 0.5, 200.0)]
    [InlineData(2, 2, 0.2, null)]
    [InlineData(3, 1, 0, 150.0)]
    public void A_noisy_outline_and_chair_legs_make_no_short_step(
        int seed,
        double swath,
        double width,
        double? endurance
    )
    {
        var random = new Random(seed);
        var noisy = Disc(new(0, 0), 6, 400)
            .Map(point => new(point.X + 0.06 * random.NextDouble(), point.Y + 0.06 * random.NextDouble()));
        var legs = Enumerable
            .Range(0, 12)
            .Select(i => Disc(new(-3 + 0.45 * (i % 6) + i % 6 / 2, 0.45 * (i / 6)), 0.03, 4));
        var problem = On(noisy, At("a", 0, -3), At("b", 5.9, 0))
            .Around([.. legs])
            .With(Wide with { Swath = swath, RobotWidth = width, Endurance = endurance });

        Assert.InRange(Steps(problem.Driven()).Min(step => step.Length), swath / 10, swath);
    }

    public static TheoryData<string> ShutOffRooms => ["ring of obstacles", "island in a hole", "wall across", "margin"];

    [Theory]
    [MemberData(nameof(ShutOffRooms))]
    public void Ground_that_is_shut_off_is_out_of_reach_and_no_route_crosses_to_it(string how)
    {
        var (hall, inner, around) = (Rectangle(0, 0, 20, 12), Rectangle(12, 4, 18, 8), Rectangle(11.7, 3.7, 18.3, 8.3));
        var problem = On(hall, At("a", 2, 2)).With(Wide);
        problem = how switch
        {
            "ring of obstacles" => problem.Around(around with { Holes = [inner.Shell] }),
            "island in a hole" => On([hall with { Holes = [around.Shell] }, inner], At("a", 2, 2)).With(Wide),
            "wall across" => problem.Around(Rectangle(11, 0, 11.3, 12)),
            _ => problem
                .Around(Rectangle(11, 0, 11.3, 5.8), Rectangle(11, 6.2, 11.3, 12))
                .With(Wide with { SafetyMargin = 0.3 }),
        };

        var answer = problem.Driven();

        answer.Notice("GROUND_OUT_OF_REACH");
        Assert.DoesNotContain(answer.Notices, notice => notice.Code == "ROUTE_CROSSES_PARTS");
        Assert.True(answer.RouteSummary!.OutOfReach.ToGeometry().Covers(inner.ToPolygon()));
        problem.With(problem.Options with { RobotWidth = 0 }).Driven().Notice("ROUTE_CROSSES_PARTS");
    }

    [Fact]
    public void The_gap_between_two_areas_is_crossed_round_an_obstacle_in_it()
    {
        var hedge = Rectangle(21, -3, 23, 9);

        var answer = On([Rectangle(0, 0, 20, 12), Rectangle(25, 0, 40, 8)], At("a", 2, 2))
            .Around(hedge)
            .With(Wide)
            .Driven();

        answer.Notice("ROUTE_CROSSES_PARTS");
        Assert.InRange(answer.Regions[0].Route!.CoveredShare, 0.995, 1);
        Assert.InRange(Steps(answer).Min(hedge.ToPolygon().Distance), 0.49, 2);
    }

    [Theory]
    [InlineData(0.97, false, false)]
    [InlineData(0.99, true, false)]
    [InlineData(1, false, true)]
    [InlineData(1, true, true)]
    [InlineData(1.005, false, true)]
    [InlineData(1.02, true, true)]
    public void A_door_is_open_to_a_route_just_if_it_is_open_to_the_region(
        double door,
        bool hasPointedJambs,
        bool isOpen
    )
    {
        var tip = hasPointedJambs ? 0.1 : 0;
        var rooms = On(Rectangle(0, 0, 20, 10), At("a", 2, 2))
            .Around(
                Outlined(9.9, 0, 10.1, 0, 10.1, 4 - tip, 10, 4, 9.9, 4 - tip),
                Outlined(9.9, 10, 9.9, 4 + door + tip, 10, 4 + door, 10.1, 4 + door + tip, 10.1, 10)
            );

        var region = Turned(rooms, hasPointedJambs ? 17 : 0).With(Wide).Driven().Regions[0];

        Assert.Equal((isOpen, isOpen), (region.ReachableShare > 0.9, region.Route!.CoveredShare > 0.9));
    }

    [Fact]
    public void A_leg_begins_when_the_last_has_ended_or_after_the_service()
    {
        var route = On(Field, At("a", 0, 0))
            .With(Wide with { Swath = 6, Endurance = 500, ServiceTime = 77 })
            .Driven()
            .Regions[0]
            .Route!;

        var pauses = route.Legs.Zip(route.Legs.Skip(1), (leg, next) =>
            Math.Round(next.StartTime - leg.StartTime - leg.Time, 6)
        );
        var expected = Enumerable
            .Range(1, route.Legs.Count - 1)
            .Select(leg => route.Sorties.Any(sortie => sortie.FirstLeg == leg) ? 77.0 : 0);
        Assert.Equal(expected, pauses);
        Assert.Equal((0, route.Time), (route.Legs[0].StartTime, route.Legs[^1].StartTime + route.Legs[^1].Time));
        Assert.Contains(77, pauses);
    }
}
