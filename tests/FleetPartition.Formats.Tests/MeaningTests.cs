using static FleetPartition.Formats.Tests.Drawings;

namespace FleetPartition.Formats.Tests;

/// <summary>All that could change the ground or the fleet is used, named in a notice, or refused.</summary>
public class MeaningTests
{
    private static double[] Rows(int count) =>
        [.. Enumerable.Range(0, count).SelectMany(row => new double[] { row % 2 * 10, row, 10 - row % 2 * 10, row })];

    [Theory]
    [InlineData("'name':'No-fly zone'")]
    [InlineData("'Name':'NoGoZone3'")]
    [InlineData("'title':'barn (keep out)'")]
    [InlineData("'id':'exclusion_02'")]
    [InlineData("'type':'OBSTACLES'")]
    [InlineData("'zone_type':'restricted area'")]
    [InlineData("'Layer':'Hindernisse'")]
    [InlineData("'use':'no_mow'")]
    [InlineData("'isObstacle':true")]
    [InlineData("'name':'Restricted Area B'")]
    [InlineData("'name':'avoid - pond'")]
    [InlineData("'name':'Zone interdite'")]
    [InlineData("'tags':{'zone_type':'no-fly'}")]
    [InlineData("'inclusion':false")]
    public void An_obstacle_is_known_by_its_name_or_type(string properties)
    {
        var map = Read(Collection(Polygon(Field), Polygon(Barn, properties)));
        Assert.Equal(99, AreaOf(map));
        Assert.Equal(["READ_AS_OBSTACLES"], Codes(map));
    }

    [Theory]
    [InlineData("'name':'Field with two obstacles'")]
    [InlineData("'name':'Lawn (no obstacles)'")]
    [InlineData("'name':'obstacle-free lawn'")]
    [InlineData("'name':'Nogorod'")]
    [InlineData("'name':'non-restricted area'")]
    [InlineData("'name':'restricted grazing'")]
    [InlineData("'name':'Hole 7'")]
    [InlineData("'obstacles':1,'pesticides':'prohibited','note':'mind the obstacle'")]
    [InlineData("'name':'No-fly zone','role':'workspace'")]
    [InlineData("'name':'no-fly','robot_id':'no-fly'")]
    public void Ground_that_mentions_an_obstacle_stays_ground(string properties)
    {
        var map = Read(Collection(Polygon(Field, properties)));
        Assert.Equal(100, AreaOf(map));
        Assert.Empty(map.Notices);
    }

    [Fact]
    public void An_obstacle_is_known_by_its_folder_but_not_by_the_name_of_the_whole_file()
    {
        var kml = KmlFile(
            "a.kml",
            Placemark("North", Field),
            Folder("No-go areas", Folder("Farm", Placemark("Field shed", Barn)))
        );
        var map = Read(kml);
        Assert.Equal(99, AreaOf(map));
        Assert.Contains("\"Field shed\"", Said(map));
        Assert.Equal(4, AreaOf(ReadWith(kml, new() { Layer = "no-go areas" })));
    }

    [Fact]
    public void Obstacles_and_robots_that_are_no_features_are_named()
    {
        var members = Text("a.geojson", $$"""{"features":[{{Polygon(Field)}}],"obstacles":[],"robots":3,"area":1}""");
        var picture = KmlFile("a.kml", Placemark("North", Field), "<GroundOverlay><name>No-fly</name></GroundOverlay>");

        Assert.Contains("no effect: \"obstacles\", \"robots\".", Said(Read(members)));
        Assert.Equal(["ATTRIBUTES_IGNORED"], Codes(Read(Collection(Polygon(Field, "'obstacles':[[1,2],[3,4]]")))));
        Assert.Contains("\"No-fly\"", Said(Read(picture)));
    }

    [Fact]
    public void An_obstacle_is_known_by_its_placemarks_id()
    {
        var barn = Placemark("Barn", Barn).Replace("<Placemark>", "<Placemark id='obstacle_1'>");
        Assert.Equal(99, AreaOf(Read(KmlFile("a.kml", Placemark("North", Field), barn))));
    }

    [Fact]
    public void An_archive_whose_obstacles_cannot_be_read_is_refused_unless_it_has_a_copy_of_them()
    {
        NamedFile[] files = [Layer("field", Polygon(Field)), Text("obstacles.dxf", "0\nSECTION")];

        Assert.Contains("cannot be read: \"obstacles.dxf\"", RefusalOf(Zip("a.zip", files)));
        Assert.Equal(99, AreaOf(Read(Zip("a.zip", [.. files, Layer("obstacles", Polygon(Barn))]))));
    }

