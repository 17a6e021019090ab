using static FleetPartition.Formats.Tests.Drawings;

namespace FleetPartition.Formats.Tests;

/// <summary>Limits of area, corridors and drawn plans, as files and flags give them.</summary>
public class LimitAndLineTests
{
    /// <summary>Ten units along the equator, in metres.</summary>
    private const double Length = 1113.195;

    private static readonly double[] Road = [0, 0, 4, 0, 10, 0];

    private static double SquareMetres(ImportedMap map) =>
        Divide(map with { Problem = map.Problem with { Robots = [new() { Id = "a" }] } }).Partition.Area;

    private static ImportedMap WithDrawing(NamedFile drawing) =>
        ReadWith(
            Collection(Polygon(Field), Pin("'id':'mower-1'"), Pin("'id':'mower-10'")),
            new() { Previous = drawing }
        );

    private static NamedFile QgcPlan(string item) =>
        Text("a.plan", $$"""{"fileType":"Plan","mission":{"items":[{{item}}]} }""");

    [Theory]
    [InlineData("'max_area':600", 600)]
    [InlineData("'maxArea':'2 ha'", 20_000)]
    [InlineData("'max_area':'1e2'", 100)]
    [InlineData("'Max Area':'500m2'", 500)]
    [InlineData("'max_area':'1 acre'", 4046.8564224)]
    [InlineData("'max_area':'lots'", double.NaN)]
    public void A_robot_has_its_limit_with_or_without_a_unit(string properties, double area)
    {
        var map = Read(Collection(Polygon(Field), Pin(properties)));

        Assert.Equal(area, map.Problem.Robots[0].MaxArea!.Value, 1e-6);
        Assert.Empty(map.Notices);
    }

    [Fact]
    public void A_limit_comes_from_a_column_and_survives_an_answer_and_a_case()
    {
        var fleet = Text("fleet.csv", "id;Max area (ha)\na;1,5\nb;");
        var map = ReadWith(Collection(Polygon(Field)), new() { Robots = fleet });
        var (problem, partition) = Divide(map);

        foreach (
            var file in new[]
            {
                PlanWriter.WriteCase(map),
                PlanWriter.WriteDownload(
                    problem,
                    partition,
                    PlanFormat.GeoJson,
                    map.Placement,
                    TestContext.Current.CancellationToken
                ),
            }
        )
            Assert.Equal([15_000, null], Read(file).Problem.Robots.Select(robot => robot.MaxArea));
        Assert.Contains("ATTRIBUTES_IGNORED", Codes(Read(Collection(Polygon(Field, "'max_area':5")))));
    }

    [Fact]
    public void A_limit_that_could_be_thousands_is_refused_with_its_line()
    {
        var fleet = new ReadOptions { Robots = Text("fleet.csv", "id;max_area\na;1,5\nb;12.000") };
        var refusal = Assert.Throws<InvalidProblemException>(() => ReadWith(Collection(Polygon(Field)), fleet));
        Assert.Contains("line 3: the max_area", refusal.Message);
    }

    [Fact]
    public void An_area_with_a_unit_is_one_on_the_ground_and_its_regions_are_written()
    {
        var feet = Read(
            Text("a.wkt", "SRID=2263;POLYGON((1000000 200000,1001000 200000,1001000 201000,1000000 201000))")
        );
        var map = feet.WithOptions(option => option.Name == "maxArea" ? "8ac" : null);

        var partition = Partitioner.Partition(map.Problem, null, TestContext.Current.CancellationToken);

        Assert.Equal(8 * 43_560, map.Problem.Options.MaxArea!.Value, 50.0);
        var answer = PlanWriter.WriteDownload(
            map.Problem,
            partition,
            PlanFormat.GeoJson,
            map.Placement,
            TestContext.Current.CancellationToken
        );
        Assert.Equal(["robot-1", "robot-2", "robot-3"], Read(answer).Problem.Robots.Select(robot => robot.Id));
    }

