using FleetPartition.Generators;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Tests.Exports;

public class MissionTests
{
    private static readonly ExportOptions Flying = new() { Altitude = 40 };
    private static readonly PartitionOptions Drones = new()
    {
        Routes = true,
        Swath = 20,
        Speed = 8,
        StartMode = StartMode.Hint,
    };
    private static readonly Shape Pond = Shapes.Disc(new(150, 100), 30, 48);
    private static readonly Lazy<Planned> RoundPond = new(() =>
        Planned.ForMissions(Sites.Meadow(Drones, Pond), Flying)
    );

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 5).Select(i => 7 * i)];

    [Fact]
    public void The_ground_between_the_way_out_and_the_way_home_is_not_excluded()
    {
        var planned = Planned.ForMissions(Sites.Meadow(Drones), Flying);

        var oracle = Checked(planned, Flying);

        Assert.All(planned.Partition.Regions.SelectMany(region => oracle.PlansOf(region.RobotId)), plan =>
            Assert.Single(plan.Fence)
        );
    }

    /// <summary>Holds the missions to the rules of fences, and to flying all the work from home and back.</summary>
    private static FenceOracle Checked(Planned planned, ExportOptions options)
    {
        var oracle = new FenceOracle(planned, options);
        oracle.CheckAll();
        foreach (var region in planned.Partition.Regions.Where(region => region.Route!.Legs.Count > 0))
        {
            var plans = oracle.PlansOf(region.RobotId);
            foreach (var plan in plans)
            {
                Assert.InRange(plan.Items.Length + 1, 3, options.MissionItems);
                Assert.Equal((22, 21), (plan.Items[0].Command, plan.Items[^1].Command));
                Assert.All([plan.Items[0], plan.Waypoints[^1], plan.Items[^1]], item =>
                    Assert.InRange(oracle.LineOf([plan.Home, item.Place]).Length, 0, 0.02)
                );
                Assert.All(plan.Waypoints, item => Assert.True(item.Frame == 3 && item.Height >= options.Altitude));
            }

            var atAltitude = plans
                .SelectMany(plan => plan.Waypoints.Prepend(plan.Items[0]).Zip(plan.Waypoints))
                .Where(step => step.First.Height == options.Altitude && step.Second.Height == options.Altitude)
                .Select(step => oracle.LineOf([step.First.Place, step.Second.Place]));
            var flown = new IndexedFacetDistance(new GeometryCollection([.. atAltitude]));
            var work = region.Route!.Legs.Where(leg => leg.Working).Select(leg => oracle.LineOf(leg.Path));
            Assert.All(work.SelectMany(line => Densifier.Densify(line, 10).Coordinates), point =>
                Assert.InRange(flown.Distance(new Point(point)), 0, 0.02)
            );
        }
        return oracle;
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Missions_keep_their_rules_on_random_maps(int seed)
    {
        var problem = Sites.Random(seed);
        var options = Flying with { MissionItems = seed % 2 == 0 ? 700 : 150 };
        problem = problem with
        {
            Robots = [.. problem.Robots.Take(2)],
            Options = problem.Options with
            {
                Routes = true,
                Swath = 10 + seed % 20,
                KeepRobotsInParts = true,
                Method = Method.Compact,
            },
        };

        Checked(Planned.ForMissions(problem, options), options);
    }

    [Fact]
    public void A_request_for_missions_keeps_the_routes_clear_of_a_fence_that_fits()
    {
        var oracle = Checked(RoundPond.Value, Flying);

        Assert.Equal(["a.plan", "b.plan", "c.plan"], oracle.Exported.Names());
        Assert.Empty(oracle.Exported.Codes().Intersect(["PATH_NEAR_OBSTACLE", "FENCE_OVER_LIMIT"]));
        Assert.Equal([1, 8, -1], oracle.PlansOf("a")[0].Items.Single(item => item.Command == 178).Parameters[..3]);
    }

    [Fact]
    public void The_method_that_takes_no_width_is_kept_clear_by_a_margin()
    {
        var swept = Drones with { Method = Method.HertLumelsky, StartMode = StartMode.Anchored };

        var planned = Planned.ForMissions(
            Sites.Meadow(swept, Box(100, 90, 130, 120)).WithRobots(new(50, 50), new(250, 50)),
            Flying
        );

        Assert.Equal(2.5, planned.Problem.Options.SafetyMargin);
        Assert.DoesNotContain("PATH_NEAR_OBSTACLE", Checked(planned, Flying).Exported.Codes());
    }

    [Fact]
    public void Routes_that_are_too_close_are_refused_as_missions_and_still_get_fences()
    {
        var close = Sites.Meadow(Drones with { Swath = 6 }, Pond);
        var planned = Planned.Of(close);

        var refusal = Assert.Throws<InvalidProblemException>(() => planned.Export("qgroundcontrol", Flying));
        var fences = new FenceOracle(planned, new());

        Assert.Equal("ROUTE_TOO_NEAR_OBSTACLE", refusal.Reason);
        Assert.Contains("--robot-width 5m", refusal.Message);
        fences.CheckAll();
        Assert.Contains("FENCES_ONLY", fences.Exported.Codes());
        Checked(Planned.Of(close with { Options = close.Options with { RobotWidth = 5 } }), Flying);
    }

    [Fact]
    public void Ground_behind_an_obstacle_that_divides_it_is_reported_and_not_flown_to()
    {
        var divided = Sites.Meadow(Drones, Box(200, -10, 210, 210)).WithRobots(new Position(20, 20));

        var planned = Planned.ForMissions(divided, Flying);

        Checked(planned, Flying);
        Assert.Contains(planned.Partition.Notices, notice => notice.Code == "GROUND_OUT_OF_REACH");
    }

    [Fact]
    public void A_route_of_no_width_over_an_obstacle_that_divides_the_ground_is_refused()
    {
        var withNoWidth = Drones with { Method = Method.HertLumelsky, StartMode = StartMode.Anchored };
        var divided = Sites.Meadow(withNoWidth, Box(200, -10, 210, 210)).WithRobots(new Position(20, 20));

        var refusal = Assert.Throws<InvalidProblemException>(() =>
            Planned.ForMissions(divided, Flying).Export("qgroundcontrol", Flying)
        );

        Assert.Contains("--keep-robots-in-parts", refusal.Message);
    }

    [Fact]
    public void Drones_whose_paths_cross_have_different_transit_heights()
    {
        var oracle = Checked(RoundPond.Value, Flying with { HeightStep = 7 });

        var plans = "abc".Select(id => oracle.PlansOf($"{id}")[0]).ToArray();
        var crossing = (
            from one in plans
            from other in plans
            where one != other && oracle.FlightOf(one).Intersects(oracle.FlightOf(other))
            select (One: one.Items.Max(item => item.Height), Other: other.Items.Max(item => item.Height))
        ).ToList();
        Assert.NotEmpty(crossing);
        Assert.All(crossing, heights => Assert.InRange(Math.Abs(heights.One - heights.Other), 7, 21));
        Assert.Contains("TRANSIT_HEIGHTS", oracle.Exported.Codes());
    }

    [Fact]
    public void A_drone_alone_stays_at_its_altitude_and_has_a_file_for_each_sortie()
    {
        var planned = Planned.Of(Sites.Meadow(Drones with { Endurance = 200 }).WithRobots(new Position(20, 20)));

        var oracle = Checked(planned, Flying);

        var sorties = planned.Partition.Regions[0].Route!.Sorties;
        Assert.InRange(sorties.Count, 2, 9);
        Assert.Equal(sorties.Select((_, i) => $"r0-sortie{i + 1}.plan"), oracle.Exported.Names());
        Assert.All(oracle.PlansOf("r0").SelectMany(plan => plan.Waypoints), item => Assert.Equal(40, item.Height));
    }

    [Fact]
    public void A_long_sortie_is_cut_into_missions_that_are_no_longer_than_it()
    {
        var planned = Planned.ForMissions(
            Sites.Meadow(Drones with { Swath = 8 }, Pond).WithRobots(new Position(20, 20)),
            Flying
        );

        var oracle = Checked(planned, Flying with { MissionItems = 30 });

        Assert.Contains("SORTIE_SPLIT", oracle.Exported.Codes());
        Assert.All(oracle.PlansOf("r0"), plan =>
            Assert.InRange(oracle.FlightOf(plan).Length, 1, planned.Partition.Regions[0].Route!.Length)
        );
    }

    [Fact]
    public void A_mission_begins_at_a_dock_off_the_workspace_and_goes_round_what_lies_between()
    {
        var problem = Sites.Meadow(Drones, Box(130, -50, 170, -30)).WithRobots(new Position(150, -80));

        var oracle = Checked(Planned.ForMissions(problem, Flying), Flying);

        Assert.Equal(problem.Robots[0].Start, oracle.PlansOf("r0")[0].Home);
        Assert.DoesNotContain("PATH_NEAR_OBSTACLE", oracle.Exported.Codes());
    }

    [Fact]
    public void A_map_in_feet_gives_a_mission_in_metres()
    {
        var yard = Text("yard.wkt", "SRID=2263;POLYGON((1e6 2e5,1000600 2e5,1000600 200400,1e6 200400))");
        var map = ReadWith(yard, new() { RobotCount = 1 });
        var problem = map.Problem with
        {
            Options = new()
            {
                Routes = true,
                Swath = 100,
                Speed = 10,
            },
        };

        var file = (Planned.Of(problem) with { Placement = map.Placement })
            .Export("qgroundcontrol", Flying)
            .Files.Single();

        var plan = Loaded.ByQGroundControl(file);
        var fence = new Shape { Shell = plan.Fence[0].Ring };
        var area = new TangentPlane(new() { Areas = [fence], Frame = Frame.Wgs84 }).Of([fence]).Area;
        Assert.Equal((182.88 + 4.06) * (121.92 + 4.06), area, 10.0);
        Assert.Equal(3.048, plan.Items[1].Parameters[1], 1e-3);
        Assert.Equal(40, plan.Items[0].Height);
    }

    [Fact]
    public void A_ground_vehicle_does_not_take_off_or_land()
    {
        var oracle = new FenceOracle(RoundPond.Value, new() { Altitude = 0 });

        oracle.CheckAll();
        Assert.All(oracle.Exported.Files.Select(Loaded.ByQGroundControl), plan =>
        {
            Assert.Equal([178, 16, 20], plan.Items.Select(item => item.Command).Distinct());
            Assert.All(plan.Items, item => Assert.Equal(0, item.Height));
        });
    }

    [Fact]
    public void A_route_that_may_end_anywhere_lands_there_and_says_so()
    {
        var planned = Planned.Of(
            Sites.Meadow(Drones with { RouteEnd = RouteEnd.Anywhere }).WithRobots(new Position(20, 20))
        );

        var exported = planned.Export("qgroundcontrol", Flying);

        var landing = Loaded.ByQGroundControl(exported.Files.Single()).Items[^1];
        Assert.Equal(21, landing.Command);
        Assert.Equal(planned.Partition.Regions[0].Route!.Legs[^1].Path[^1], landing.Place, (one, other) =>
            double.Hypot(one.X - other.X, one.Y - other.Y) < 1e-9
        );
        Assert.Contains("--route-end start", exported.Message("MISSION_ENDS_AWAY"));
    }

    [Fact]
    public void Mission_Planner_gets_the_same_missions_and_fences()
    {
        var plans = RoundPond.Value.Export("qgroundcontrol", Flying);
        var files = RoundPond.Value.Export("mission-planner", Flying);

        Assert.Equal(["a.waypoints", "a-fence.waypoints"], files.FilesOf("a").Select(file => file.Name));
        foreach (
            var (plan, pair) in plans
                .Files.Select(Loaded.ByQGroundControl)
                .Zip(files.Files.Select(Loaded.ByMissionPlanner).Chunk(2))
        )
            Assert.Equal(Numbers(plan), Numbers(pair[0] with { Fence = pair[1].Fence }), (one, other) =>
                Math.Abs(one - other) < 1e-9
            );

        static IEnumerable<double> Numbers(Loaded plan) =>
            [
                plan.Home.X,
                plan.Home.Y,
                .. plan.Items.SelectMany(item =>
                    item.Parameters.Select(value => double.IsNaN(value) ? 0 : value)
                        .Append(item.Command)
                        .Append(item.Frame)
                ),
                .. plan.Fence.SelectMany(polygon =>
                    polygon.Ring.SelectMany(point => new[] { point.X, point.Y, polygon.IsInclusion ? 1 : 0 })
                ),
            ];
    }

    [Fact]
    public void An_option_that_is_out_of_range_is_refused_and_one_that_is_not_used_gets_a_notice()
    {
        var refusal = Assert.Throws<InvalidProblemException>(() =>
            RoundPond.Value.Export("qgroundcontrol", new() { Altitude = double.NaN })
        );

        Assert.Equal(("INVALID_OPTION", "altitude"), (refusal.Reason, refusal.Field));
        Assert.Contains("--altitude", RoundPond.Value.Export("kml", Flying).Message("OPTION_NOT_USED"));
    }
}
