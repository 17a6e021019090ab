using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using FleetPartition.Generators;
using NetTopologySuite.Geometries;
using YamlDotNet.RepresentationModel;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Tests.Exports;

public class Nav2Tests
{
    /// <summary>An L-shaped hall with a pillar, and three robots on one dock.</summary>
    private static Problem Hall(PartitionOptions options, Position origin = default)
    {
        var floor = new Shape { Shell = [new(0, 0), new(14, 0), new(14, 5), new(7, 5), new(7, 10), new(0, 10)] };
        return new()
        {
            Workspace = new() { Areas = [floor.Map(Move)], Obstacles = [Box(3, 4, 4, 5).Map(Move)] },
            Robots = [.. "abc".Select(id => new Robot { Id = $"{id}", Start = Move(new(1.02, 0.51)) })],
            Options = options with { Search = SearchLevel.Fast },
        };

        Position Move(Position point) => new(origin.X + point.X, origin.Y + point.Y);
    }

    private static readonly Lazy<Planned> Routed = new(() =>
        Planned.Of(
            Hall(
                new()
                {
                    Routes = true,
                    Swath = 0.8,
                    RobotWidth = 0.5,
                    StartMode = StartMode.Hint,
                }
            )
        )
    );

    private static YamlNode Yaml(NamedFile file)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(TextOf(file)));
        return stream.Documents.Single().RootNode;
    }

    private static IEnumerable<YamlNode> Items(YamlNode node) => (YamlSequenceNode)node;

    private static IEnumerable<string> Keys(YamlNode node) =>
        ((YamlMappingNode)node).Children.Keys.Select(key => $"{key}");

    /// <summary>ROS's tools read YAML 1.1, in which a float has a point, and its exponent a sign.</summary>
    private static double Float(YamlNode node)
    {
        Assert.Matches(@"^-?\d+\.\d+(E[-+]\d+)?$", $"{node}");
        return double.Parse($"{node}", CultureInfo.InvariantCulture);
    }

    /// <summary>The field as the coverage server gets it: closed rings of 32-bit floats.</summary>
    private static Polygon FieldOf(YamlNode goal)
    {
        var rings = Items(goal["polygons"])
            .Select(ring => Items(ring["coordinates"]))
            .Select(ring => new LinearRing([
                .. ring.Select(point => new Coordinate((float)Float(point["axis1"]), (float)Float(point["axis2"]))),
            ]))
            .ToArray();
        return new(rings[0], rings[1..]);
    }

    private static (Coordinate At, double Yaw)[] PosesOf(YamlNode poses) =>
        [
            .. Items(poses)
                .Select(stamped =>
                {
                    Assert.Equal("map", $"{stamped["header"]["frame_id"]}");
                    var (position, turn) = (stamped["pose"]["position"], stamped["pose"]["orientation"]);
                    Assert.Equal(1, double.Hypot(Float(turn["z"]), Float(turn["w"])), 1e-5);
                    return (
                        new Coordinate(Float(position["x"]), Float(position["y"])),
                        2 * Math.Atan2(Float(turn["z"]), Float(turn["w"]))
                    );
                }),
        ];

    private static LineString LineOf(IEnumerable<Position> path) =>
        new([.. path.Select(point => new Coordinate(point.X, point.Y))]);

    /// <summary>Whether a point is free, as the keep-out filter looks it up: the one cell under it.</summary>
    private static Func<Coordinate, bool> MaskOf(NamedFile[] files)
    {
        var yaml = Yaml(files[0]);
        var size = TextOf(files[1]).Split('\n', 3)[1].Split(' ').Select(int.Parse).ToArray();
        var pixels = files[1].Content[^(size[0] * size[1])..];
        var (left, bottom, cell) = (Float(yaml["origin"][0]), Float(yaml["origin"][1]), Float(yaml["resolution"]));
        return point =>
            pixels.Span[(size[1] - 1 - (int)((point.Y - bottom) / cell)) * size[0] + (int)((point.X - left) / cell)]
            == 254;
    }

    [Theory]
    [InlineData(StartMode.Anchored, false)]
    [InlineData(StartMode.Hint, false)]
    [InlineData(StartMode.Anchored, true)]
    [InlineData(StartMode.Hint, true)]
    public void A_mask_frees_the_start_and_every_path_and_no_obstacle(StartMode mode, bool routes)
    {
        var planned = Planned.Of(
            Hall(
                new()
                {
                    StartMode = mode,
                    Routes = routes,
                    Swath = 0.8,
                }
            )
        );

        var exported = planned.Export("nav2-keepout");

        foreach (var region in planned.Partition.Regions)
        {
            var isFree = MaskOf(exported.FilesOf(region.RobotId));
            var paths = (region.Route?.Legs ?? [])
                .Select(leg => leg.Path)
                .Append(region.Approach?.Path ?? [])
                .Where(path => path.Count > 1);
            Geometry[] ways = [region.Start.ToPoint().Buffer(0.4), .. paths.Select(LineOf)];
            Assert.All(
                ways.SelectMany(way => NetTopologySuite.Densify.Densifier.Densify(way, 0.02).Coordinates),
                point => Assert.True(isFree(point))
            );
            Assert.DoesNotContain(Box(3.1, 4.1, 3.9, 4.9).Shell.Append(new(1, -0.1)), point =>
                isFree(new(point.X, point.Y))
            );
        }
    }

    [Fact]
    public void Robots_on_one_dock_each_have_a_disc_of_one_width_for_each_of_them()
    {
        var masks = Routed.Value.Export("nav2-keepout");

        Assert.All("abc", id =>
        {
            var isFree = MaskOf(masks.FilesOf($"{id}"));
            Assert.True(isFree(new(1.02 + 1.4, 0.51)) && isFree(new(1.02, 0.51 + 1.4)));
        });
    }

    [Fact]
    public void Paths_of_too_many_poses_are_refused_and_their_waypoints_have_a_file_for_each_sortie()
    {
        var planned = Planned.Of(
            new()
            {
                Workspace = new() { Areas = [Box(0, 0, 30_000, 20_000)] },
                Robots = [new() { Id = "a", Start = new(15_000, 10_000) }],
                Options = new()
                {
                    Routes = true,
                    Swath = 2000,
                    Endurance = 250_000,
                    Search = SearchLevel.Fast,
                },
            }
        );

        var refusal = Assert.Throws<InvalidProblemException>(() => planned.Export("nav2-path"));

        Assert.Contains("nav2-waypoints", refusal.Message);
        Assert.Equal(["a-sortie1.yaml", "a-sortie2.yaml"], planned.Export("nav2-waypoints").Names());
    }

    [Fact]
    public void A_mask_reaches_to_a_dock_off_the_workspace()
    {
        var hall = Hall(new() { StartMode = StartMode.Hint });
        var planned = Planned.Of(hall with { Robots = [new() { Id = "a", Start = new(-5, 2) }] });

        var isFree = MaskOf(planned.Export("nav2-keepout").FilesOf("a"));

        Assert.All(LineOf(planned.Partition.Regions[0].Approach!.Path).Buffer(0.4).Coordinates, point =>
            Assert.True(isFree(point))
        );
        Assert.False(isFree(new(-2.5, 4)));
    }

    [Fact]
    public void A_waypoint_goal_has_the_corners_of_the_route()
    {
        var exported = Routed.Value.Export("nav2-waypoints");

        Assert.Equal(["a.yaml", "b.yaml", "c.yaml"], exported.Names());
        foreach (var (region, goal) in Routed.Value.Partition.Regions.Zip(exported.Files.Select(Yaml)))
        {
            Assert.Equal(["poses"], Keys(goal));
            Assert.Equal(
                region
                    .Route!.Legs.SelectMany(leg => leg.Path.Skip(1))
                    .Select(point => new Coordinate(point.X, point.Y)),
                PosesOf(goal["poses"]).Select(pose => pose.At),
                (one, other) => one.Distance(other) < 1e-4
            );
        }
    }

    [Fact]
    public void A_path_has_close_poses_that_face_along_the_route()
    {
        Assert.Equal(["PATH_IS_LOOP"], Routed.Value.Export("nav2-path").Codes());
        foreach (
            var (region, goal) in Routed.Value.Partition.Regions.Zip(
                Routed.Value.Export("nav2-path").Files.Select(Yaml)
            )
        )
        {
            var poses = PosesOf(goal["path"]["poses"]);

            Assert.Equal(["path"], Keys(goal));
            Assert.Equal("map", $"{goal["path"]["header"]["frame_id"]}");
            Assert.Equal(region.Route!.Length, new LineString([.. poses.Select(pose => pose.At)]).Length, 0.01);
            foreach (var ((at, yaw), (next, _)) in poses.Zip(poses.Skip(1)))
            {
                var step = at.Distance(next);
                Assert.InRange(step, 0, 0.1002);
                Assert.InRange(next.Distance(new(at.X + step * Math.Cos(yaw), at.Y + step * Math.Sin(yaw))), 0, 1e-3);
            }
        }
    }

    [Theory]
    [InlineData(0, null, 0)]
    [InlineData(0.5, null, 0.25)]
    [InlineData(0.5, 1.0, 1)]
    public void A_coverage_goal_states_its_headland_and_angle(double width, double? given, double headland)
    {
        var problem = new Problem
        {
            Workspace = new() { Areas = [Box(0, 0, 4, 20)] },
            Robots = [new() { Id = "a" }],
            Options = new() { RobotWidth = width },
        };

        var exported = Planned.Of(problem).Export("nav2-coverage", new() { Headland = given });

        var goal = Yaml(exported.Files.First());
        Assert.Equal(headland > 0 ? "true" : "false", $"{goal["generate_headland"]}");
        Assert.Equal(
            ("CONSTANT", headland),
            ($"{goal["headland_mode"]["mode"]}", Float(goal["headland_mode"]["width"]))
        );
        Assert.Equal(
            ("SET_ANGLE", Math.PI / 2),
            ($"{goal["swath_mode"]["mode"]}", Float(goal["swath_mode"]["best_angle"]))
        );
        Assert.Equal(80, FieldOf(goal).Area);
        Assert.Empty(exported.Notices);

        // Fields2Cover takes the first child of each of these names, prefixes included.
        string[] path =
        [
            "Field",
            "geometry",
            "gml:Polygon",
            "gml:outerBoundaryIs",
            "gml:LinearRing",
            "gml:coordinates",
        ];
        var text = path.Aggregate(XElement.Parse(TextOf(exported.Files.Last())), (parent, name) =>
            parent
                .Elements()
                .First(child =>
                    $"{child.GetPrefixOfNamespace(child.Name.Namespace)}:{child.Name.LocalName}".TrimStart(':') == name
                )
        );
        Assert.Matches(@"^\d+,\d+( \d+,\d+){4}$", text.Value);
    }

    [Theory]
    [InlineData(0, 0, "map")]
    [InlineData(500_000.3, 5_800_000.7, "field")]
    public void Cells_are_convex_as_floats_and_tile_the_region_within_its_headland(
        double east,
        double north,
        string frame
    )
    {
        var problem = Hall(new() { SweepAngle = 30 }, new(east, north));
        var planned = Planned.Of(problem with { Robots = [problem.Robots[0]] });

        var exported = planned.Export("nav2-cells", new() { Headland = 0.25 });

        var goals = Array.ConvertAll(exported.FilesOf("a"), Yaml);
        var cells = Array.ConvertAll(goals, FieldOf);
        var origin = exported.FilesOf("origin") is [var file]
            ? JsonElement.Parse(file.Content.Span).GetProperty("origin").Deserialize<double[]>()!
            : [0, 0];
        var region = planned
            .Partition.Regions[0]
            .Shapes[0]
            .Map(point => new(point.X - origin[0], point.Y - origin[1]))
            .ToPolygon();
        var inner = region.Buffer(
            -0.25,
            new NetTopologySuite.Operation.Buffer.BufferParameters
            {
                JoinStyle = NetTopologySuite.Operation.Buffer.JoinStyle.Mitre,
            }
        );
        Assert.All(goals, goal =>
            Assert.Equal(
                (frame, "false", Math.PI / 6),
                ($"{goal["frame_id"]}", $"{goal["generate_headland"]}", Float(goal["swath_mode"]["best_angle"]))
            )
        );
        Assert.All(cells, cell => Assert.Equal(cell.ConvexHull().Area, cell.Area, 1e-5));
        Assert.Equal(inner.Area, cells.Sum(cell => cell.Area), 1e-4);
        Assert.InRange(new MultiPolygon(cells).Union().SymmetricDifference(inner).Area, 0, 1e-4);
        Assert.True(cells[0].Covers(new Point(east + 1.02 - origin[0], north + 0.51 - origin[1])));
        Assert.All(cells.Index().Skip(1), each =>
            Assert.Contains(cells[..each.Index], earlier => earlier.Intersects(each.Item))
        );
        Assert.Equal(frame == "field", exported.Codes().Contains("LOCAL_ORIGIN"));
        Assert.Equal(
            frame == "field" ? ["FIELD_NOT_CONVEX", "GOAL_ROUNDED"] : ["FIELD_NOT_CONVEX"],
            planned.Export("nav2-coverage").Codes()
        );
    }

    [Fact]
    public void Cells_of_a_map_in_degrees_are_in_metres_and_a_headland_that_leaves_none_gets_a_notice()
    {
        var planned = Planned.Of(Sites.Meadow(new() { StartMode = StartMode.Hint }));

        var goals = planned.Export("nav2-cells").Files.Where(file => file.Extension == ".yaml");
        var none = planned.Export("nav2-cells", new() { Headland = 200 });

        Assert.Equal(
            planned.Partition.Area,
            goals.Sum(goal => FieldOf(Yaml(goal)).Area),
            1e-3 * planned.Partition.Area
        );
        Assert.Contains("Up to 100%", none.Message("CELLS_LEFT_OUT"));
    }
}
