using System.Text;
using FleetPartition.Formats.Reading;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace FleetPartition.Formats.Tests;

public class RosMapTests
{
    private const string Thresholds = "occupied_thresh: 0.65\nfree_thresh: 0.196\n";

    private static NamedFile Yaml(string more = "", string origin = "0, 0, 0", double resolution = 1) =>
        Text("map.yaml", $"image: maps/map.pgm\nresolution: {resolution}\norigin: [{origin}]\n{Thresholds}{more}");

    private static NamedFile Image(int width, byte[] pixels) =>
        new("map.pgm", (byte[])[.. Encoding.ASCII.GetBytes($"P5\n{width} {pixels.Length / width}\n255\n"), .. pixels]);

    [Theory]
    [InlineData("room-grey1-interlaced.png")]
    [InlineData("room-grey16.png")]
    [InlineData("room-palette.png")]
    [InlineData("room-rgb-interlaced.png")]
    [InlineData("room-rgb-paeth.png")]
    [InlineData("room-see-through.png")]
    public void Every_kind_of_png_gives_the_room_of_the_pgm(string png) =>
        Assert.True(Ground(Read(Samples("room.yaml room.pgm"))).EqualsExact(Ground(Read(Samples("room.yaml " + png)))));

    [Theory]
    [InlineData("", 5, 8)]
    [InlineData("mode: scale", 5, 8)]
    [InlineData("negate: 1", 0, 2)]
    [InlineData("negate: true", 0, 2)]
    [InlineData("mode: raw", 0, 1)]
    public void Free_cells_follow_map_servers_rules(string setting, double left, double right)
    {
        var ground = Ground(Read(Yaml(setting), Image(8, [0, 49, 50, 128, 205, 206, 254, 255])));
        Assert.Equal(new Envelope(left, right, 0, 1), ground.EnvelopeInternal);
    }

    [Fact]
    public void A_negated_map_has_its_unexplored_grey_negated()
    {
        var yaml = Text(
            "map.yaml",
            "image: map.pgm\nresolution: 1\norigin: [0, 0, 0]\nnegate: 1\noccupied_thresh: 0.65\nfree_thresh: 0.25"
        );
        Assert.Equal(1, Ground(Read(yaml, Image(3, [1, 50, 50]))).Area);
    }

    [Fact]
    public void The_origin_is_the_bottom_left_corner_and_the_yaw_turns_the_map_about_it()
    {
        // Only the top right cell of 3 × 2 is free.
        var ground = Ground(
            Read(Yaml(origin: $"10, 20, {Math.PI / 2}", resolution: 0.5), Image(3, [0, 0, 254, 0, 0, 0]))
        );
        Assert.Equal(new Envelope(9, 9.5, 21, 21.5), ground.EnvelopeInternal);
    }

    [Theory]
    [InlineData("id\na", 4)]
    [InlineData("x,y\n0.5,0.5", 2)]
    [InlineData("x,y\n0.5,0.5\n12,0.5", 6)]
    [InlineData("x,y\n2.2,0.5", 2)]
    public void The_free_space_kept_is_that_of_the_robots_or_else_the_largest(string robots, double area)
    {
        var map = MapReader.Read(
            [Yaml(), Image(14, [254, 254, 0, 0, 0, 0, 0, 0, 0, 0, 254, 254, 254, 254])],
            new() { Robots = Text("r.csv", robots) },
            TestContext.Current.CancellationToken
        );
        Assert.Equal(area, Ground(map).Area);
        Assert.Equal(area < 6, Codes(map).Contains("FREE_SPACE_LEFT_OUT"));
    }

    [Fact]
    public void No_wide_robot_crosses_the_wall_between_two_patches()
    {
        // The right patch is thrice as large, so equal shares give the left robot some of it.
        byte[] row = [.. Enumerable.Repeat<byte>(254, 4), 0, .. Enumerable.Repeat<byte>(254, 12)];
        var map = MapReader.Read(
            [Yaml(), Image(row.Length, [.. Enumerable.Repeat(row, 6).SelectMany(cells => cells)])],
            new() { Robots = Text("r.csv", "x,y\n2,3\n15,3") },
            TestContext.Current.CancellationToken
        );
        var problem = map.Problem with
        {
            Options = new()
            {
                Routes = true,
                Swath = 1,
                RobotWidth = 0.8,
            },
        };

        var plan = Partitioner.Partition(problem, progress: null, TestContext.Current.CancellationToken);

        Assert.All(plan.Regions[0].Route!.Legs.SelectMany(leg => leg.Path), point => Assert.InRange(point.X, 0, 4));
        Assert.Contains(plan.Notices, notice => notice.Code == "GROUND_OUT_OF_REACH");
    }

