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
        return new Route
        {
            Legs = legs,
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

    private static string Faults(Problem problem, Route left)
    {
        var clean = Cleaner.Clean(problem, Token);
        Shape[] halves = [Rectangle(0, 0, 20, 4), Rectangle(20, 0, 40, 4)];
        Route[] routes =
        [
            left,
            Measured(Loop with { Path = [.. Loop.Path.Select(point => point with { X = 40 - point.X })] }),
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
                        Route = routes[i],
                    }
            ),
        ];
        var grounds = Array.ConvertAll(halves, half => new Figure([
            [clean.Chart.ToRing(half.Shell)],
        ]));
        return string.Join(" ", new RouteVerifier(clean, Token).Check(regions, grounds).Violations);
    }

    [Fact]
    public void Right_routes_pass() => Assert.Equal("", Faults(Strip, Measured(Loop)));

    [Fact]
    public void Legs_must_join_and_lead_home()
    {
        Assert.Contains("gap between legs", Faults(Strip, Measured(Loop, Transit(2, 2, 1, 1))));
        Assert.Contains("does not end at its start", Faults(Strip, Measured(Loop, Transit(1, 1, 2, 2))));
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
}
