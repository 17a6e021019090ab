using System.Text.Json;

namespace FleetPartition.Formats.Tests;

/// <summary>Homes, tracks, progress and whole answers in files.</summary>
public class ShiftFileTests
{
    private const string Ground =
        """{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[90,0],[90,60],[0,60],[0,0]]]}}""";

    private static readonly PartitionOptions Mowing = new()
    {
        Routes = true,
        Swath = 4,
        Endurance = 400,
    };

    private static NamedFile Map(params string[] more) =>
        Text(
            "map.geojson",
            $$"""{"type":"FeatureCollection","frame":"planar","features":[{{string.Join(",", [Ground, .. more])}}]}"""
        );

    private static string Feature(string properties, string type = "Point", string coordinates = "[5,5]") =>
        $$$"""{"type":"Feature","properties":{{{{properties}}}},"geometry":{"type":"{{{type}}}","coordinates":{{{coordinates}}}}}""";

    private static (NamedFile Map, Partition Plan, NamedFile Answer) Planned()
    {
        var map = Map(Feature(""" "id":"a=1","home":[20,5] """));
        var problem = Read(map).Problem with { Options = Mowing };
        var plan = Partitioner.Partition(problem);
        return (map, plan, PlanWriter.WriteOne(problem, plan, PlanFormat.GeoJson));
    }

    [Theory]
    [InlineData("id,x,y,home_x,home_y\na,1,2,3,4", 1, 3.0)]
    [InlineData("id,Home X (m),Home Y (m),start x,start y\na,3,4,1,2", 1, 3.0)]
    [InlineData("id,x,y,home_x,home_y\na,1,2,,", 1, null)]
    [InlineData("id,home_x,home_y\na,3,4", 3, null)]
    public void Home_columns_are_the_start_unless_there_is_another_position(string table, double startX, double? homeX)
    {
        var robot = ReadWith(Map(), new() { Robots = Text("robots.csv", table) }).Problem.Robots[0];

        Assert.Equal((startX, homeX), (robot.Start!.Value.X, robot.Home?.X));
    }

    [Fact]
    public void A_home_that_is_no_position_gets_a_notice()
    {
        var map = Read(Map(Feature(""" "id":"a","home":"barn" """)));

        Assert.Null(map.Problem.Robots[0].Home);
        Assert.Contains("ATTRIBUTES_IGNORED", Codes(map));
    }

    [Fact]
    public void Homes_and_tracks_are_written_back_as_they_were_read()
    {
        var map = Read(
            Map(
                Feature(""" "id":"a","home":[20,5],"ready_in":"2min" """),
                Feature(""" "role":"track","width":"150cm" """, "LineString", "[[0,1],[9,1],[9,9],[0,1]]")
            )
        );

        Assert.Equal((new Position(20, 5), 120), (map.Problem.Robots[0].Home, map.Problem.Robots[0].ReadyIn));
        Assert.Equal(1.5, Assert.Single(map.Problem.Workspace.Tracks).Width);
        Assert.Equal(
            JsonSerializer.Serialize(map.Problem),
            JsonSerializer.Serialize(Read(PlanWriter.WriteCase(map)).Problem)
        );
    }

    [Fact]
    public void A_track_with_no_width_gets_a_notice() =>
        Assert.Contains(
            "TRACK_HAS_NO_WIDTH",
            Codes(Read(Map(Feature(""" "role":"track" """, "LineString", "[[0,1],[9,1]]"))))
        );

    [Fact]
    public void An_answer_in_a_file_gives_the_same_replan_as_the_answer_itself()
    {
        var (map, plan, answer) = Planned();
        for (var round = 0; round < 2; round++)
        {
            var read = ReadWith(map, new() { Previous = answer, Progress = ["a=1=0.3km"] }).Problem;
            read = read with { Robots = [new() { Id = "a=1" }], Options = Mowing };
            var expected = Partitioner.Partition(
                read with
                {
                    PreviousPlan = plan,
                },
                null,
                TestContext.Current.CancellationToken
            );

            plan = Partitioner.Partition(read, null, TestContext.Current.CancellationToken);

            Assert.Equal(300, read.Progress[0].Length);
            Assert.Equal(JsonSerializer.Serialize(expected), JsonSerializer.Serialize(plan));
            answer = PlanWriter.WriteOne(read, plan, PlanFormat.GeoJson);
        }
    }

    [Fact]
    public void Each_format_holds_the_conditions_of_legs_or_says_that_it_cannot()
    {
        var map = Map(Feature(""" "id":"a" """), Feature(""" "id":"b,\"2" """));
        var problem = Read(map).Problem with { Options = Mowing with { Separation = 2, StartMode = StartMode.Hint } };
        var plan = Partitioner.Partition(problem, null, TestContext.Current.CancellationToken);
        var conditional = plan.Regions.SelectMany(region => region.Route!.Legs).Count(leg => leg.After.Count > 0);
        ExportedPlan Export(string format) =>
            PlanWriter.Export(
                problem,
                plan,
                PlanFormat.Named(format)!,
                null,
                new(),
                TestContext.Current.CancellationToken
            );
        int Count(string format, string text) => TextOf(Export(format).AsOneFile()).Split(text).Length - 1;

        Assert.InRange(conditional, 2, 40);
        Assert.Equal(
            (conditional, conditional, conditional),
            (Count("geojson", "\"after\""), Count("routes-geojson", "\"after\""), Count("svg", "class=\"wait\""))
        );
        Assert.Equal(1, Count("routes-csv", ",leg_after\r\n"));
        Assert.InRange(Count("routes-csv", "\"[{\"\"robot_id\"\":\"\"a\"\",\"\"legs\"\":"), 2, 1000);
        Assert.Empty(Export("geopackage").Notices);
        Assert.Contains(Export("nav2-path").Notices, notice => notice.Code == "CONDITIONS_NOT_WRITTEN");
        var read = ReadWith(
            map,
            new() { Previous = Export("geojson").AsOneFile(), Progress = ["a=0"] }
        ).Problem.PreviousPlan!;
        Assert.Equal(
            plan.Regions[1].Route!.Legs.SelectMany(leg => leg.After),
            read.Regions[1].Route!.Legs.SelectMany(leg => leg.After)
        );
    }

    [Fact]
    public void Without_progress_an_answer_is_only_its_regions()
    {
        var (map, _, answer) = Planned();

        var problem = ReadWith(map, new() { Previous = answer }).Problem;

        Assert.Equal((1, null), (problem.PreviousRegions.Count, problem.PreviousPlan));
    }

    [Theory]
    [InlineData("\"working\":true", "\"working\":3")]
    [InlineData("\"path\":[[", "\"path\":[[\"x\",")]
    [InlineData("\"first_leg\"", "\"first\"")]
    public void An_answer_that_was_damaged_is_refused(string text, string replacement)
    {
        var (map, _, answer) = Planned();
        var options = new ReadOptions
        {
            Previous = Text("plan.geojson", TextOf(answer).Replace(text, replacement)),
            Progress = ["a=1=5"],
        };

        Assert.Equal("MALFORMED_FILE", Assert.Throws<InvalidProblemException>(() => ReadWith(map, options)).Reason);
    }

    [Theory]
    [InlineData("a")]
    [InlineData("=5")]
    [InlineData("a=far")]
    [InlineData("a=5kg")]
    public void Progress_is_an_id_and_a_length(string text) =>
        Assert.Equal(
            "INVALID_PROGRESS",
            Assert.Throws<InvalidProblemException>(() => ReadWith(Map(), new() { Progress = [text] })).Reason
        );
}
