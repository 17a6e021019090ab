using FleetPartition.Formats;

namespace FleetPartition.Core.Tests.Balancing;

public class BalanceTests
{
    private static readonly PartitionOptions ByTime = new()
    {
        Routes = true,
        Balance = Balance.Time,
        Swath = 3,
        Speed = 2,
        TurnTime = 4,
    };

    private static readonly Problem Mixed = On(
            Outlined(0, 0, 120, 10, 110, 70, 10, 60),
            At("a", 15, 10),
            At("b", 20, 12) with
            {
                Swath = 2,
            },
            At("c", 25, 14) with
            {
                Speed = 1.4,
            }
        )
        .With(ByTime);

    [Theory]
    [InlineData(StartMode.Anchored, 1.03)]
    // Hints give parallel strips, whose times jump by whole passes. One pass is 4% of a route here.
    [InlineData(StartMode.Hint, 1.04)]
    public void Unlike_machines_finish_together_and_sooner_than_with_equal_work(StartMode mode, double mostWait)
    {
        var problem = Mixed.With(ByTime with { StartMode = mode, Swath = 1.2 });

        var answer = problem.Driven();

        Assert.InRange(Wait(answer), 1, mostWait);
        Assert.True(
            answer.RouteSummary!.FinishTime
                < 0.9 * problem.With(problem.Options with { Balance = Balance.Work }).Solve().RouteSummary!.FinishTime
        );
    }

    [Theory]
    [InlineData(Method.Compact, Extras.None)]
    [InlineData(Method.Compact, Extras.Zones)]
    [InlineData(Method.Compact, Extras.Parts)]
    [InlineData(Method.HertLumelsky, Extras.None)]
    public void The_regions_keep_every_promise_but_the_capacities(Method method, Extras extras)
    {
        foreach (var seed in new[] { 0, 6, 32 })
        {
            var problem = Cases.Of(seed, method, extras).Problem;
            var swath = Math.Sqrt(problem.With(new() { Search = SearchLevel.Fast }).Solve().Area) / 15;
            problem
                .With(ByTime with { Method = method, Search = SearchLevel.Fast, Swath = swath, Speed = swath })
                .Driven();
        }
    }

    /// <summary>Four robots have three or four passes each, so one pass more is over a tenth of a route.</summary>
    [Theory]
    [InlineData(0, 100, 1.04)]
    [InlineData(1, 90, 1.04)]
    [InlineData(2, 66, 1.05)]
    public void With_hints_no_robot_gets_only_ground_behind_a_gap(int fleet, double latestFinish, double mostWait)
    {
        Robot[] unlike =
        [
            At("a", 47, 15),
            At("b", 44, 3) with
            {
                Swath = 1.8,
            },
            At("c", 37, 11),
            At("d", 32, 1) with
            {
                Swath = 1.8,
            },
        ];
        Robot[][] fleets =
        [
            [At("a", 35, 4), At("b", 45, 5), At("c", 44, 15)],
            unlike[..3],
            unlike,
        ];
        Shape[] rooms = [Rectangle(0, 0, 20, 20), Rectangle(20, 9.8, 30, 10.2), Rectangle(30, 0, 50, 20)];
        var problem = On(rooms, fleets[fleet])
            .With(ByTime with { StartMode = StartMode.Hint, Swath = 1.2, RobotWidth = 1 });

        var answer = problem.Driven();

        Assert.All(answer.Regions, region => Assert.NotEmpty(region.Route!.Legs));
        Assert.InRange(answer.RouteSummary!.FinishTime, 0, latestFinish);
        Assert.InRange(Wait(answer), 1, mostWait);
    }

    [Fact]
    public void With_a_sweep_angle_the_borders_run_along_it()
    {
        var answer = (Mixed with { Robots = Free(3) }).With(ByTime with { SweepAngle = 30 }).Driven();

        var grounds = answer.Regions.Select(region => region.Shapes.ToGeometry()).ToArray();
        var borders = grounds
            .SelectMany((one, i) => grounds[..i].Select(one.Intersection))
            .Where(line => !line.IsEmpty)
            .ToArray();
        Assert.Equal(2, borders.Length);
        Assert.All(borders, line =>
            Assert.Equal(30, 180 * double.Atan2Pi(line.EnvelopeInternal.Height, line.EnvelopeInternal.Width), 1.0)
        );
    }

    [Fact]
    public void Given_capacities_are_set_aside_with_a_notice()
    {
        var fast = Mixed.With(ByTime with { Search = SearchLevel.Fast });
        var plain = fast.Solve();

        var answer = (fast with { Robots = [fast.Robots[0] with { Capacity = 9 }, .. fast.Robots.Skip(1)] }).Solve();

        answer.Notice("CAPACITIES_SET_ASIDE");
        Assert.Equal(plain.Regions.Bytes(), answer.Regions.Bytes());
        Assert.DoesNotContain(plain.Notices, notice => notice.Code == "CAPACITIES_SET_ASIDE");
    }

    [Fact]
    public void Without_routes_the_same_regions_come_alone()
    {
        var fast = ByTime with { Search = SearchLevel.Fast };

        var bare = Mixed.With(fast with { Routes = false }).Solve();

        Assert.All(bare.Regions, region => Assert.Null(region.Route));
        Assert.Equal(Mixed.With(fast).Solve().AsPrevious().Bytes(), bare.AsPrevious().Bytes());
    }

    [Fact]
    public void An_unchanged_request_keeps_the_plan_in_force() =>
        Assert.Empty((Mixed with { PreviousRegions = Mixed.Solve().AsPrevious() }).Solve().HandOvers);

    [Fact]
    public void Stops_for_service_count_against_a_robots_share()
    {
        var problem = On(Field, At("a", 5, 30) with { Endurance = 200, ServiceTime = 150 }, At("b", 95, 30))
            .With(ByTime);

        var answer = problem.Driven();

        Assert.True(answer.Regions[0].Share < 0.42);
    }

    [Fact]
    public void Ground_that_changes_hands_makes_no_spike()
    {
        var file = Path.Combine(AppContext.BaseDirectory, "farm.geojson");
        var farm = MapReader.Read([new NamedFile(file, File.ReadAllBytes(file))], null, Token).Problem;
        var corners = farm
            .Workspace.Areas.Concat(farm.Workspace.Obstacles)
            .SelectMany(shape => shape.Rings())
            .SelectMany(ring => ring)
            .ToHashSet();

        var answer = farm.With(
                ByTime with
                {
                    Swath = 6,
                    Speed = 2.5,
                    TurnTime = 8,
                    Endurance = 1500,
                    ServiceTime = 300,
                }
            )
            .Solve();

        // A neighbour's spike is a sharp turn to the right.
        foreach (var ring in answer.Regions.Select(region => region.Shapes.Single().Shell))
        {
            double Heading(int i) => Math.Atan2(At(i + 1).Y - At(i).Y, At(i + 1).X - At(i).X);
            Position At(int i) => ring[i % ring.Count];
            foreach (var i in Enumerable.Range(1, ring.Count).Where(i => !corners.Contains(At(i))))
                Assert.InRange(Math.IEEERemainder(Heading(i) - Heading(i - 1), 2 * Math.PI), -1.9, Math.PI);
        }
    }

    private static double Wait(Partition answer) =>
        answer.RouteSummary!.FinishTime / answer.Regions.Average(region => region.Route!.Time);
}
