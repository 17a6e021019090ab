using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Verification.Routes;

namespace FleetPartition.Core.Tests.Routing;

/// <summary>Routes drawn by hand for the left half of a strip, each of which breaks one promise.</summary>
public class RouteVerifierTests
{
    private static readonly PartitionOptions Options = new() { Routes = true, Swath = 2.2 };
    private static readonly Problem Strip = On(Rectangle(0, 0, 40, 4), At("a", 1, 1), At("b", 39, 1)).With(Options);
    private static readonly Leg Loop = Work(1, 1, 19.8, 1, 19.8, 3, 0.2, 3, 0.2, 1, 1, 1);

    private static Leg Work(params double[] path) => new() { Working = true, Path = Ring(path) };

    private static Leg Transit(params double[] path) => new() { Path = Ring(path) };

    private static Route Measured(params Leg[] legs)
    {
        Vec[] steps =
        [
            .. legs.SelectMany(leg => leg.Path.Zip(leg.Path.Skip(1), (a, b) => new Vec(b.X - a.X, b.Y - a.Y))),
        ];
        var length = steps.Sum(step => step.Length);
        var times = legs.Select(leg =>
                leg.Path.Zip(leg.Path.Skip(1), (a, b) => double.Hypot(b.X - a.X, b.Y - a.Y)).Sum()
            )
            .ToArray();
        return new Route
        {
            Legs = [.. legs.Select((leg, i) => leg with { StartTime = times[..i].Sum(), Time = times[i] })],
            Sorties =
                legs.Length == 0
                    ? []
                    :
                    [
                        new Sortie
                        {
                            LegCount = legs.Length,
                            Length = length,
                            Time = length,
                        },
                    ],
            Length = length,
            Time = length,
            Turns = steps.Zip(steps.Skip(1), (a, b) => Math.Abs(double.Atan2Pi(a.Cross(b), a.Dot(b)))).Sum(),
        };
    }

    private static string Faults(Problem problem, Route left, Leg? right = null)
    {
        var clean = Cleaner.Clean(problem, Token);
        Shape[] halves = [Rectangle(0, 0, 20, 4), Rectangle(20, 0, 40, 4)];
        Route[] routes =
        [
            left,
            Measured(right ?? Loop with { Path = [.. Loop.Path.Select(point => point with { X = 40 - point.X })] }),
        ];
        Region[] regions =
        [
            .. problem.Robots.Select(
                (robot, i) =>
                    new Region
                    {
                        RobotId = robot.Id,
                        Shapes = [halves[i]],
                        Start = robot.Start!.Value,
                        Route = routes[i] with
                        {
                            Swath = clean.Fleet[i].Vehicle!.Swath,
                            EnduranceLeft = robot.Endurance ?? problem.Options.Endurance,
                        },
                    }
            ),
        ];
        var (overlay, ground) = (clean.Overlay, clean.Overlay.ToShapes(clean.Ground));
        var grounds = Array.ConvertAll(halves, half =>
            overlay.ToFigure(overlay.Intersection(ground, overlay.ToPolygon([clean.Chart.ToRing(half.Shell)])))
        );
        return string.Join(" ", new RouteVerifier(clean, Token).Check(regions, grounds).Violations);
    }

    [Fact]
    public void Right_routes_pass() => Assert.Equal("", Faults(Strip, Measured(Loop)));

    [Fact]
    public void Legs_must_join_and_lead_home()
    {
        Assert.Contains("gap between legs", Faults(Strip, Measured(Loop, Transit(2, 2, 1, 1))));
        Assert.Contains("does not end at its home", Faults(Strip, Measured(Loop, Transit(1, 1, 2, 2))));
        Assert.Contains("does not begin at its start", Faults(Strip, Measured(Transit(2, 2, 1, 1), Loop)));
        Assert.Contains("do not match its legs", Faults(Strip, Measured(Loop) with { Sorties = [] }));
    }

    [Fact]
    public void A_route_must_keep_to_its_ground()
    {
        Assert.Contains("runs into a wall", Faults(Strip, Measured(Loop, Transit(1, 1, 1, -0.001, 1, 1))));
        Assert.Contains("works outside its region", Faults(Strip, Measured(Loop, Work(1, 1, 20.001, 2, 1, 1))));
        Assert.Contains("without need", Faults(Strip, Measured(Loop, Transit(1, 1, 21, 2, 1, 1))));
        Assert.Contains("half its width", Faults(Strip.With(Options with { RobotWidth = 0.41 }), Measured(Loop)));
        Assert.Contains("finished zone", Faults(Strip.Zoned((Rectangle(5, 0, 6, 2), 0)), Measured(Loop)));
    }

