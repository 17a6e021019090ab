using System.Text.Json;
using System.Xml.Linq;

namespace FleetPartition.Formats.Tests;

public class RouteFileTests
{
    private static readonly NamedFile Yard = Text("yard.wkt", "POLYGON((0 0,900 0,900 90,0 90))");

    private static readonly Lazy<(Problem Problem, Partition Partition)> Routed = new(() =>
    {
        var problem = new Problem
        {
            Workspace = new()
            {
                Frame = Frame.Wgs84,
                Areas = [new() { Shell = [new(5, 52), new(5.002, 52), new(5.002, 52.001), new(5, 52.001)] }],
            },
            Robots =
            [
                new()
                {
                    Id = "<a>",
                    Start = new(5.0005, 52.0005),
                    Swath = 12,
                    Speed = 2,
                    TurnTime = 3,
                    Endurance = 200,
                    ServiceTime = 5,
                },
                new() { Id = "b" },
            ],
            Options = new() { Routes = true, Swath = 10 },
        };
        return (problem, Partitioner.Partition(problem));
    });

    private static IEnumerable<Leg> Legs => Routed.Value.Partition.Regions.SelectMany(region => region.Route!.Legs);

    private static NamedFile Write(string format) =>
        PlanWriter.WriteOne(Routed.Value.Problem, Routed.Value.Partition, PlanFormat.Named(format)!);

    private static IEnumerable<XElement> Elements(string format) =>
        XDocument.Load(new MemoryStream(Write(format).Content.ToArray())).Descendants();

    private static Robot RobotOf(string table) =>
        ReadWith(Yard, new() { Robots = Text("robots.csv", table) }).Problem.Robots[0];

    [Fact]
    public void GeoJson_holds_every_leg_and_reads_back_with_the_machines()
    {
        var file = Write("geojson");
        using var json = JsonDocument.Parse(file.Content);
        var legs = json
            .RootElement.GetProperty("features")
            .EnumerateArray()
            .SelectMany(feature =>
                feature.GetProperty("properties").GetProperty("route").GetProperty("legs").EnumerateArray()
            );
        var robot = Routed.Value.Problem.Robots[0];

        Assert.Equal(
            Legs.Select(leg => (leg.Working, leg.Path.Count)),
            legs.Select(leg => (leg.GetProperty("working").GetBoolean(), leg.GetProperty("path").GetArrayLength()))
        );
        Assert.Equal(
            Legs.Select(leg => (leg.StartTime, leg.Time)),
            legs.Select(leg => (leg.GetProperty("start_time").GetDouble(), leg.GetProperty("time").GetDouble()))
        );
        Assert.Equal(
            Routed.Value.Partition.RouteSummary!.FinishTime,
            json.RootElement.GetProperty("route_summary").GetProperty("finish_time").GetDouble()
        );
        Assert.Equal(robot, ReadWith(file, new()).Problem.Robots[0]);
        Assert.Equal(
            robot,
            ReadWith(PlanWriter.WriteCase(new(Routed.Value.Problem, [], MapPlacement.None)), new()).Problem.Robots[0]
        );
    }

    [Theory]
    [InlineData("working", true)]
    [InlineData("transit", false)]
    public void Svg_draws_every_leg(string kind, bool working)
    {
        var paths = Elements("svg").Where(element => (string?)element.Attribute("class") == kind);

        Assert.Equal(
            Legs.Count(leg => leg.Working == working),
            paths.Sum(path => path.Attribute("d")!.Value.Count(sign => sign == 'M'))
        );
    }

    [Fact]
    public void Kml_draws_every_leg_and_still_reads_back_as_the_same_fleet()
    {
        Assert.Equal(Legs.Count(), Elements("kml").Count(element => element.Name.LocalName == "LineString"));
        var map = ReadWith(Write("kml"), new()).Problem;
        Assert.Equal(["<a>", "b"], map.Robots.Select(robot => robot.Id));
        Assert.Equal(2, map.Workspace.Areas.Count);
    }

    [Fact]
    public void A_table_gives_the_figures_of_machines()
    {
        var robot = RobotOf("id;x;y;Swath (m);Speed [m/s];Turn time;endurance;service_time\na;1;2;0,5;1,25;4;1200;");

        Assert.Equal(
            (0.5, 1.25, 4, 1200, null),
            (robot.Swath, robot.Speed, robot.TurnTime, robot.Endurance, robot.ServiceTime)
        );
    }

    [Fact]
    public void Every_figure_of_the_table_is_a_column_and_an_option()
    {
        Assert.NotEmpty(MachineFigure.All);
        foreach (var figure in MachineFigure.All)
        {
            var map = ReadWith(Yard, new() { Robots = Text("robots.csv", $"id,x,y,{figure.Name}\na,1,2,7") });
            var problem = map.WithOptions(option => option.Name == figure.CamelName ? "9" : null).Problem;

            Assert.Equal(
                (7, MachineFigure.OfFleet.Contains(figure) ? 9 : null),
                (figure.Of(problem.Robots[0]), figure.Of(problem.Options))
            );
            Assert.All(MachineFigure.All.Except([figure]), other => Assert.Null(other.Of(problem.Robots[0])));
        }
    }

    [Theory]
    [InlineData("id,x,y,speed\na,1,2,fast")]
    [InlineData("id,x,y,speed (furlongs)\na,1,2,5")]
    public void A_figure_that_cannot_be_read_is_not_guessed(string table) =>
        Assert.Equal(double.NaN, RobotOf(table).Speed);
}
