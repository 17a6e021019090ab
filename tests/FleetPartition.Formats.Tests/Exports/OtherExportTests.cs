using System.Text.Json;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;

namespace FleetPartition.Formats.Tests.Exports;

public class OtherExportTests
{
    private static readonly Lazy<Planned> Routed = new(() =>
    {
        var problem = Sites.Meadow(
            new()
            {
                Routes = true,
                Swath = 20,
                Endurance = 1000,
                StartMode = StartMode.Hint,
            }
        );
        string[] ids = ["=1+1", "a,\"b\"\nc", "plain"];
        return Planned.Of(
            problem with
            {
                Robots = [.. problem.Robots.Zip(ids, (robot, id) => robot with { Id = id })],
            }
        );
    });

    private static IEnumerable<(string Id, int Sortie, int Index, Leg Leg)> Legs =>
        from region in Routed.Value.Partition.Regions
        from leg in region.Route!.Legs.Index()
        select (
            region.RobotId,
            region.Route!.Sorties.Count(sortie => sortie.FirstLeg <= leg.Index) - 1,
            leg.Index,
            leg.Item
        );

    [Fact]
    public void Routes_as_GeoJSON_have_a_line_for_each_leg()
    {
        var features = JsonElement
            .Parse(Routed.Value.Export("routes-geojson").AsOneFile().Content.Span)
            .GetProperty("features");

        Assert.Contains(Legs, each => each.Sortie > 0);
        Assert.Equal(
            Legs.Select(each =>
                (each.Id, each.Sortie, each.Index, each.Leg.Working, "LineString", each.Leg.Path.Count)
            ),
            from feature in features.EnumerateArray()
            let properties = feature.GetProperty("properties")
            let line = feature.GetProperty("geometry")
            select (
                properties.GetProperty("robot_id").GetString()!,
                properties.GetProperty("sortie").GetInt32(),
                properties.GetProperty("leg").GetInt32(),
                properties.GetProperty("working").GetBoolean(),
                line.GetProperty("type").GetString()!,
                line.GetProperty("coordinates").GetArrayLength()
            )
        );
        Assert.Equal(
            Legs.Select(each => (each.Leg.StartTime, each.Leg.Time)),
            from feature in features.EnumerateArray()
            let properties = feature.GetProperty("properties")
            select (properties.GetProperty("start_time").GetDouble(), properties.GetProperty("time").GetDouble())
        );
    }

    [Fact]
    public void Routes_as_CSV_have_a_row_for_each_point_and_no_formula()
    {
        using var table = new TextFieldParser(Routed.Value.Export("routes-csv").AsOneFile().OpenRead())
        {
            Delimiters = [","],
        };

        Assert.Equal(
            ["robot_id", "sortie", "leg", "working", "longitude", "latitude", "leg_start_time", "leg_time"],
            table.ReadFields()!
        );
        foreach (var (id, sortie, index, leg) in Legs)
        foreach (var point in leg.Path)
            Assert.Equal(
                [
                    id == "=1+1" ? "'=1+1" : id,
                    $"{sortie}",
                    $"{index}",
                    leg.Working ? "1" : "0",
                    $"{point.X}",
                    $"{point.Y}",
                    $"{leg.StartTime}",
                    $"{leg.Time}",
                ],
                table.ReadFields()!
            );
        Assert.True(table.EndOfData);
    }

    [Theory]
    [InlineData("nav2-waypoints")]
    [InlineData("nav2-path")]
    [InlineData("routes-geojson")]
    [InlineData("routes-csv")]
    public void A_format_of_routes_is_refused_before_planning_without_them(string format)
    {
        var map = new ImportedMap(Sites.Meadow(), [], MapPlacement.None);

        var refusal = Assert.Throws<InvalidProblemException>(() =>
            PlanWriter.Prepare(map, PlanFormat.Named(format)!, new())
        );

        Assert.Contains("--routes", refusal.Message);
    }

    [Fact]
    public void The_first_polygon_of_a_robots_KML_is_its_region()
    {
        var planned = Planned.Of(Sites.Meadow(null, Box(20, 100, 30, 110)).WithRobots(new(50, 100), new(250, 100)));

        var exported = planned.Export("kml-per-robot");

        Assert.Equal(["r0.kml", "r1.kml"], exported.Names());
        Assert.Equal(["r0"], exported.Notices.Single(notice => notice.Code == "HOLES_IN_KML").RobotIds);
        foreach (var (region, file) in planned.Partition.Regions.Zip(exported.Files))
        {
            // QGroundControl takes these children of the first polygon, and splits their text at spaces and commas.
            var first = XElement
                .Parse(TextOf(file))
                .Descendants()
                .First(element => element.Name.LocalName == "Polygon");
            var kml = first.Name.Namespace;
            var text = first
                .Element(kml + "outerBoundaryIs")!
                .Element(kml + "LinearRing")!
                .Element(kml + "coordinates")!
                .Value;
            var points = text.Split(' ')
                .Select(point => point.Split(','))
                .Select(pair => new Position(double.Parse(pair[0], null), double.Parse(pair[1], null)));
            Assert.Equal(region.Shapes[0].Shell, points.SkipLast(1));
        }
    }

    [Theory]
    [InlineData("wkt")]
    [InlineData("kml")]
    [InlineData("kml-per-robot")]
    [InlineData("geopackage")]
    [InlineData("fields2cover")]
    [InlineData("nav2-coverage")]
    public void A_file_has_the_outline_where_there_is_one(string format)
    {
        var planned = Planned.Of(Sites.Meadow(new() { Gap = 10 }).WithRobots(new(50, 100), new(250, 100)));

        var files = planned.Export(format).Files.Where(file => file.Extension != ".yaml");

        var outlines = Union(planned.Partition.Regions.SelectMany(region => region.Outline!));
        Assert.True(Union(files.SelectMany(file => Read(file).Problem.Workspace.Areas)).EqualsTopologically(outlines));
    }

    [Fact]
    public void Masks_cells_and_pictures_have_the_outline_too()
    {
        var planned = Planned.Of(
            new()
            {
                Workspace = new() { Areas = [Box(0, 0, 10, 4)] },
                Robots = [new() { Id = "a", Start = new(1, 2) }, new() { Id = "b", Start = new(9, 2) }],
                Options = new() { Overlap = 2 },
            }
        );

        var freeCells = planned.Export("nav2-keepout").FilesOf("a")[1].Content.Span.Count((byte)254);

        Assert.Equal(24, freeCells * 0.05 * 0.05, 0.1);
        Assert.Matches(@"axis1: (6\.0|5\.999)", TextOf(planned.Export("nav2-cells").FilesOf("a")[0]));
        Assert.Equal(2, TextOf(planned.Export("svg").AsOneFile()).Split("class=\"outline\"").Length - 1);
    }
}
