using System.Text;
using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Tests;

public class RobotFileTests
{
    private static readonly NamedFile Yard = Text("yard.wkt", "POLYGON((0 0,9000 0,9000 90,0 90))");
    private static readonly Robot[] Fleet =
    [
        new()
        {
            Id = "a",
            Start = new(1250.5, -2.25),
            Capacity = 1.5,
        },
        new()
        {
            Id = "b",
            Start = new(3, 4),
            Capacity = 2,
        },
    ];

    private static IReadOnlyList<Robot> Robots(string table, NamedFile? map = null) =>
        ReadWith(map ?? Yard, new() { Robots = Text("robots.csv", table) }).Problem.Robots;

    [Theory]
    [InlineData("id,x,y,capacity\na,1250.5,-2.25,1.5\nb,3,4,2")]
    [InlineData("\uFEFFsep=;\r\nID;X;Y;Weight\r\na;1250,5;-2,25;1,5\r\nb;3;4;2\r\n")]
    [InlineData(
        "Robots\n\n,,,\nCapacity , Start Y (m),Start X (m),Robot ID\n1.5, \u22122.25,\"1,250.5\", "
            + "a\n,,,\n2,4,3,b\nTotal,,,\n"
    )]
    [InlineData("Name\tEasting\tNorthing\tweight\tcolour\ra\t1.250,5\t-2,25\t150%\tred\rb\t3\t4\t200%\tblue")]
    [InlineData("# the fleet\nid  x       y      capacity\na   1250.5  -2.25  1.5\n# spare\nb   3       4      2")]
    [InlineData("id;x;y;capacity\na;1\u00A0250,5;-2,250;1,500\nb;3;4;2")]
    [InlineData(
        """[{"type":"Feature","id":"a","properties":{"Weight":"1.5"},"geometry":{"type":"Point","coordinates":[1250.5,-2.25]}},{"type":"Feature","id":7,"properties":{"name":"b","capacity":2},"geometry":{"type":"Point","coordinates":[3,4,5]}}]"""
    )]
    public void A_table_as_people_save_it_gives_the_same_fleet(string table) => Assert.Equal(Fleet, Robots(table));

    [Theory]
    [InlineData("a,1,2,3", "no row names the columns")]
    [InlineData("id,x,y\na,1,5,2,5", "line 2: it has more values")]
    [InlineData("id,x,y\n\na,1,", "line 3: it has only half a position")]
    [InlineData("id,x,capacity\na,1,1", "no partner")]
    [InlineData("id,x,y,x\na,1,2,3", "there twice")]
    [InlineData("id,x,y\na,\"1,250\",2", "line 2: the x \"1,250\" could be a fraction or thousands")]
    [InlineData("id;x;y\na;1.250;2,5", "could be a fraction or thousands")]
    [InlineData("id,capacity\na,lots", "line 2: the capacity \"lots\" is not a number")]
    [InlineData("id,x,y\n\"a,1,2\nb,3,4", "line 2: a quotation mark is never closed")]
    [InlineData("id,x,y\na,1,2\nPrinted on Monday", "line 3")]
    [InlineData("id,lat,lon\na,52,5", "the map is planar")]
    [InlineData("id,x,y", "lists no robot")]
    public void An_ambiguous_table_is_refused_with_its_line(string table, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidProblemException>(() => Robots(table)).Message);

    [Theory]
    [InlineData("Lat,Lng\n52.5,-5.625")]
    [InlineData("latitude;longitude\n52,500;-5,625")]
    [InlineData("lat,long\n52.5° N,5.625° W")]
    [InlineData("lat,lon\n52°30'N,5°37'30\"W")]
    [InlineData("x,y\n-5.625,52.5")]
    public void Degrees_come_in_many_spellings(string table) =>
        Assert.Equal(new Position(-5.625, 52.5), Assert.Single(Robots(table, Sample("field.geojson"))).Start);

    [Fact]
    public void A_code_page_is_read_and_owned_up_to()
    {
        var map = ReadWith(
            Sample("field.geojson"),
            new() { Robots = new("r.csv", Encoding.Latin1.GetBytes(TextOf(Sample("robots.csv")))) }
        );
        Assert.Equal(["mäher-1", "mower-2", "rover, old"], map.Problem.Robots.Select(robot => robot.Id));
        Assert.Equal(["READ_AS_WINDOWS_1252"], Codes(map));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_letters_round_it() =>
        Assert.Equal(
            "mäher-é",
            ReadWith(Yard, new() { Robots = new("r.csv", (byte[])[.. "id\nmäher-"u8, 0xE9, .. "\0\n"u8]) })
                .Problem.Robots[0]
                .Id
        );

    [Theory]
    [InlineData("windows-1251", "id\na\nТрактор")]
    [InlineData("gbk", "id\na\n拖拉机")]
    [InlineData("shift_jis", "{\"type\":\"Feature\",\n\"properties\":\n{\"id\":\"芝刈機\"}}")]
    public void Another_scripts_code_page_is_refused_with_its_line(string codePage, string text)
    {
        var file = new NamedFile("robots", CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text));
        Assert.Matches(
            "line 3: .*UTF-8",
            Assert.Throws<InvalidProblemException>(() => ReadWith(Yard, new() { Robots = file })).Message
        );
    }

    [Fact]
    public void An_empty_position_is_a_free_robot() =>
        Assert.Equal([new Robot { Id = "a", Capacity = 3 }], Robots("id,x,y,capacity\na,,,3"));

    [Fact]
    public void Robots_in_degrees_are_projected_onto_a_shapefile()
    {
        var map = ReadWith(
            Zip("a.zip", Samples("field.shp field.prj field.dbf")),
            new() { Robots = Text("r.csv", "lat,lon\n52.49,5.62") }
        );
        var start = map.Problem.Robots[0].Start!.Value;
        Assert.InRange(
            map.Problem.Workspace.Areas[0].Shell.Min(corner => double.Hypot(corner.X - start.X, corner.Y - start.Y)),
            0,
            0.001
        );
    }

    // The eastings and northings are PROJ's.
    [Theory]
    [InlineData(32631, 5.62, 52.49, 677878.0040, 5818766.7787)]
    [InlineData(32756, 151.2, -33.9, 333568.9410, 6247473.3368)]
    [InlineData(3006, 19.5, 64.1, 719178.2876, 7115905.6178)]
    [InlineData(2180, 21.0, 52.2, 636640.4670, 483432.2008)]
    [InlineData(2193, 174.8, -41.3, 1750697.5213, 5426376.6232)]
    [InlineData(3067, 24.9, 60.2, 383587.7703, 6675536.6452)]
    [InlineData(7855, 145, -37.8, 323920.5507, 5814491.0188)]
    [InlineData(26915, -93.6, 42, 450309.3304, 4649950.3223)]
    public void Projections_agree_with_PROJ_to_a_millimetre(
        int code,
        double longitude,
        double latitude,
        double east,
        double north
    )
    {
        var projection = Projections.Of($"EPSG:{code}")!;
        var projected = projection.FromDegrees(new(longitude, latitude));
        var degrees = projection.ToDegrees(new(east, north));
        Assert.InRange(double.Hypot(projected.X - east, projected.Y - north), 0, 0.001);
        Assert.InRange(double.Hypot(degrees.X - longitude, degrees.Y - latitude), 0, 1e-8);
    }
}