    [Fact]
    public void A_sheet_of_obstacles_is_a_layer_of_its_workbook()
    {
        var map = Read(Sample("corners.xlsx"));
        Assert.Equal(99, AreaOf(map));
        Assert.Contains("these were not: \"Notes\".", Said(map));
    }

    [Fact]
    public void A_weight_with_its_unit_beside_it_is_no_capacity()
    {
        var inMap = Read(Collection(Polygon(Field), Pin("'weight':25,'weight_unit':'kg'")));
        var inTable = ReadWith(Collection(Polygon(Field)), new() { Robots = Text("r.csv", "id,weight,unit\na,25,lb") });

        Assert.All([inMap, inTable], map => Assert.Equal(1, map.Problem.Robots[0].Capacity));
    }

    [Fact]
    public void A_file_of_obstacles_alone_is_refused_with_their_names() =>
        Assert.Contains("\"No-fly zone\"", RefusalOf(Collection(Polygon(Field, "'name':'No-fly zone'"))));

    [Fact]
    public void Any_other_polygon_that_overlaps_the_ground_is_named()
    {
        var neighbour = Polygon(Square(-5, 0, 5.000001), "'name':'West'");
        var map = Read(
            Collection(
                Polygon(Field, "'name':'Home'"),
                Polygon(Pond, "'name':'Pond'"),
                Polygon(Barn, "'name':'Barn'"),
                neighbour
            )
        );
        Assert.Equal(["AREA_INSIDE_AREA", "AREAS_OVERLAP", "SEVERAL_PARCELS"], Codes(map));
        Assert.Contains(": \"Pond\".", map.Notices[0].Message);
        Assert.Contains(": \"Barn\". The larger: \"Home\".", map.Notices[1].Message);
    }

    [Fact]
    public void A_closed_path_round_polygons_is_the_boundary_unless_they_say_they_are_ground()
    {
        var map = Read(Collection(Line(Field), Polygon(Pond, "'name':'Pond'")));
        Assert.Equal(96, AreaOf(map));
        Assert.Contains("ENCLOSED_READ_AS_OBSTACLES", Codes(map));

        foreach (
            var inner in new[]
            {
                Polygon(Pond, "'name':'North field'"),
                Polygon(Pond, "'role':'workspace'"),
                Polygon(Square(1, 1, 8)),
            }
        )
        {
            map = Read(Collection(Line(Field, "'name':'fence'"), inner));
            Assert.InRange(AreaOf(map), 4, 64);
            Assert.Contains("ignored: \"fence\"", Said(map));
        }
    }

    [Fact]
    public void A_path_named_as_an_obstacle_is_one_and_such_a_pin_is_no_robot()
    {
        var map = Read(Collection(Polygon(Field), Line(Pond[..^2], "'name':'obstacle 1'"), Pin("'name':'obstacle 2'")));
        Assert.Equal(96, AreaOf(map));
        Assert.Empty(map.Problem.Robots);
        Assert.Contains("ignored: \"obstacle 2\"", Said(map));
    }

    [Fact]
    public void An_open_line_with_a_role_of_another_program_is_no_ground()
    {
        var map = Read(Collection(Polygon(Field), Line(Barn[..^2], "'role':'dock path'")));
        Assert.Equal(100, AreaOf(map));
        Assert.Equal(["FEATURES_IGNORED"], Codes(map));
    }

    [Fact]
    public void Tables_in_an_archive_are_layers_in_any_order()
    {
        static NamedFile Corners(string name, double[] ring) => Text(name, $"lon,lat\n{Points(ring, "{0},{1}", "\n")}");
        var zip = Zip("a.zip", Corners("obstacles.csv", Barn), Corners("robots.csv", Pond), Corners("site.csv", Field));
        Assert.Equal(99, AreaOf(Read(zip)));
        Assert.Contains(
            "\"pond\", \"site\"",
            RefusalOf(Zip("a.zip", Corners("pond.csv", Pond), Corners("site.csv", Field)))
        );
    }