    [Fact]
    public void A_line_in_any_format_is_a_corridor()
    {
        NamedFile[] files =
        [
            Collection(Line(Road)),
            Collection(Line(Road[..4], "'role':'workspace'"), Line(Road[2..])),
            KmlFile(
                "a.kml",
                $"<Placemark><LineString><coordinates>{Points(Road, "{0},{1}", " ")}</coordinates></LineString></Placemark>"
            ),
            Text("a.gpx", $"<gpx>{Points(Road, "<wpt lon='{0}' lat='{1}'/>", "")}</gpx>"),
            Text("a.csv", "lon,lat\n" + Points(Road, "{0},{1}", "\n")),
            Text("a.wkt", $"SRID=4326;LINESTRING({Points(Road, "{0} {1}", ",")})"),
            QgcPlan(Points(Road, "{{\"command\":16,\"params\":[0,0,0,0,{1},{0},50]}}", ",")),
        ];

        Assert.All(files, file =>
        {
            var map = ReadWith(file, new() { CorridorWidth = "100ft" });
            Assert.Equal(30.48 * Length, SquareMetres(map), 1.0);
            Assert.Contains("LINES_READ_AS_CORRIDORS", Codes(map));
        });
    }

    [Fact]
    public void A_corridor_keeps_its_obstacles_and_needs_a_line_and_a_width()
    {
        var file = Collection(Line(Road), Line(Square(5, -1, 6), "'name':'no-fly'"));
        string Refused(NamedFile map, string width) =>
            Assert.Throws<InvalidProblemException>(() => ReadWith(map, new() { CorridorWidth = width })).Message;

        Assert.Equal(60 * Length / 2, SquareMetres(ReadWith(file, new() { CorridorWidth = "60" })), 1.0);
        Assert.Contains("--corridor-width", RefusalOf(Collection(Line(Road))));
        Assert.Contains("no line", Refused(Collection(Polygon(Field)), "60"));
        Assert.Contains("above 0", Refused(file, "wide"));
    }

    [Fact]
    public void A_corridor_scan_has_its_own_width_unless_one_is_given()
    {
        var plan = QgcPlan(
            $$"""{"complexItemType":"CorridorScan","CorridorWidth":50,"polyline":[{{Points(Road, "[{1},{0}]", ",")}}]}"""
        );

        Assert.Equal(50 * Length, SquareMetres(Read(plan)), 1.0);
        Assert.Equal(20 * Length, SquareMetres(ReadWith(plan, new() { CorridorWidth = "20" })), 1.0);
        Assert.Contains(
            "width above 0",
            RefusalOf(QgcPlan("""{"complexItemType":"CorridorScan","polyline":[[0,5],[1,5]]}"""))
        );
    }

    [Theory]
    [InlineData("'name':'mower-1'", "mower-1")]
    [InlineData("'id':7,'Title':'MOWER 10'", "mower-10")]
    [InlineData("'name':'Field of Mower1 (north)'", "mower-1")]
    [InlineData("'name':'North','robot':'mower-10'", "mower-10")]
    public void A_drawn_region_is_that_of_the_robot_that_it_is_named_after(string properties, string robot)
    {
        foreach (var feature in new[] { Polygon(Pond, properties), Line(Pond, properties) })
        {
            var map = WithDrawing(Collection(feature));
            Assert.Equal(robot, Assert.Single(map.Problem.PreviousRegions).RobotId);
            Assert.Empty(map.Notices);
        }
    }

    [Fact]
    public void What_a_drawing_has_beside_the_robots_regions_is_named()
    {
        var map = WithDrawing(
            KmlFile("plan.kml", Placemark("mower-1", Pond), Placemark("mower-2", Barn), Placemark("Boundary", Field))
        );

        Assert.Equal(["mower-1", "mower-2"], map.Problem.PreviousRegions.Select(region => region.RobotId));
        Assert.Equal(["REGIONS_WITHOUT_ROBOT", "FEATURES_IGNORED"], Codes(map));
        Assert.Equal(
            ["PREVIOUS_OUTSIDE"],
            Codes(WithDrawing(Collection(Polygon(Square(50, 50, 1), "'name':'mower-1'"))))
        );
        var refusal = Assert.Throws<InvalidProblemException>(() =>
            WithDrawing(Collection(Polygon(Pond, "'name':'Polygon 1'")))
        );
        Assert.Contains("It has \"Polygon 1\". The robots are \"mower-1\"", refusal.Message);
    }
}
