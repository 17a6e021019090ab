using static FleetPartition.Formats.Tests.Drawings;

namespace FleetPartition.Formats.Tests;

/// <summary>Tracks, task data, linked and DJI archives, tables, and the formats that are refused by name.</summary>
public class MoreFormatTests
{
    private static string Fixes(double[] points, string element = "trkpt") =>
        Points(points, $"<{element} lon='{{0}}' lat='{{1}}'/>", "");

    private static string Ring(int type, double[] points) =>
        $"<LSG A='{type}'>{Points(points, "<PNT A='2' C='{1}' D='{0}'/>", "")}</LSG>";

    private static string Link(string href) => $"<NetworkLink><Link><href>{href}</href></Link></NetworkLink>";

    [Theory]
    [InlineData("1/0")]
    [InlineData("1/1")]
    public void A_GPX_track_in_segments_is_one_outline_and_a_waypoint_is_a_robot(string version)
    {
        var gpx = $"""
            <gpx xmlns="http://www.topografix.com/GPX/{version}"><wpt lon="5.001" lat="0.001"><name>a</name></wpt>
            <trk><trkseg>{Fixes(Field[..4])}</trkseg><trkseg>{Fixes([.. Field[4..8], 0, 1])}</trkseg></trk>
            <rte><name>No-go</name>{Fixes(Pond, "rtept")}</rte></gpx>
            """;
        var map = Read(Text("walk", gpx));
        Assert.Equal(96, AreaOf(map));
        Assert.Equal("a", Assert.Single(map.Problem.Robots).Id);
    }

    [Fact]
    public void A_GPX_track_is_read_whatever_a_receiver_wrote_beside_its_positions()
    {
        var points = Fixes(Field, "trkpt").Replace("/>", "><ele/><fix>rtk</fix></trkpt>");
        Assert.Contains("rtk", points);
        var map = Read(Text("a.gpx", $"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>"));
        var plain = Read(Text("a.gpx", $"<gpx><trk><trkseg>{Fixes(Field, "trkpt")}</trkseg></trk></gpx>"));
        Assert.Equal(plain.Problem.Workspace.Areas.Single().Shell, map.Problem.Workspace.Areas.Single().Shell);
    }

    [Fact]
    public void GPX_waypoints_alone_are_corners_of_a_map_and_robots_of_a_fleet()
    {
        var gpx = Text("a.gpx", $"<gpx>{Fixes(Field[..8], "wpt")}</gpx>");
        var map = ReadWith(gpx, new() { Robots = gpx });
        Assert.Equal((100, 4), (AreaOf(map), map.Problem.Robots.Count));
        Assert.Equal(["WAYPOINTS_READ_AS_OUTLINE"], Codes(map));
    }

    [Fact]
    public void A_KML_track_is_an_outline() =>
        Assert.Equal(
            100,
            AreaOf(
                Read(
                    KmlFile(
                        "a.kml",
                        $"<Placemark><gx:Track>{Points(Field, "<gx:coord>{0} {1} 7</gx:coord>", "")}<gx:coord/></gx:Track></Placemark>"
                    )
                )
            )
        );

    [Fact]
    public void A_KMZ_follows_links_within_itself_once_and_names_the_others()
    {
        var map = MapReader.Read(
            [
                Zip(
                    "a.kmz",
                    KmlFile("layers/keep out.kml", Placemark("Barn", Barn), Link("../doc.kml")),
                    Text(
                        "doc.kml",
                        $"<kml>{Link("layers/a.kml")}{Link("layers/keep%20out.kml")}{Link("http://example.org/a.kml")}</kml>"
                    ),
                    Text("layers/a.kml", $"<kml>{Placemark("North", Field)}{Link("a.kml")}{Link("/etc/b.kml")}</kml>")
                ),
            ],
            new() { OpenCompanion = _ => throw new InvalidOperationException("The disk was read.") },
            TestContext.Current.CancellationToken
        );
        Assert.Equal(99, AreaOf(map));
        Assert.Contains("\"http://example.org/a.kml\", \"/etc/b.kml\"", Said(map));
    }

    [Theory]
    [InlineData(true, 4)]
    [InlineData(false, 100)]
    public void A_DJI_mission_gives_its_template_or_else_its_waypoints_and_no_robot(bool hasTemplate, double area)
    {
        var waylines = Points(
            Field[..8],
            "<Placemark><Point><coordinates>{0},{1}</coordinates></Point><wpml:index>0</wpml:index></Placemark>",
            ""
        );
        var map = Read(
            Zip(
                "a.kmz",
                KmlFile("wpmz/waylines.wpml", waylines),
                KmlFile("wpmz/template.kml", hasTemplate ? Placemark("", Pond) : "")
            )
        );
        Assert.Equal((area, 0), (AreaOf(map), map.Problem.Robots.Count));
    }

