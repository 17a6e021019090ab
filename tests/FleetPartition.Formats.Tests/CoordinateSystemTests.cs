using System.Globalization;
using System.Text.Json;
using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Tests;

/// <summary>The expected values are PROJ's, from Samples/systems.py.</summary>
public class CoordinateSystemTests
{
    private static readonly Dictionary<int, Place> Places = TextOf(Sample("systems.tsv"))
        .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        .Select(Place.Parse)
        .ToDictionary(place => place.Code);

    public static TheoryData<int> Codes => [.. Places.Keys];

    public static TheoryData<int> Grids =>
        [.. Places.Keys.Where(code => !CoordinateSystem.WithCode(code)!.IsGeographic)];

    /// <summary>A square with its south-west corner at a point.</summary>
    private static NamedFile Square(string crs, Position corner, double side = 100, string name = "map.geojson") =>
        Text(
            name,
            JsonSerializer.Serialize(
                new
                {
                    type = "Polygon",
                    crs,
                    coordinates = new[]
                    {
                        Box(corner.X, corner.Y, corner.X + side, corner.Y + side)
                            .Shell.Select(point => new[] { point.X, point.Y }),
                    },
                }
            )
        );

    private static double Nearest(ImportedMap map, Position degrees) =>
        map
            .Problem.Workspace.Areas.SelectMany(area => area.Shell)
            .Min(corner => Ellipsoid.Wgs84.Distance(corner, degrees));

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_code_and_each_form_of_WKT_agree_with_PROJ(int code)
    {
        var place = Places[code];
        Assert.All(place.Names, name =>
        {
            var conversion = Projections.Of(name, place.Point)!;
            Assert.InRange(
                Ellipsoid.Wgs84.Distance(conversion.ToDegrees(place.Point), place.Degrees),
                0,
                place.Tolerance
            );
            var back = conversion.ToDegrees(conversion.FromDegrees(place.Degrees));
            Assert.InRange(Ellipsoid.Wgs84.Distance(back, place.Degrees), 0, 0.01);
        });
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void A_grid_takes_a_GPS_start_and_gives_KML_and_a_ground_station_plan(int code)
    {
        var place = Places[code];
        var robots = Text("r.csv", FormattableString.Invariant($"lat,lon\n{place.Degrees.Y},{place.Degrees.X}"));
        var map = ReadWith(Square(place.Names[1], place.Point), new() { Robots = robots });
        var start = map.Problem.Robots[0].Start!.Value;
        Assert.InRange(
            double.Hypot(start.X - place.Point.X, start.Y - place.Point.Y),
            0,
            place.Tolerance / CoordinateSystem.WithCode(code)!.Unit
        );
        var (problem, partition) = Divide(map);
        foreach (var format in new[] { "kml", "qgroundcontrol" })
        {
            var stored = MapPlacement.FromJson(map.Placement.ToJson());
            var written = PlanWriter.Write(problem, partition, PlanFormat.Named(format)!, stored);
            Assert.InRange(Nearest(Read([.. written]), place.Degrees), 0, 5);
        }
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void The_WKT_that_is_written_means_the_same_without_its_code(int code)
    {
        var place = Places[code];
        var wkt = WktCrsWriter.Write(code)!.Replace($",AUTHORITY[\"EPSG\",\"{code}\"]", "");
        Assert.InRange(
            Ellipsoid.Wgs84.Distance(Projections.Of(wkt, place.Point)!.ToDegrees(place.Point), place.Degrees),
            0,
            place.Tolerance
        );
    }

    /// <summary>These values are from cs2cs of PROJ 9.9, since Debian's PROJ is too old for this grid.</summary>
    [Theory]
    [InlineData(5516, 15.0, 50.0, -5_703_011.866, -6_058_147.234)]
    [InlineData(5516, 12.3, 50.2, -5_890_815.696, -6_007_839.440)]
    [InlineData(5516, 18.7, 49.55, -5_443_216.925, -6_135_706.493)]
    [InlineData(5516, 14.3, 48.65, -5_773_449.866, -6_200_160.341)]
    [InlineData(5515, 15.0, 50.0, 6_058_147.234, 5_703_011.866)]
    [InlineData(5225, 15.0, 50.0, -5_703_011.866, -6_058_147.234)]
    public void Modified_Krovak_agrees_with_PROJ(int code, double longitude, double latitude, double x, double y)
    {
        var conversion = Projections.Of($"EPSG:{code}", new(x, y))!;
        var degrees = new Position(longitude, latitude);
        var point = conversion.FromDegrees(degrees);
        Assert.InRange(double.Hypot(point.X - x, point.Y - y), 0, 0.02);
        Assert.InRange(Ellipsoid.Wgs84.Distance(conversion.ToDegrees(new(x, y)), degrees), 0, 0.02);
    }

    [Theory]
    [InlineData(26734, 500_000, 2_500_000, "\"NAD27 / Alaska zone 4\" is tied to WGS 84 only to about 12 m")]
    [InlineData(26739, 560_000, 1_150_000, "\"NAD27 / Alaska zone 9\" has no known shift")]
    [InlineData(28992, 155_000, 463_000, null)]
    public void A_grid_that_is_tied_to_GPS_only_roughly_is_named(int code, double x, double y, string? said)
    {
        var notice = Read(Square($"EPSG:{code}", new(x, y)))
            .Notices.SingleOrDefault(each => each.Code == "DATUM_SHIFT_ROUGH");
        Assert.Contains(said ?? "none", notice?.Message ?? "none");
    }

    [Theory]
    [InlineData(4277)]
    [InlineData(4807)]
    [InlineData(4230)]
    public void Degrees_on_an_old_datum_are_moved_to_WGS_84_with_a_notice(int code)
    {
        var map = Read(Square($"urn:ogc:def:crs:EPSG::{code}", Places[code].Point, 0.001));
        Assert.Equal(Frame.Wgs84, map.Problem.Workspace.Frame);
        Assert.InRange(Nearest(map, Places[code].Degrees), 0, 0.05);
        Assert.Equal(["DATUM_SHIFTED"], Fixtures.Codes(map));
    }

    [Theory]
    [InlineData("EPSG:5340", true, false)]
    [InlineData("EPSG:4094", false, false)]
    [InlineData("urn:ogc:def:crs:EPSG::4258", true, true)]
    [InlineData("urn:ogc:def:crs:EPSG::31287", false, true)]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/28992", false, false)]
    [InlineData("urn:ogc:def:crs,crs:EPSG::31467,crs:EPSG::5783", false, true)]
    [InlineData("urn:adv:crs:ETRS89_UTM32*DE_DHHN92_NH", false, false)]
    [InlineData("EPSG:7415", false, false)]
    [InlineData("ESRI:102067", false, false)]
    [InlineData("EPSG:900913", false, false)]
    public void The_kind_and_the_order_of_the_axes_are_looked_up(string crs, bool isGeographic, bool isNorthFirst) =>
        Assert.Equal(
            (isGeographic, isNorthFirst),
            (Projections.Of(crs)!.System.IsGeographic, CrsNames.IsNorthFirst(crs))
        );

    [Fact]
    public void Krovak_is_read_with_either_sign_and_order()
    {
        var (x, y) = Places[5514].Point;
        foreach (var point in new Position[] { new(-y, -x), new(-x, -y) })
            Assert.InRange(
                Ellipsoid.Wgs84.Distance(Projections.Of("EPSG:5513", point)!.ToDegrees(point), Places[5514].Degrees),
                0,
                0.05
            );
    }

    [Fact]
    public void A_system_that_cannot_be_converted_is_refused_by_name()
    {
        var polar = Read(Square("EPSG:3031", new(1e5, 1e5)));
        var (problem, partition) = Divide(
            polar with
            {
                Problem = polar.Problem with { Robots = [new() { Id = "a" }] },
            }
        );
        var unwritten = Assert.Throws<InvalidProblemException>(() =>
            PlanWriter.WriteOne(problem, partition, PlanFormat.Named("kml")!, polar.Placement)
        );
        Assert.Contains("EPSG:3031", unwritten.Message);
        Assert.Contains("EPSG:99999", RefusalOf(Square("EPSG:99999", new(5, 52), 0.001)));

        var local = Square(
            """GEOGCS["Farm",DATUM["Farm",SPHEROID["Bessel",6377397.155,299.15]],UNIT["Degree",0.01745329252]]""",
            new(5, 52),
            0.001
        );
        Assert.Contains("\"Farm\" has no known shift", RefusalOf(local));
        Assert.Equal(["DATUM_NOT_SHIFTED"], Fixtures.Codes(ReadWith(local, new() { Frame = Frame.Wgs84 })));
    }

    [Fact]
    public void A_file_in_another_grid_is_brought_into_the_maps()
    {
        var obstacles = Square("EPSG:3857", Places[3857].Point, 10, "ponds.geojson");
        var utm = new Position(677878.0040, 5818766.7787);
        var field = Square("EPSG:32631", utm, name: "field.geojson");
        foreach (
            var map in new[]
            {
                ReadWith(field, new() { Obstacles = obstacles }),
                Read(field, obstacles with { Name = "obstacles.geojson" }),
            }
        )
        {
            var corner = map.Problem.Workspace.Obstacles[0].Shell[0];
            Assert.InRange(double.Hypot(corner.X - utm.X, corner.Y - utm.Y), 0, 0.01);
            Assert.Contains("POSITIONS_PROJECTED", Fixtures.Codes(map));
        }
    }

    [Theory]
    [InlineData(28992, "5m", 5, false)]
    [InlineData(28992, "5", 5, false)]
    [InlineData(28992, "16 ft", 4.8768, false)]
    [InlineData(3417, "5m", 16.404, false)]
    [InlineData(3417, "5", 5, true)]
    [InlineData(3857, "500cm", 8.2, false)]
    [InlineData(3857, "5", 5, true)]
    public void A_length_with_a_unit_is_one_on_the_ground(int code, string text, double length, bool isNoted)
    {
        var map = Read(Square($"EPSG:{code}", Places[code].Point))
            .WithOptions(option => option.Name is "safetyMargin" or "swath" ? text : null);
        Assert.Equal(length, map.Problem.Options.SafetyMargin, 0.002 * length);
        Assert.Equal(map.Problem.Options.SafetyMargin, map.Problem.Options.Swath);
        Assert.Equal(isNoted, Fixtures.Codes(map).Contains("LENGTHS_IN_MAP_UNITS"));
    }

    [Fact]
    public void A_map_with_no_unit_is_taken_in_metres_with_a_notice()
    {
        var map = Read(Text("a.wkt", "POLYGON((0 0,9 0,0 9))"))
            .WithOptions(option => option.Name == "robotWidth" ? "2ft" : null);
        Assert.Equal(0.6096, map.Problem.Options.RobotWidth);
        Assert.Equal(["MAP_READ_AS_METRES"], Fixtures.Codes(map));
    }

    [Fact]
    public void A_robots_figures_carry_units_too()
    {
        var robots = Text("r.csv", "id,swath (m),speed (km/h),endurance\na,3.048,10.9728,20 min");
        var robot = ReadWith(Square("EPSG:3417", Places[3417].Point), new() { Robots = robots }).Problem.Robots[0];
        Assert.Equal(10, robot.Swath!.Value, 0.01);
        Assert.Equal(10, robot.Speed!.Value, 0.01);
        Assert.Equal(1200, robot.Endurance);
    }

    private sealed record Place(int Code, Position Degrees, Position Point, string[] Names)
    {
        /// <summary>In metres. For the old German datum, PROJ has a grid of shifts.</summary>
        public double Tolerance => Code is 31467 or 3068 ? 1 : 0.05;

        public static Place Parse(string line)
        {
            var cells = line.Split('\t');
            var numbers = Array.ConvertAll(cells[..5], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            return new(
                (int)numbers[0],
                new(numbers[1], numbers[2]),
                new(numbers[3], numbers[4]),
                [$"EPSG:{cells[0]}", .. cells[5..]]
            );
        }
    }
}
