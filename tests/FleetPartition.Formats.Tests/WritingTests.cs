using System.IO.Compression;
using System.Text.Json;
using System.Xml.Linq;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using YamlDotNet.RepresentationModel;

namespace FleetPartition.Formats.Tests;

public class WritingTests
{
    private static readonly string[] HostileIds =
    [
        "<img src=x onerror=alert(1)>",
        "../x",
        "..\\X",
        "CON",
        "a\u0001]]>&\"'\n",
        "机器人",
        new('n', 400),
        "-rf",
    ];

    private static readonly Lazy<(Problem Problem, Partition Partition)> Field = new(() =>
        Divide(ReadWith(Sample("field.geojson"), new() { Robots = Sample("robots.csv") }))
    );

    public static TheoryData<string> AllFormats => [.. PlanFormat.All.Select(format => format.Name)];

    private static List<NamedFile> Write(
        (Problem Problem, Partition Partition) plan,
        string format,
        MapPlacement? placement = null
    ) => [.. PlanWriter.Write(plan.Problem, plan.Partition, PlanFormat.Named(format)!, placement)];

    /// <summary>A row of boxes, the first with a hole and the last in two pieces.</summary>
    private static (Problem Problem, Partition Partition) Row(Frame frame, params string[] ids)
    {
        Region[] regions =
        [
            .. ids.Select(
                (id, i) =>
                    new Region
                    {
                        RobotId = id,
                        Start = new(i + 0.1, 0.1),
                        Share = 1.0 / ids.Length,
                        Route = new()
                        {
                            Legs = [new() { Working = true, Path = [new(i + 0.1, 0.1), new(i + 0.1001, 0.1)] }],
                            Sorties = [new() { LegCount = 1 }],
                        },
                        Shapes =
                            i == 0
                                ?
                                [
                                    Box(0, 0, 1, 1) with
                                    {
                                        Holes =
                                        [
                                            [.. Box(0.4, 0.4, 0.6, 0.6).Shell.Reverse()],
                                        ],
                                    },
                                ]
                            : i == ids.Length - 1 ? [Box(i, 0, i + 1, 1), Box(i, 2, i + 1, 3)]
                            : [Box(i, 0, i + 1, 1)],
                    }
            ),
        ];
        var workspace = new Workspace { Areas = [.. regions.SelectMany(region => region.Shapes)], Frame = frame };
        return (
            new() { Workspace = workspace, Robots = [.. ids.Select(id => new Robot { Id = id })] },
            new() { Regions = regions, Frame = frame }
        );
    }

    [Theory]
    [InlineData("geojson")]
    [InlineData("kml")]
    public void An_answer_reads_back_as_the_same_robots_and_as_the_plan_in_force(string format)
    {
        var answer = Assert.Single(Write(Field.Value, format));
        var map = ReadWith(answer, new() { Previous = answer });
        Assert.Equal(Field.Value.Problem.Robots, map.Problem.Robots);
        Assert.Equal(
            Field.Value.Partition.Regions.Select(region => region.RobotId),
            map.Problem.PreviousRegions.Select(region => region.RobotId)
        );
        Assert.Equal(
            Field.Value.Partition.Regions.SelectMany(region => region.Shapes).Select(shape => shape.Shell),
            map.Problem.PreviousRegions.SelectMany(region => region.Shapes).Select(shape => shape.Shell)
        );
    }

    [Theory]
    [InlineData("geojson", Frame.Planar)]
    [InlineData("wkt", Frame.Planar)]
    [InlineData("wkt", Frame.Wgs84)]
    [InlineData("kml", Frame.Wgs84)]
    [InlineData("kml-per-robot", Frame.Wgs84)]
    [InlineData("fields2cover", Frame.Planar)]
    [InlineData("fields2cover", Frame.Wgs84)]
    public void Regions_survive_the_round_trip_exactly(string format, Frame frame)
    {
        var plan = Row(frame, "a", "b", "c");
        var maps = Write(plan, format).ConvertAll(file => Read(file));
        Assert.All(maps, map => Assert.Equal(frame, map.Problem.Workspace.Frame));
        Assert.True(
            Union(plan.Problem.Workspace.Areas)
                .EqualsTopologically(maps.Select(Ground).Aggregate((one, other) => one.Union(other)))
        );
    }

    [Fact]
    public void A_case_survives_the_round_trip_with_its_zones_previous_regions_and_placement()
    {
        var problem = new Problem
        {
            Workspace = new()
            {
                Areas = [Box(0, 0, 0.1 + 0.2, 9)],
                Obstacles = [Box(0, 1, 1e-7, 2)],
                Zones = [new() { Shapes = [Box(0, 0, 1, 1)], Effort = 0 }],
            },
            Robots = [new() { Id = HostileIds[0], Capacity = 1 / 3.0 }, new() { Id = " b", Start = new(0.1, 2) }],
            PreviousRegions = [new() { RobotId = "gone", Shapes = [Box(0, 0, 1, 1), Box(2, 2, 3, 3)] }],
        };
        var map = new ImportedMap(problem, [], new() { Crs = "EPSG:32631", Grid = new(4, 5, 0.05, new(1, 2), 0.5) });
        Assert.Equal(
            JsonSerializer.Serialize(problem),
            JsonSerializer.Serialize(Read(PlanWriter.WriteCase(map)).Problem)
        );
        Assert.Equal(map.Placement, Read(PlanWriter.WriteCase(map)).Placement);
    }

