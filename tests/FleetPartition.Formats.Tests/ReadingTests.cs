using System.Text;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Tests;

public class ReadingTests
{
    public static TheoryData<string> TextSamples =>
        ["field.geojson", "field.wkt", "field.kml", "field-2.gml", "field-3.gml", "field.plan", "field.waypoints"];

    [Theory]
    [MemberData(nameof(TextSamples))]
    public void Every_format_gives_the_same_field_whatever_the_file_is_called(string name)
    {
        var expected = Ground(Read(Sample("field.geojson")));
        Assert.Equal(FieldArea, expected.Area, 1e-15);
        foreach (var called in new[] { name, "upload", "wrong.shp" })
        {
            var map = Read(Sample(name) with { Name = called });
            Assert.Equal(Frame.Wgs84, map.Problem.Workspace.Frame);
            Assert.True(expected.EqualsTopologically(Ground(map)));
            Assert.Empty(map.Notices);
        }
    }

    [Theory]
    [MemberData(nameof(TextSamples))]
    public void A_file_reads_the_same_however_it_was_saved(string name)
    {
        var expected = TextOf(PlanWriter.WriteCase(Read(Sample(name))));
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        string[] endings = ["\r\n", "\r"];
        foreach (
            var text in endings.Select(ending => ending + TextOf(Sample(name)).ReplaceLineEndings(ending) + ending)
        )
        {
            var saved = encodings
                .Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(text)])
                .Append(Encoding.Unicode.GetBytes(text));
            Assert.All(saved, bytes =>
                Assert.Equal(expected, TextOf(PlanWriter.WriteCase(Read(new NamedFile(name, bytes)))))
            );
        }
    }

    [Fact]
    public void A_shapefile_reads_the_same_loose_or_zipped_among_litter()
    {
        var parts = Samples("field.dbf field.prj field.shp field.shx");
        var zipped = Zip(
            "upload",
            [
                .. parts.Select(part => part with { Name = "farm/" + part.Name.ToUpperInvariant() }),
                Text("__MACOSX/._field.shp", "x"),
                Text("field.shp.xml", "<metadata/>"),
            ]
        );
        foreach (var map in new[] { Read(parts), Read(zipped) })
        {
            Assert.Equal(Frame.Planar, map.Problem.Workspace.Frame);
            Assert.Single(map.Problem.Workspace.Obstacles);
            Assert.Single(Assert.Single(map.Problem.Workspace.Areas).Holes);
            Assert.InRange(Ground(map).Area, 124_600, 124_800);
        }
    }

    [Fact]
    public void A_kmz_is_read_from_its_main_document() =>
        Assert.Equal(
            FieldArea,
            Ground(
                Read(Zip("a.kmz", Text("files/other.kml", "<kml/>"), Sample("field.kml") with { Name = "doc.kml" }))
            ).Area,
            1e-15
        );

    [Theory]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[0.5,0],[0,0.5]]]}""", Frame.Wgs84, "")]
    [InlineData("""{"type":"Polygon","coordinates":[[[179.9,0],[-179.9,0],[180,0.1]]]}""", Frame.Wgs84, "")]
    [InlineData(
        """{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[["0","0"],[8,0],[0,8]]]}}""",
        Frame.Wgs84,
        "READ_AS_DEGREES"
    )]
    [InlineData("""{"type":"Polygon","frame":"planar","coordinates":[[[0,0],[800,0],[0,800]]]}""", Frame.Planar, "")]
    [InlineData(
        """{"type":"Polygon","crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::28992"}},"coordinates":[[[0,0],[8,0],[0,8]]]}""",
        Frame.Planar,
        "READ_AS_PLANAR DATUM_SHIFT_ROUGH"
    )]
    [InlineData(
        """{"type":"Polygon","crs":{"properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},"coordinates":[[[0,0],[80,0],[0,8]]]}""",
        Frame.Wgs84,
        ""
    )]
    [InlineData(
        """{"type":"LineString","coordinates":[[0,0],[0.5,0],[0,0.5],[0,0]]}""",
        Frame.Wgs84,
        "LINES_READ_AS_OUTLINES"
    )]
    [InlineData("polygon((0 0,0.5 0,0 0.5))", Frame.Planar, "")]
    [InlineData("POLYGON((0 0,9 0,9 9,0 9))\nPOLYGON((1 1,2 1,2 2))", Frame.Planar, "AREA_INSIDE_AREA")]
    [InlineData(
        "<Polygon><exterior><posList>0 0 7 50 0 7 0 50 7 0 0 7</posList></exterior></Polygon>",
        Frame.Planar,
        "READ_AS_PLANAR"
    )]
    public void The_frame_follows_the_file_and_a_guess_is_owned_up_to(string text, Frame frame, string notice)
    {
        var map = Read(Text("map", text));
        Assert.Equal((frame, notice), (map.Problem.Workspace.Frame, string.Join(' ', Codes(map))));
        Assert.Equal(3, map.Problem.Workspace.Areas[^1].Shell.Count);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("hello", "not a map in a known format")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[30,0],[0,30]]]}""", "--frame")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[900,0],[0,900]]]}""", "--frame")]
    [InlineData("""{"type":"Polygon","coordinates":[[[-34,138],[-34.1,138],[-34,138.1]]]}""", "swapped")]
    [InlineData("{\n\"type\": Polygon}", "line 2")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[1e999,0],[0,1]]]}""", "finite")]
    [InlineData("""{"type":"\ud800"}""", "half a character")]
    [InlineData(
        """{"type":"Feature","properties":{"role":"obstacel"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}}""",
        "\"obstacel\""
    )]
    [InlineData(
        """{"type":"Feature","properties":{"role":"obstacle"},"geometry":{"type":"LineString","coordinates":[[0,0],[1,0]]}}""",
        "as a polygon"
    )]
    [InlineData("""{"type":"Point","coordinates":[0,0]}""", "no polygon")]
    [InlineData("POLYGON((0 0,\n9 0 9 9,0 9))", "line 2")]
    [InlineData("CURVEPOLYGON(CIRCULARSTRING(0 0,4 0,0 0))", "straight edges")]
    [InlineData("<Polygon><exterior><Ring><Arc/></Ring></exterior></Polygon>", "curved edge")]
    [InlineData("QGC WPL 110\n1\t0\t0\t5001\t4\t0\t0\t0\t52\t5\t0\t1\n", "4 corners ends after 1")]
    public void A_refusal_names_the_cause(string text, string cause) =>
        Assert.Contains(cause, RefusalOf(Text("map", text)));

    [Fact]
    public void A_kml_name_can_mark_an_obstacle_and_a_pin_is_a_robot()
    {
        static string Area(string name, string points) =>
            $"<Placemark><name>{name}</name><Polygon><outerBoundaryIs><LinearRing><coordinates>{points}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>";
        var kml = $"""
            <?xml version="1.0" encoding="windows-1251"?>
            <kml><gx:Tour/>{Area("Field", "0, 0, 5 1, 0, 5 0, 1, 5")}{Area("Obstacle: pond", "0.1,0.1 0.2,0.1 0.1,0.2")}
            <Placemark><name>Трактор</name><Point><coordinates>0.3,0.3</coordinates></Point></Placemark></kml>
            """;
        var map = Read(new NamedFile("a.kml", TextDecoder.CodePage("windows-1251")!.GetBytes(kml)));
        Assert.Equal(0.495, Ground(map).Area, 1e-12);
        Assert.Equal(new Robot { Id = "Трактор", Start = new(0.3, 0.3) }, Assert.Single(map.Problem.Robots));
    }

    [Theory]
    [InlineData("#saved by Mission Planner\n52,49 5,62\n52,49 5,626\n52,493 5,626\n52,49 5,62")]
    [InlineData("#saved by APM Planner\n52.4 5.6\n52.49 5.62\n52.49 5.626\n52.493 5.626\n52.49 5.62")]
    [InlineData(
        "QGC WPL 110\n0 1 0 16 0 0 0 0 52.4 5.6 0 1\n1 0 3 22 0 0 0 0 0 0 9 1\n2 0 3 16 0 0 0 0 52.49 5.62 9 "
            + "1\n3 0 3 16 0 0 0 0 52.49 5.626 9 1\n4 0 3 16 0 0 0 0 52.493 5.626 9 1"
    )]
    public void Mission_Planner_outlines_leave_out_home_and_the_return_point(string text) =>
        Assert.Equal(
            [new(5.62, 52.49), new(5.626, 52.49), new(5.626, 52.493)],
            Assert.Single(Read(Text("map", text)).Problem.Workspace.Areas).Shell
        );

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(5, 4.0)]
    public void Inclusion_fences_give_their_common_ground_or_else_all_of_it(int secondLeft, double area)
    {
        static string Fence(int x) =>
            $$"""{"inclusion":true,"polygon":[[0,{{x}}],[0,{{x + 2}}],[1,{{x + 2}}],[1,{{x}}]]}""";
        var map = Read(Text("a.plan", $$$"""{"geoFence":{"polygons":[{{{Fence(0)}}},{{{Fence(secondLeft)}}}]}}"""));
        Assert.Equal(area, Ground(map).Area, 1e-12);
        Assert.Equal(["INCLUSION_FENCES_COMBINED"], Codes(map));
    }

    [Theory]
    [InlineData(true, 0.999, 1)]
    [InlineData(false, 1, 1.001)]
    public void A_fence_circle_errs_on_the_safe_side(bool inclusion, double least, double most)
    {
        // The length of a degree of longitude and of latitude at 60° north.
        const double SquareMetresPerSquareDegree = 55_800.0 * 111_412.3;
        var survey = inclusion
            ? ""
            : """ "mission":{"items":[{"complexItemType":"survey","polygon":[[59,9],[59,11],[61,10]]}]}, """;
        var workspace = Read(
            Text(
                "a.plan",
                $$$"""{{{{survey}}}"geoFence":{"circles":[{"inclusion":"{{{inclusion}}}","circle":{"center":[60,10],"radius":100}}]}}"""
            )
        ).Problem.Workspace;
        var circle = Assert.Single(inclusion ? workspace.Areas : workspace.Obstacles);
        Assert.InRange(circle.Shell.SignedArea() * SquareMetresPerSquareDegree / (Math.PI * 100 * 100), least, most);
    }
}