    [Fact]
    public void A_slanted_wall_becomes_a_line()
    {
        var pixels = Enumerable
            .Range(0, 300 * 200)
            .Select(i => (byte)(i % 300 < 100 + 0.37 * (i / 300) ? 254 : 0))
            .ToArray();
        Assert.InRange(Assert.Single(Read(Yaml(), Image(300, pixels)).Problem.Workspace.Areas).Shell.Count, 4, 12);
    }

    [Fact]
    public void Smoothed_ground_is_one_valid_polygon_that_holds_its_start_and_no_occupied_cell()
    {
        const int Size = 24;
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var clutter = random.NextDouble() * 0.4;
            var blob = random.Next(4, 12);
            var pixels = Enumerable
                .Range(0, Size * Size)
                .Select(i =>
                    (byte)(
                        random.NextDouble() < clutter * clutter * 2.5
                        || double.Hypot(i % Size - 9, i / Size - 14) < blob
                            ? 0
                            : 254
                    )
                )
                .ToArray();
            var cells = pixels
                .Index()
                .ToLookup(
                    pixel => pixel.Item != 0,
                    pixel =>
                        Box(
                            pixel.Index % Size,
                            Size - 1 - pixel.Index / Size,
                            pixel.Index % Size + 1,
                            Size - pixel.Index / Size
                        )
                );
            var corner = cells[true].ElementAt(random.Next(cells[true].Count())).Shell[0];
            var start = new Point(corner.X + 0.3, corner.Y + 0.7);
            var robots = Text("r.csv", $"x,y\n{start.X},{start.Y}");

            var ground = Assert
                .Single(
                    MapReader
                        .Read(
                            [Yaml(), Image(Size, pixels)],
                            new() { Robots = robots },
                            TestContext.Current.CancellationToken
                        )
                        .Problem.Workspace.Areas
                )
                .ToPolygon();
            Assert.True(ground.IsValid && ground.Contains(start), $"seed {seed}");
            Assert.Equal(0, ground.Intersection(Union(cells[false])).Area, 1e-9);
            var patch = PolygonExtracter.GetPolygons(Union(cells[true])).Single(part => part.Contains(start));
            Assert.InRange(ground.Area / patch.Area, 0.9, 1);
        }
    }

    [Fact]
    public void Masks_lie_on_the_maps_own_grid_and_away_from_starts_give_each_cell_to_one_robot_at_most()
    {
        var yaml = Text("room.yaml", TextOf(Sample("room.yaml")).Replace("2.0, 0.0]", "2.0, 0.3]"));
        var map = MapReader.Read(
            [yaml, Sample("room.pgm")],
            new() { RobotCount = 3 },
            TestContext.Current.CancellationToken
        );
        var (problem, partition) = Divide(map);
        var files = PlanWriter
            .Write(problem, partition, PlanFormat.Named("nav2-keepout")!, MapPlacement.FromJson(map.Placement.ToJson()))
            .ToList();
        var grid = map.Placement.Grid!;

        Assert.Equal(6, files.Count);
        foreach (var (region, pair) in partition.Regions.Zip(files.Chunk(2)))
        {
            Assert.Equal(grid, Read(pair).Placement.Grid);
            var pixels = pair[1].Content[^(grid.Width * grid.Height)..].ToArray();
            var ground = Union(region.Shapes);
            foreach (var (index, pixel) in pixels.Index())
            {
                var centre = grid.ToWorld(index % grid.Width + 0.5, grid.Height - index / grid.Width - 0.5);
                var point = new Point(centre.X, centre.Y);
                var isSpare = pixel == 254 && IsNear(region, index);
                Assert.True(
                    ground.Contains(point) == (pixel == 254) || ground.Boundary.Distance(point) < 1e-9 || isSpare
                );
            }
        }
        var masks = files
            .Where(file => file.Extension == ".pgm")
            .Select(file => file.Content[^(grid.Width * grid.Height)..].ToArray())
            .ToList();
        Assert.All(Enumerable.Range(0, masks[0].Length), cell =>
            Assert.InRange(
                masks.Where((mask, i) => mask[cell] != 0 && !IsNear(partition.Regions[i], cell)).Count(),
                0,
                1
            )
        );

        bool IsNear(Region region, int cell)
        {
            var centre = grid.ToWorld(cell % grid.Width + 0.5, grid.Height - cell / grid.Width - 0.5);
            return double.Hypot(centre.X - region.Start.X, centre.Y - region.Start.Y) <= 0.5;
        }
    }
}