    [Fact]
    public void The_coverage_server_gets_closed_rings_and_GML_only_where_there_is_no_hole()
    {
        var files = Write(Row(Frame.Planar, "a", "b"), "nav2-coverage");
        Assert.Equal(
            ["a.yaml", "b-part1.yaml", "b-part1.xml", "b-part2.yaml", "b-part2.xml"],
            files.Select(file => file.Name)
        );

        var goal = new YamlStream();
        goal.Load(new StringReader(TextOf(files[0])));
        var rings = ((YamlSequenceNode)goal.Documents[0].RootNode["polygons"])
            .Select(polygon => (YamlSequenceNode)polygon["coordinates"])
            .ToList();
        Assert.Equal(["0.0", "0.4"], rings.Select(ring => ring[0]["axis1"].ToString()));
        Assert.All(rings, ring => Assert.Equal(ring.First(), ring.Last()));

        Assert.Contains("<gml:coordinates>1,0 2,0 2,1 1,1 1,0</gml:coordinates>", TextOf(files[2]));
        Assert.Equal(Box(1, 0, 2, 1).Shell, Read(files[2]).Problem.Workspace.Areas[0].Shell);
    }

    [Fact]
    public void A_projected_map_is_written_to_a_ground_station_in_degrees()
    {
        var map = ReadWith(Zip("a.zip", Samples("field.shp field.prj field.dbf")), new() { RobotCount = 1 });
        var fence = Ground(Read([.. Write(Divide(map), "qgroundcontrol", map.Placement)]));
        var field = Ground(Read(Sample("field.geojson")));

        // The fence has 2 m to spare, which is under 5e-5 degrees at a corner.
        Assert.InRange(field.Difference(fence).Area / FieldArea, 0, 1e-4);
        Assert.True(field.Buffer(5e-5).Covers(fence));
    }

    [Theory]
    [InlineData("kml", Frame.Planar)]
    [InlineData("qgroundcontrol", Frame.Planar)]
    [InlineData("mission-planner", Frame.Planar)]
    [InlineData("kml-per-robot", Frame.Planar)]
    [InlineData("nav2-keepout", Frame.Wgs84)]
    public void A_format_refuses_a_frame_that_it_cannot_hold(string format, Frame frame) =>
        Assert.Contains(
            "longitude and latitude",
            Assert.Throws<InvalidProblemException>(() => Write(Row(frame, "a"), format)).Message
        );

    [Theory]
    [MemberData(nameof(AllFormats))]
    public void Hostile_ids_stay_text_and_make_harmless_file_names(string name)
    {
        var plan = Row(name == "nav2-keepout" ? Frame.Planar : Frame.Wgs84, HostileIds);
        var files = Write(plan, name);
        Assert.Distinct(files.Select(file => file.Name.ToUpperInvariant()));
        Assert.All(files, file => Assert.Matches(@"^(?!CON\.)[\p{L}\d][\p{L}\d_-]{0,70}\.[a-z]+$", file.Name));
        foreach (var file in files.Where(file => file.Extension is ".svg" or ".kml" or ".xml"))
        {
            var elements = XDocument.Parse(TextOf(file)).Descendants().ToList();
            Assert.DoesNotContain(elements, element =>
                element.Name.LocalName == "img" || element.Attribute("onerror") is not null
            );
            Assert.DoesNotContain(elements, element => element.Name.LocalName == "name" && element.Value.Contains('<'));
        }

        var download = PlanWriter.WriteOne(plan.Problem, plan.Partition, PlanFormat.Named(name)!);
        Assert.Equal(
            download.Content.ToArray(),
            PlanWriter.WriteOne(plan.Problem, plan.Partition, PlanFormat.Named(name)!).Content.ToArray()
        );
        if (download.Extension == ".zip")
            Assert.Equal(
                files.Select(file => file.Name),
                new ZipArchive(download.OpenRead()).Entries.Select(entry => entry.FullName)
            );
    }

    [Fact]
    public void A_picture_has_labels_starts_and_a_true_scale_bar()
    {
        var elements = XDocument
            .Parse(TextOf(Write(Field.Value, "svg")[0]))
            .Descendants()
            .ToLookup(element => element.Name.LocalName);
        Assert.Superset(
            new HashSet<string> { "mäher-1", "mower-2", "rover, old", "50 m" },
            elements["text"].Select(text => text.Value).ToHashSet()
        );
        Assert.Equal(3, elements["title"].Count(title => title.Value.StartsWith("Start of", StringComparison.Ordinal)));

        // The field is 333.8 m from south to north, and is drawn 640 pixels high.
        Assert.Contains(elements["path"], path => path.Attribute("d")!.Value.Contains("v6h95.8"));
    }

    [Fact]
    public void Neighbours_differ_in_colour_even_when_all_regions_touch()
    {
        var ids = Enumerable.Range(0, 30).Select(i => $"r{i}").ToArray();
        var (problem, partition) = Row(Frame.Planar, ids);
        var touching = partition with
        {
            Regions =
            [
                .. partition.Regions.Select(region =>
                    region with
                    {
                        Neighbours = [.. ids.Except([region.RobotId]).Select(id => new Neighbour { RobotId = id })],
                    }
                ),
            ],
        };
        Assert.Distinct(Palette.For(new(problem, touching, MapPlacement.None)).Select(colour => colour.Light));
    }

    [Fact]
    public void A_robot_keeps_its_colour_when_another_leaves()
    {
        var before = Row(Frame.Planar, "a", "b", "c");
        var after = Row(Frame.Planar, "b", "c");
        var replanned = after.Problem with
        {
            PreviousRegions =
            [
                .. before.Partition.Regions.Select(region => new PreviousRegion
                {
                    RobotId = region.RobotId,
                    Shapes = region.Shapes,
                }),
            ],
        };
        Assert.Equal(
            Palette.For(new(before.Problem, before.Partition, MapPlacement.None))[1..],
            Palette.For(new(replanned, after.Partition, MapPlacement.None))
        );
    }
}