    [Fact]
    public void Task_data_gives_its_fields_less_their_holes_and_buildings_and_names_the_rest()
    {
        var fields = $"""
            <XFC><PFD A="PFD1" C="North"><PLN A="1">{Ring(1, Field[..8])}{Ring(2, Pond)}{Ring(
                1,
                Square(20, 0, 1)
            )}</PLN>
            <PLN A="4">{Ring(1, Barn)}</PLN><PLN A="10">{Ring(1, Square(1, 1, 8))}</PLN></PFD>
            <PFD A="PFD2" C="South"><PLN A="1">{Ring(1, Square(0, -5, 3))}</PLN></PFD></XFC>
            """;
        var main = Text(
            "TASKDATA/TASKDATA.XML",
            """<ISO11783_TaskData><XFR A="PFD00001" B="1"/><XFR A="CTR00001" B="1"/></ISO11783_TaskData>"""
        );
        var zip = Zip("a.zip", Text("TASKDATA/PFD00001.XML", fields), main, Text("TASKDATA/TLG00001.XML", "<TIM/>"));
        Assert.Equal(105, AreaOf(Read(zip)));
        var map = ReadWith(zip, new() { Where = "name=North" });
        Assert.Equal(96, AreaOf(map));
        Assert.Contains("headland in North", Said(map));
        Assert.Contains("PFD00001.XML", RefusalOf(main));
    }

    [Theory]
    [InlineData("name,lat,lon", "P{0},{1},{0}", "obstacle {0},{1},{0}")]
    [InlineData("Our farm\n\nX;Y;Role", "{0};{1};", "{0};{1};obstacle")]
    [InlineData("polygon\tlongitude\tlatitude", "lawn\t{0}\t{1}", "no-go\t{0}\t{1}")]
    public void A_table_of_corners_holds_several_outlines(string header, string ground, string obstacle)
    {
        var map = Read(Text("a", $"{header}\n{Points(Field[..8], ground, "\n")}\n{Points(Pond[..8], obstacle, "\n")}"));
        Assert.Equal(96, AreaOf(map));
        Assert.Contains("2 outline(s)", Said(map));
    }

    [Theory]
    [InlineData("id,geom,type\n1,\"POLYGON(({0}))\",field\n2,\"POLYGON(({1}))\",obstacle")]
    [InlineData("Parcels\ngeometry;role\nPOLYGON(({0}));\nPOLYGON(({1}));obstacle")]
    [InlineData("name\twkt\na\tSRID=4326;POLYGON(({0}))\nkeep-out\tSRID=4326;POLYGON(({1}))")]
    public void A_table_with_a_column_of_WKT_has_a_feature_a_row(string table) =>
        Assert.Equal(
            96,
            AreaOf(
                Read(Text("a", string.Format(null, table, Points(Field, "{0} {1}", ","), Points(Pond, "{0} {1}", ","))))
            )
        );

    [Theory]
    [InlineData("\n")]
    [InlineData("\n\u001e")]
    [InlineData("")]
    public void A_sequence_of_GeoJSON_texts_is_a_collection(string separator) =>
        Assert.Equal(
            96,
            AreaOf(Read(Text("a", separator + Polygon(Field) + separator + Polygon(Pond, "'role':'obstacle'"))))
        );

    [Fact]
    public void A_row_of_totals_is_no_corner() =>
        Assert.Equal(50, Ground(Read(Text("a.csv", "name,x,y\nA,0,0\nB,10,0\nC,0,10\nTotal,10,10"))).Area);

    [Fact]
    public void A_workbook_is_a_table() =>
        Assert.Equal(
            2,
            ReadWith(Sample("field.geojson"), new() { Robots = Sample("robots.xlsx") })
                .Problem.Robots.Count(robot => robot.Start is not null)
        );

    [Theory]
    [InlineData("a.fgb", "fgb\u0003fgb", "FlatGeobuf")]
    [InlineData("a.dxf", "  0\nSECTION", "DXF")]
    [InlineData("a", "# @VGMT1.0 @GPOLYGON\n>\n5 52", "GMT")]
    [InlineData("a", "<rss><channel/></rss>", "GeoRSS")]
    [InlineData("a.tab", "!table", "MapInfo")]
    [InlineData("a", "<osm><node/></osm>", "OpenStreetMap")]
    [InlineData("a", """{"type":"Topology"}""", "TopoJSON")]
    [InlineData("a", """{"geometryType":"esriGeometryPolygon","features":[]}""", "Esri JSON")]
    [InlineData("a.poly", "farm\n1\n5.0 52.0\n5.1 52.0\n5.1 52.1\nEND\nEND", "Osmosis")]
    [InlineData("a.pdf", "%PDF-1.7", "PDF")]
    public void A_format_that_is_not_read_is_refused_by_name_with_advice(string name, string text, string format)
    {
        Assert.Matches($"{format}.*, which is not read\\. [A-Z]", RefusalOf(Text(name, text)));
        Assert.Contains(format, RefusalOf(Zip("a.zip", Text(name, text))));
    }

    [Theory]
    [InlineData("id,lat,lon,capacity\na,1,2,1\nb,2,2,1\nc,2,1,1", "--robots")]
    [InlineData("lat,lon\n1,2\n2,2", "needs three")]
    [InlineData("lat,lon\n1,2\n2,\n3,3", "line 3")]
    [InlineData("wkt,name\nPOLYGON((0 0,1 0,0 1)),a", "line 2: it has more values")]
    [InlineData("outline;role\nPOLYGN((0 0,1 0,0 1));obstacle\nPOLYGON((0 0,9 0,0 9));", "line 2: \"POLYGN\"")]
    [InlineData("1,2\n3,4\n5,1", "header")]
    public void A_table_that_is_no_map_is_refused_with_the_cause(string table, string cause) =>
        Assert.Contains(cause, RefusalOf(Text("a.csv", table)));
}