    [Fact]
    public void Figures_must_be_true_and_within_the_endurance()
    {
        Assert.Contains("states another", Faults(Strip, Measured(Loop) with { Time = 43.3 }));
        Assert.Contains("states another", Faults(Strip, Measured(Loop) with { Turns = 1 }));
        Assert.Contains("states another", Faults(Strip.With(Options with { TurnTime = 1 }), Measured(Loop)));
        Assert.Contains("states another", Faults(Strip.Zoned((Rectangle(5, 0, 6, 2), 2)), Measured(Loop)));
        Assert.Contains("endurance", Faults(Strip.With(Options with { Endurance = 43 }), Measured(Loop)));
    }

    [Fact]
    public void A_thin_gap_between_passes_is_found_and_so_is_an_idle_robot()
    {
        Assert.Contains(
            "cover only 99.",
            Faults(Strip, Measured(Work(1, 1, 0.2, 0.88, 19.8, 0.88, 19.8, 3.12, 0.2, 3.12, 0.2, 1, 1, 1)))
        );
        Assert.Contains("cover only 5", Faults(Strip, Measured()));
        Assert.Contains("cover only 5", Faults(Strip.With(Options with { RobotWidth = 0.3 }), Measured()));
    }

    [Fact]
    public void Each_leg_must_state_its_own_times()
    {
        var route = Measured(Loop, Transit(1, 1, 2, 1, 1, 1));
        Route With(Leg first, Leg second) => route with { Legs = [first, second] };
        var (work, transit) = (route.Legs[0], route.Legs[1]);

        Assert.Equal("", Faults(Strip, route));
        Assert.Contains("another beginning", Faults(Strip, With(work, transit with { StartTime = 0 })));
        Assert.Contains(
            "another time for a leg",
            Faults(Strip, With(work with { Time = work.Time + 1 }, transit with { Time = 1 }))
        );
    }

    [Fact]
    public void Ground_behind_a_wall_is_not_covered()
    {
        var divided = On(Rectangle(0, 0, 20, 4), At("a", 1, 1))
            .Around(Rectangle(3, 2, 19, 2.1))
            .With(Options with { Swath = 6.4 });
        var alongOneSide = Measured(Work(1, 1, 19.5, 1, 0.5, 1, 1, 1));

        Assert.Equal("", FaultsAlone(divided, alongOneSide));
        Assert.Contains(
            "cover only",
            FaultsAlone(divided.With(divided.Options with { RobotWidth = 0.5 }), alongOneSide)
        );
    }

    [Fact]
    public void What_is_in_reach_does_not_depend_on_where_the_route_went()
    {
        var (near, far) = (Rectangle(0, 0, 20, 4), Rectangle(22, 0, 30, 4));
        var wide = Options with { RobotWidth = 0.3 };
        var hedged = On([near, far], At("a", 1, 1)).Around(Rectangle(21.9, -1, 31, 5) with { Holes = [far.Shell] });

        Assert.Contains("cover only 7", FaultsAlone(On([near, far], At("a", 1, 1)).With(wide), Measured(Loop)));
        Assert.Equal("", FaultsAlone(hedged.With(wide), Measured(Loop)));
        Assert.Contains(
            "crosses an obstacle",
            FaultsAlone(hedged.With(wide), Measured(Loop, Transit(1, 1, 25, 1, 1, 1)))
        );
    }

    [Fact]
    public void Ground_that_only_another_robot_reaches_is_a_violation_under_a_balance_of_time_alone()
    {
        var wide = Options with { RobotWidth = 0.3, Swath = 2.3 };
        var gated = Strip.Around(Rectangle(9.9, -1, 10.1, 1.9), Rectangle(9.9, 2.1, 10.1, 5));
        var shortLoop = Measured(Work(1, 1, 9.7, 1, 9.7, 3, 0.2, 3, 0.2, 1, 1, 1));
        var upToBorder = Work(39, 1, 20, 1, 20, 0.2, 20, 3.8, 20, 3, 39.8, 3, 39.8, 1, 39, 1);

        Assert.Equal("", Faults(gated.With(wide), shortLoop, upToBorder));
        Assert.Contains(
            "cover only 7",
            Faults(gated.With(wide with { Balance = Balance.Time }), shortLoop, upToBorder)
        );
    }

    private static string FaultsAlone(Problem problem, Route route)
    {
        var clean = Cleaner.Clean(problem, Token);
        var region = new Region
        {
            RobotId = "a",
            Shapes = [],
            Start = problem.Robots[0].Start!.Value,
            Route = route with { Swath = clean.Fleet[0].Vehicle!.Swath },
        };
        return string.Join(" ", new RouteVerifier(clean, Token).Check([region], [clean.Ground]).Violations);
    }
}
