using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Verification;
using NetTopologySuite.Geometries;

namespace FleetPartition.Core.Tests.Motion;

public class DockTests
{
    private static readonly PartitionOptions Hints = new() { StartMode = StartMode.Hint, Search = SearchLevel.Fast };
    private static readonly Problem Docked = On(Field, At("a", -20, 30), At("b", -20, 32)).With(Hints);
    private static readonly Shape Barn = Rectangle(-12, 20, 3, 40);

    [Fact]
    public void The_approach_begins_at_the_dock_and_comes_onto_the_nearest_ground()
    {
        var answer = Docked.Judged();

        Assert.All(Docked.Robots.Zip(answer.Regions, (robot, region) => (Dock: robot.Start!.Value, region)), each =>
        {
            Assert.Equal(each.Dock, each.region.Start);
            Assert.Equal(each.Dock, each.region.Approach!.Path[0]);
            Assert.Equal(20, each.Dock.ToPoint().Distance(each.region.Approach.Path[1].ToPoint()), 1e-9);
        });
        Assert.Equal(["a", "b"], answer.Notice("START_OFF_WORKSPACE").RobotIds);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 1)]
    public void The_way_from_a_dock_keeps_clear_of_obstacles(double width, double margin)
    {
        var answer = Docked.Around(Barn).With(Hints with { RobotWidth = width, SafetyMargin = margin }).Judged();

        foreach (var path in answer.Regions.Select(region => region.Approach!.Path))
        {
            var line = new LineString([
                .. path.TakeWhile((_, i) => i == 0 || path[i - 1].X < 0).Select(point => point.ToPoint().Coordinate),
            ]);
            Assert.True(line.Distance(Barn.ToPolygon()) > 0.98 * (margin + width / 2));
        }
    }

    [Fact]
    public void A_dock_is_refused_if_it_is_too_far_in_an_obstacle_or_walled_off()
    {
        const string Start = "robots[0].start";
        var yard = Rectangle(-30, 20, -10, 40) with { Holes = [Rectangle(-29, 21, -11, 39).Shell] };

        Assert.Contains("diameter", On(Field, At("a", -120, 30)).With(Hints).Refused("START_OUTSIDE", Start).Message);
        Assert.Contains("hints", Docked.With(new()).Refused("START_OUTSIDE", Start).Message);
        Assert.Contains("obstacle", Docked.Around(Rectangle(-25, 25, -15, 35)).Refused("START_OUTSIDE", Start).Message);
        Assert.Contains("no way", Docked.Around(yard).Refused("START_OUTSIDE", Start).Message);
        On(Field, At("a", 50, 30)).Around(Rectangle(40, 20, 60, 40)).With(Hints).Refused("START_IN_OBSTACLE", Start);
    }

    [Fact]
    public void A_start_within_the_tolerance_is_still_moved()
    {
        var near = On(Field, At("a", -0.1, 30));

        near.With(Hints).Judged().Notice("START_MOVED");
        near.With(Hints with { StartTolerance = 0 }).Judged().Notice("START_OFF_WORKSPACE");
    }

    [Fact]
    public void Every_sortie_begins_at_the_dock_and_is_home_in_time()
    {
        var problem = Docked
            .Around(Barn)
            .With(
                Hints with
                {
                    Routes = true,
                    Balance = Balance.Time,
                    Swath = 5,
                    TurnTime = 3,
                    Endurance = 500,
                    RobotWidth = 2,
                }
            );

        var answer = problem.Solve();

        Assert.Empty(new RouteOracle(problem, answer).Faults());
        Assert.All(answer.Regions, region => Assert.Equal(-20, region.Route!.Legs[^1].Path[^1].X));
        Assert.All(answer.Regions, region => Assert.True(region.Route!.Sorties.Count > 1));
    }

    [Fact]
    public void Routes_from_random_docks_keep_every_promise()
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var extras = Extras.Hints | (seed % 2 == 0 ? Extras.Width : Extras.None);
            var (name, _, _, plain) = Cases.Of(seed, Method.Compact, extras).WithRoutes(seed);
            var bounds = plain.Workspace.Areas.ToGeometry().EnvelopeInternal;
            var random = new Random(seed);
            var robots = plain
                .Robots.Take(3)
                .Select(robot =>
                    robot with
                    {
                        Capacity = 1,
                        Start = new(
                            bounds.MinX + bounds.Width * random.NextDouble(),
                            bounds.MaxY + 0.1 * bounds.Height
                        ),
                    }
                );
            var problem = (plain with { Robots = [.. robots] }).With(
                plain.Options with
                {
                    Search = SearchLevel.Fast,
                    StartTolerance = 0,
                }
            );

            var answer = problem.Judged(name);

            Assert.Equal(
                problem.Robots.Select(robot => robot.Start!.Value),
                answer.Regions.Select(region => region.Start)
            );
            Assert.Empty(new RouteOracle(problem, answer).Faults());
        }
    }

    [Fact]
    public void The_verifier_finds_a_way_from_a_dock_through_an_obstacle()
    {
        var clean = Cleaner.Clean(Docked.Around(Barn), Token);

        Assert.Empty(DockCheck.Check(clean));
        Assert.Single(DockCheck.Check(clean with { Fleet = [clean.Fleet[0] with { Start = new(3, 30) }] }));
    }
}
