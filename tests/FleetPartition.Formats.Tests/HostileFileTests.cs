using System.Buffers.Binary;
using System.Text.Json;
using System.Text.RegularExpressions;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Tests;

public class HostileFileTests
{
    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string SamplePath(string name) => Path.Combine(AppContext.BaseDirectory, "Samples", name);

    [Fact]
    public void Xml_resolves_no_entity_from_outside_or_inside()
    {
        foreach (var definition in new[] { $"SYSTEM \"{new Uri(SamplePath("robots.csv"))}\"", "\"mower-2\"" })
        {
            var message = RefusalOf(
                Text(
                    "a.kml",
                    $"<!DOCTYPE kml [<!ENTITY e {definition}>]><kml><Placemark><name>&e;</name></Placemark></kml>"
                )
            );
            Assert.Contains("undeclared entity", message);
            Assert.DoesNotContain("mower-2", message);
        }
    }

    [Fact]
    public void An_upload_cannot_name_a_file_on_the_disk()
    {
        var yaml = Text("map.yaml", TextOf(Sample("room.yaml")).Replace("room.pgm", SamplePath("room.pgm")));
        Assert.Contains("is missing", RefusalOf(yaml));
        var fromArchive = Assert.Throws<InvalidProblemException>(() =>
            ReadWith(Zip("a.zip", yaml), new() { OpenCompanion = _ => Sample("room.pgm") })
        );
        Assert.Equal("FILE_MISSING", fromArchive.Reason);
    }

    [Theory]
    [InlineData("[", "depth")]
    [InlineData("<a>", "nesting")]
    [InlineData("GEOMETRYCOLLECTION(", "nesting")]
    public void Deep_nesting_is_refused(string opening, string cause) =>
        Assert.Contains(cause, RefusalOf(Text("map", Repeat(opening, 100_000))));

    [Fact]
    public void An_archive_that_unpacks_past_the_limit_is_refused() =>
        Assert.Contains(
            "bytes when unpacked",
            RefusalOf(Zip("a.zip", new NamedFile("doc.kml", new byte[MapReader.MaxFileBytes + 1])))
        );