    [Fact]
    public void An_open_line_is_an_outline_unless_its_ends_are_far_apart()
    {
        var map = Read(Collection(Line(Field[..^2])));
        Assert.Equal(100, AreaOf(map));
        Assert.Equal(["LINES_READ_AS_OUTLINES"], Codes(map));
        Assert.Contains("over half its length", RefusalOf(Collection(Line(Field[..^4]))));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(12)]
    public void Rows_driven_back_and_forth_are_no_outline_at_any_angle(int count)
    {
        for (var degrees = 0; degrees < 180; degrees += 25)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
            double[] rows =
            [
                .. Rows(count).Chunk(2).SelectMany(p => new[] { p[0] * cos - p[1] * sin, p[0] * sin + p[1] * cos }),
            ];
            Assert.Contains("back and forth", RefusalOf(Collection(Line(rows))));
            Assert.Contains(
                "back and forth",
                RefusalOf(Text("a.waypoints", "QGC WPL 110\n" + Points(rows, "1 0 3 16 0 0 0 0 {1} {0} 9 1", "\n")))
            );
        }
    }

    [Theory]
    [InlineData(new double[] { 0, 0, 0, 30, 2, 30, 2, 2, 4, 2, 4, 30, 6, 30, 6, 0 }, 124)]
    [InlineData(new double[] { 0, 0, 30, 0, 30, 2, 20, 2, 20, 4, 0, 4 }, 100)]
    public void A_long_outline_with_a_bay_is_not_taken_for_rows(double[] outline, double area) =>
        Assert.Equal(area, AreaOf(Read(Collection(Line(outline)))));

    [Theory]
    [InlineData("name=North", 96)]
    [InlineData("NAME = north,south", 105)]
    [InlineData("number=12", 9)]
    public void A_pick_keeps_the_obstacles_and_the_robots(string where, double area)
    {
        var parcels = Collection(
            Polygon(Field, "'name':'North','number':120"),
            Polygon(Square(0, -5, 3), "'name':'South','number':12.0"),
            Polygon(Pond, "'role':'obstacle'"),
            Pin()
        );
        var map = ReadWith(parcels, new() { Where = where });
        Assert.Equal(area, AreaOf(map));
        Assert.Single(map.Problem.Robots);
        Assert.Empty(map.Notices);
        Assert.Contains("--where \"name=North\"", Said(Read(parcels)));
    }

    [Theory]
    [InlineData("name=East", "The values are \"North\"")]
    [InlineData("crop=maize", "The attributes are \"name\"")]
    [InlineData("North", "NAME=VALUE")]
    public void A_pick_that_finds_nothing_says_what_there_is(string where, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InvalidProblemException>(() =>
                    ReadWith(Collection(Polygon(Field, "'name':'North'")), new() { Where = where })
                )
                .Message
        );

    [Fact]
    public void What_was_not_picked_but_lies_in_the_ground_is_named() =>
        Assert.Contains(
            "cut out of it: \"Pond\"",
            Said(
                ReadWith(
                    Collection(Polygon(Field, "'name':'North'"), Polygon(Pond, "'name':'Pond'")),
                    new() { Where = "name=North" }
                )
            )
        );

    [Fact]
    public void A_second_file_gives_obstacles_whatever_they_are_called_but_a_role_wins()
    {
        var map = ReadWith(
            Collection(Polygon(Field)),
            new() { Obstacles = Layer("b", Polygon(Pond), Line(Barn), Polygon(Field, "'role':'workspace'")) }
        );
        Assert.Equal(95, AreaOf(map));
        Assert.Equal(["FEATURES_IGNORED"], Codes(map));
        Assert.Equal(
            ["OBSTACLES_OUTSIDE"],
            Codes(ReadWith(Collection(Polygon(Field)), new() { Obstacles = Layer("b", Polygon(Square(50, 50, 1))) }))
        );
    }

    [Fact]
    public void Layers_are_combined_when_their_names_say_what_they_are()
    {
        var map = Read(
            Zip(
                "a.zip",
                Layer("obstacle demo/site", Polygon(Field)),
                KmlFile("obstacle demo/exclusions/barns.kml", Placemark("Barn", Barn)),
                Layer("obstacle demo/robots", Pin("'name':'a'")),
                Layer("obstacle demo/trees", Pin("'name':'oak'")),
                Text("obstacle demo/metadata.json", """{"author":"x"}"""),
                Text("obstacle demo/ditches.dxf", "0\nSECTION")
            )
        );
        Assert.Equal(99, AreaOf(map));
        Assert.Equal("a", Assert.Single(map.Problem.Robots).Id);
        Assert.All(["\"Barn\"", "\"oak\" in \"trees\"", "ditches.dxf", "metadata.json"], name =>
            Assert.Contains(name, Said(map))
        );
    }

    [Fact]
    public void Layers_that_could_each_be_the_ground_are_refused_by_name_until_one_is_picked()
    {
        var zip = Zip(
            "a.zip",
            Layer("field", Polygon(Field)),
            Layer("pond", Polygon(Pond)),
            Layer("obstacles", Polygon(Barn))
        );
        Assert.Contains("\"field\", \"pond\"", RefusalOf(zip));
        var picked = ReadWith(zip, new() { Layer = "field" });
        Assert.Equal(99, AreaOf(picked));
        Assert.Contains("not read: \"pond\"", Said(picked));
        Assert.Contains(
            "\"pond\"",
            Assert.Throws<InvalidProblemException>(() => ReadWith(zip, new() { Layer = "lawn" })).Message
        );
        Assert.Equal(
            103,
            AreaOf(Read(Zip("a.zip", Layer("field 1", Polygon(Field)), Layer("field 2", Polygon(Barn)))))
        );
    }

    [Theory]
    [InlineData("'title':'Segments','class':'Folder'", 0, "FEATURES_IGNORED")]
    [InlineData("'title':'Segments'", 1, "FEATURES_READ_AS_ROBOTS")]
    [InlineData("'id':'a','capacity':2", 1, "")]
    public void A_feature_with_no_geometry_takes_no_ground_unnoticed(string properties, int robots, string notice)
    {
        var map = Read(Collection(Polygon(Field), Unplaced(properties)));
        Assert.Equal((robots, notice), (map.Problem.Robots.Count, string.Concat(Codes(map))));
    }

    [Theory]
    [InlineData("id,weight\na,12", 12)]
    [InlineData("id,Weight (kg)\na,12", 1)]
    [InlineData("id,weight [lbs],share\na,12,3", 3)]
    [InlineData("id,weight\na,12 kg", 1)]
    [InlineData("""{"type":"Feature","properties":{"id":"a","weight":"1.2t"}}""", 1)]
    public void A_weight_is_a_capacity_unless_it_is_a_mass(string robots, double capacity)
    {
        var map = ReadWith(Collection(Polygon(Field)), new() { Robots = Text("robots", robots) });
        Assert.Equal(capacity, map.Problem.Robots[0].Capacity);
        Assert.Equal(capacity != 12, Said(map).Contains("weight", StringComparison.OrdinalIgnoreCase));
    }

    [Theory]
    [InlineData("'role':'obstacle','robot_id':'heavy'", "", "robot_id")]
    [InlineData("'role':'workspace','effort':2", "", "effort")]
    [InlineData("'role':'obstacle','buffer':3", "", "buffer")]
    [InlineData("'role':'obstacle','height':3", "'capactiy':2", "capactiy")]
    [InlineData("'role':'obstacle','width':3", "'speed_kmh':2,'colour':'red'", "speed_kmh")]
    public void An_attribute_that_looks_meant_for_us_and_is_ignored_is_named(
        string ofPolygon,
        string ofRobot,
        string name
    )
    {
        var map = Read(
            Collection(Polygon(Field, "'role':'workspace'"), Polygon(Square(20, 0, 1), ofPolygon), Pin(ofRobot))
        );
        Assert.Contains($": \"{name}\".", Assert.Single(map.Notices).Message);
    }

    [Theory]
    [InlineData("5.6200000 52.4900000\n5.6245638 52.4898921\n5.6249320 52.4912580", 52.49, "latitude, then")]
    [InlineData("151.20000,-33.90000\n151.20100,-33.90000\n151.20100,-33.90100", 151.2, "longitude, then")]
    [InlineData("POLYGON((5.62 52.49,5.63 52.49,5.63 52.5))", 5.62, "look like degrees")]
    public void Bare_numbers_come_with_a_notice_of_how_they_were_read(string text, double x, string notice)
    {
        var map = Read(Text("a.txt", text));
        Assert.Equal(x, map.Problem.Workspace.Areas[0].Shell[0].X);
        Assert.Contains(notice, Said(map));
    }

    [Theory]
    [InlineData("", false, 1, "GREY_READ_AS_UNEXPLORED")]
    [InlineData("", true, 3, "")]
    [InlineData("mode: scale", false, 3, "")]
    public void Grey_205_is_unexplored_in_a_trinary_map(string mode, bool greyIsFree, double area, string notice)
    {
        var yaml = $"image: a.pgm\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.25\noccupied_thresh: 0.65\n{mode}";
        var image = Text("a.pgm", "P2 3 1 255 254 205 205");
        var map = MapReader.Read(
            [Text("a.yaml", yaml), image],
            new() { GreyIsFree = greyIsFree },
            TestContext.Current.CancellationToken
        );
        Assert.Equal((area, notice), (Ground(map).Area, string.Concat(Codes(map))));
        Assert.Contains("YAW_APPLIED", Codes(Read(Text("a.yaml", yaml.Replace("0]", "0.5]")), image)));
    }
}
