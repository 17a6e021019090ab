using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Laying;
using FleetPartition.Core.Routing.Ordering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Tests.Routing;

/// <summary>The stages of routing, each against a slow and plain way to the same result.</summary>
public class RoutePartsTests
{
    private static readonly Vec Oblique = new(Math.Cos(0.7), Math.Sin(0.7));

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    private static (Assignment Assignment, Transit Transit) Assigned(Problem problem, double swath, double width = 0)
    {
        var clean = Cleaner.Clean(
            problem.With(
                new()
                {
                    Routes = true,
                    Swath = swath,
                    RobotWidth = width,
                }
            ),
            Token
        );
        var (terrain, robot) = (new Terrain(clean), clean.Fleet[0]);
        var territory = terrain.TerritoryOf(
            clean.Ground,
            robot with
            {
                Start = robot.Start ?? clean.Ground.Rings[0][0],
            }
        );
        var hatch = new Hatch(territory.Unfinished, 0, Oblique, swath / 16, Token);
        var steering = new Steering(turnCost: 2 * swath, territory.Working.Tolerance);
        var assignment = new Assignment(territory, hatch, hatch.Fill(territory.Unfinished), steering, 1, Token)
        {
            LeastStep = swath / 10,
        };
        return (assignment, new Transit(terrain, territory));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_hatch_has_the_area_of_its_ground_and_of_what_a_path_leaves(int seed)
    {
        var random = new Random(seed);
        var map = Maps.Of((MapKind)(seed % 4), random);
        var (assignment, _) = Assigned(On(map, Free(1)), swath: 4);
        var (hatch, bounds) = (assignment.Hatch, assignment.Room.Figure.Bounds);
        Vec[] path =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(_ => new Vec(
                    double.Lerp(bounds.MinX, bounds.MaxX, random.NextDouble()),
                    double.Lerp(bounds.MinY, bounds.MaxY, random.NextDouble())
                )),
        ];
        var overlay = new Overlay(default, Token);
        var ground = overlay.ToShapes(assignment.Room.Figure);
        var left = Edge.OfPath(path)
            .Aggregate(ground, (rest, step) => rest.Difference(
                    overlay
                        .ToLines([
                            [step.From, step.To],
                        ])
                        .Buffer(2, 32)
                ));

        Assert.Equal(1, hatch.Area(assignment.Ground) / ground.Area, 0.002);
        Assert.Equal(1, hatch.Area(assignment.Tool.Unswept(assignment.Ground, Edge.OfPath(path))) / left.Area, 0.005);
        Assert.Equal(1, new CoverCount(assignment, Edge.OfPath(path)).UncoveredArea / left.Area, 0.005);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_footprint_holds_just_the_points_that_are_seen_from_their_nearest_point_of_the_step(int seed)
    {
        var random = new Random(seed);
        var (assignment, transit) = Assigned(
            On(Floors.Of(seed).Problem.Workspace.Areas[0], Free(1))
                .Around([.. Floors.Of(seed).Problem.Workspace.Obstacles]),
            swath: 1,
            width: 0.1
        );
        var (hatch, walls) = (assignment.Hatch, new Outline(assignment.Territory.Region.Figure.Rings));
        var tool = new Tool(
            hatch,
            4,
            new Screens(walls, [.. assignment.Territory.Region.Figure.Rings.Select(_ => 1e9)], 8)
        );
        Vec Anywhere() => hatch.Middle(assignment.Ground[random.Next(assignment.Ground.Count)]);
        var steps = Enumerable
            .Range(0, 400)
            .Select(_ => new Edge(Anywhere(), Anywhere()))
            .Where(step => assignment.Territory.Region.Holds(step.From, step.To));

        foreach (var step in steps.Take(8))
        {
            var left = tool.Unswept(assignment.Ground, [step]).ToLookup(dash => dash.Row);
            foreach (var dash in assignment.Ground)
            {
                var along = double.Lerp(dash.From, dash.To, random.NextDouble());
                var point = hatch.PointAt(dash.Row, along);
                var isSeen =
                    step.Nearest(point).DistanceTo(point) < 4
                    && assignment.Territory.Region.Holds(step.Nearest(point), point);
                Assert.Equal(isSeen, !left[dash.Row].Any(rest => rest.From <= along && along <= rest.To));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_tour_search_finds_the_best_order_of_a_few_tracks(int seed)
    {
        var random = new Random(seed);
        var (assignment, transit) = Assigned(On(Field, At("a", 5, 5)).Around(Rectangle(48, 10, 52, 50)), swath: 3);
        Vec[] Track()
        {
            var from = new Vec(55 * random.Next(2) + 5 + 30 * random.NextDouble(), 5 + 45 * random.NextDouble());
            return [from, from + new Vec(8 * random.NextDouble(), 8 * random.NextDouble())];
        }

        var costs = new LinkCosts(
            assignment,
            transit,
            [.. Enumerable.Range(0, 6).Select(_ => Track())],
            endsAnywhere: false
        );
        double Least(int at, int[] open) =>
            open.Length == 0
                ? costs[at, LinkCosts.Finish]
                : open.Min(entry =>
                    costs[at, entry] + Least(entry ^ 1, Array.FindAll(open, end => end / 2 != entry / 2))
                );

        var search = new TourSearch(costs, 1e-6, Token);
        search.Perturb(100);

        int[] entries = [.. search.Entries()];
        int[] exits = [LinkCosts.Beginning, .. entries.Select(entry => entry ^ 1)];
        Assert.Equal(Enumerable.Range(1, 6), entries.Select(entry => entry / 2).Order());
        Assert.Equal(
            Least(LinkCosts.Beginning, [.. Enumerable.Range(2, 12)]),
            exits.Zip([.. entries, LinkCosts.Finish], (from, to) => costs[from, to]).Sum(),
            1e-5
        );
    }

    [Fact]
    public void The_direction_cut_turns_one_arm_of_an_L_and_nothing_of_a_long_field()
    {
        DirectionCut CutOf(Assignment assignment)
        {
            var layer = new PassLayer(assignment);
            return new(layer.Lay(assignment.Ground, new(1, 0), 3), layer.Lay(assignment.Ground, new(0, 1), 3), Token);
        }

        var (corner, _) = Assigned(
            On(Outlined(0, 0, 120, 0, 120, 11.9, 11.9, 11.9, 11.9, 120, 0, 120), Free(1)),
            swath: 3
        );
        var cut = CutOf(corner);
        var (kept, turned) = cut.Divide(corner.Hatch);

        // Level passes alone are 40, and each arm along its length takes 4. A pass has two ends.
        Assert.Equal(2 * (40 - 8), cut.Saving);
        Assert.All(turned, dash => Assert.InRange(corner.Hatch.Middle(dash).X, 0, 13.5));
        Assert.All(kept, dash => Assert.InRange(corner.Hatch.Middle(dash).Y, 0, 13.5));
        Assert.Equal(0, CutOf(Assigned(On(Field, Free(1)), swath: 3).Assignment).Saving);
    }
}