    [Fact]
    public void An_archive_that_understates_its_size_is_refused()
    {
        var bytes = Zip("a.zip", Text("a.wkt", "POLYGON((0 0,1 0,0 1))" + Repeat(" ", 100_000))).Content.ToArray();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 50);
        Assert.Contains("checksum", RefusalOf(new NamedFile("a.zip", bytes)));
    }

    [Fact]
    public void Archives_hold_one_map_few_entries_and_no_archive()
    {
        Assert.Contains("one at a time", RefusalOf(Zip("a.zip", Samples("field.kml field.wkt"))));
        Assert.Contains("inside an archive", RefusalOf(Zip("a.zip", Zip("b.zip", Sample("field.kml")))));
        Assert.Contains(
            "entries",
            RefusalOf(Zip("a.zip", [.. Enumerable.Range(0, Limits.ArchiveEntries + 1).Select(i => Text($"{i}", "x"))]))
        );
    }

    [Theory]
    [InlineData("P5 9000 9000 255 ", "limit of 64,000,000 pixels")]
    [InlineData("P5 99999999999999999999 1 255 ", "pixels a side")]
    [InlineData("P5 100 100 255 abc", "cut short")]
    public void An_image_is_held_to_its_limits_before_it_is_decoded(string image, string cause) =>
        Assert.Contains(cause, RefusalOf(Sample("room.yaml"), Text("room.pgm", image)));

    [Theory]
    [MemberData(nameof(ReadingTests.TextSamples), MemberType = typeof(ReadingTests))]
    [InlineData("outline.poly")]
    [InlineData("field.shp")]
    [InlineData("field.gpkg")]
    [InlineData("field.csv")]
    [InlineData("field.geojsons")]
    [InlineData("corners.csv")]
    [InlineData("track.gpx")]
    [InlineData("taskdata.xml")]
    [InlineData("room.yaml room.pgm")]
    public void Every_reader_holds_the_limit_on_vertices(string names)
    {
        var refusal = Assert.Throws<InvalidProblemException>(() =>
            MapReader.Read(Samples(names), new() { MaxVertices = 4 }, TestContext.Current.CancellationToken)
        );
        Assert.Equal("TOO_MANY_VERTICES", refusal.Reason);
        Assert.Contains("limit of 4 vertices", refusal.Message);
    }

    [Theory]
    [InlineData("[", "0,", "JSON values")]
    [InlineData("<a>", "<b/>", "XML elements")]
    public void A_flood_of_nodes_is_refused_before_it_is_stored(string opening, string node, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InvalidProblemException>(() =>
                    ReadWith(Text("map", opening + Repeat(node, 200_000)), new() { MaxVertices = 10 })
                )
                .Message
        );

    [Theory]
    [InlineData("{'type':'Polygon','coordinates':[[[0,0],[9,0],[9,9]]", ",[]", "]}")]
    [InlineData("{'type':'MultiLineString','coordinates':[[]", ",[]", "]}")]
    [InlineData("POLYGON((0 0,9 0,9 9)", ",EMPTY", ")")]
    [InlineData(
        "<ISO11783_TaskData><PFD><PLN A='1'><LSG A='1'/><LSG A='1'/>",
        "<LSG/>",
        "</PLN></PFD></ISO11783_TaskData>"
    )]
    [InlineData("<a><b><LineString><coordinates ts=';'>", "1;", "</coordinates></LineString></b></a>")]
    [InlineData("<a><b><LineString><coordinates cs=';'>", "1;", "</coordinates></LineString></b></a>")]
    [InlineData("<kml><Placemark><LineString><coordinates>", ", ", "</coordinates></LineString></Placemark></kml>")]
    public void Empty_rings_and_bare_separators_count_as_vertices(string opening, string repeated, string closing)
    {
        var file = Text("map", (opening + Repeat(repeated, 1000) + closing).Replace('\'', '"'));

        var refusal = Assert.Throws<InvalidProblemException>(() => ReadWith(file, new() { MaxVertices = 100 }));

        Assert.Equal("TOO_MANY_VERTICES", refusal.Reason);
    }

    [Fact]
    public void The_properties_of_a_feature_and_the_names_in_an_archive_have_limits()
    {
        var properties = string.Join(',', Enumerable.Range(0, 20_000).Select(i => $"\"k{i}\":1"));

        Assert.Contains(
            "16,384 properties",
            RefusalOf(Text("a.json", $"{{\"type\":\"Feature\",\"properties\":{{{properties}}}}}"))
        );
        Assert.Contains(
            "4,096 characters",
            RefusalOf(Zip("a.zip", Text(Repeat("a/", 3000) + "a.wkt", "POLYGON((0 0,9 0,9 9))")))
        );
    }

    [Theory]
    [InlineData("field.geojson")]
    [InlineData("field.wkt")]
    [InlineData("field.kml")]
    [InlineData("field-3.gml")]
    [InlineData("field.csv")]
    [InlineData("corners.csv")]
    [InlineData("track.gpx")]
    [InlineData("taskdata.xml")]
    [InlineData("outline.poly")]
    public void A_reader_stops_within_a_file_when_its_caller_hangs_up(string name)
    {
        // With a limit of one vertex, a reader that went on would refuse the file instead.
        using var caller = new CancellationTokenSource();
        var request = new ReadRequest(Purpose.Map, MaxVertices: 1) { Cancellation = caller.Token };
        caller.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() =>
            FileSet.Of([Sample(name)], null).Read(request, CancellationToken.None)
        );
    }

    [Fact]
    public void An_absurd_figure_in_a_coordinate_system_ends_in_a_plan_or_a_refusal()
    {
        const string System = """
            PROJCS["p",GEOGCS["g",DATUM["d",SPHEROID["s",6377397.155,299.1528128],TOWGS84[565.2,50.0,465.6,-0.4,0.35,-1.87,4.08]],
            PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["METHOD"],PARAMETER["latitude_of_origin",52.156],
            PARAMETER["central_meridian",5.387],PARAMETER["standard_parallel_1",51],PARAMETER["standard_parallel_2",53],
            PARAMETER["azimuth",90],PARAMETER["scale_factor",0.9999],PARAMETER["false_easting",155000],
            PARAMETER["false_northing",463000],UNIT["metre",1]]
            """;
        string[] methods =
        [
            "Cassini_Soldner",
            "Transverse_Mercator",
            "Albers",
            "Lambert_Conformal_Conic",
            "Polyconic",
            "Krovak",
            "Mercator",
            "Oblique_Mercator",
            "Oblique_Stereographic",
        ];
        var systems =
            from method in methods
            from figure in Regex.Matches(System, @"(?<=[,\[])-?[\d.]+(?=[,\]])")
            from absurd in (string[])["1e308", "-1e308", "1e-308", "0"]
            select (System[..figure.Index] + absurd + System[(figure.Index + figure.Length)..]).Replace(
                "METHOD",
                method
            );
        var plain = ReadWith(
            Text("a.wkt", "POLYGON((155000 463000,155090 463000,155090 463060))"),
            new() { RobotCount = 1 }
        );
        var plan = Partitioner.Partition(plain.Problem, null, TestContext.Current.CancellationToken);
        string[] ground = [.. plain.Problem.Workspace.Areas[0].Shell.Select(point => $"[{point.X},{point.Y}]")];

        Assert.All(systems, system =>
        {
            var crs = new { type = "name", properties = new { name = system } };
            var text =
                $$"""{"type":"Polygon","crs":{{JsonSerializer.Serialize(crs)}},"coordinates":[[{{string.Join(',', ground)}}]]}""";
            var failure = Record.Exception(() =>
            {
                var map = ReadWith(Text("a.geojson", text), new() { RobotCount = 1 });
                var kml = TextOf(
                    PlanWriter
                        .Export(
                            map.Problem,
                            plan,
                            PlanFormat.Named("kml")!,
                            map.Placement,
                            new(),
                            TestContext.Current.CancellationToken
                        )
                        .AsOneFile()
                );
                Assert.DoesNotMatch("NaN|Infinity", kml);
            });
            Assert.True(failure is null or InvalidProblemException, $"{failure}");
        });
    }

    [Fact]
    public void A_message_carries_no_control_character_and_no_long_echo()
    {
        var message = RefusalOf(Text("a\u001b[2J\n.json", $$"""{"type":"\u001b[2J{{Repeat("x", 5000)}}"}"""));
        Assert.DoesNotContain(message, char.IsControl);
        Assert.InRange(message.Length, 1, 300);
    }
}
