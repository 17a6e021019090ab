using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using FleetPartition.Formats.Tests.Exports;

namespace FleetPartition.Formats.Tests;

/// <summary>GDAL reads what is written here, and writes what is read. Without it these skip, except in CI.</summary>
public sealed class GdalTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fleetpartition-");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("geojson", "", "")]
    [InlineData("kml", "", "Regions")]
    [InlineData("geopackage", "", "regions")]
    [InlineData("geopackage", "EPSG:28992", "regions")]
    [InlineData("geopackage", ".prj", "regions")]
    [InlineData("geojson", ".prj", "")]
    [InlineData("wkt", "", "")]
    [InlineData("fields2cover", "", "")]
    [InlineData("kml-per-robot", "", "Regions")]
    public void GDAL_reads_a_plan_as_the_same_ground(string format, string system, string layer)
    {
        NamedFile[] source = system switch
        {
            "" => [Sample("field.geojson")],
            ".prj" => Samples("field.shp field.dbf field.prj"),
            _ => [Convert(Sample("field.geojson"), "grid.gpkg", "-t_srs", system)],
        };
        var map = MapReader.Read(
            source,
            new() { Robots = Sample("robots.csv") },
            TestContext.Current.CancellationToken
        );
        var (problem, partition) = Divide(map);
        var files = PlanWriter.Write(problem, partition, PlanFormat.Named(format)!, map.Placement);

        // GDAL takes WKT only as a column of a table.
        if (format == "wkt")
            files =
            [
                Text("plan.csv", $"id,WKT\n1,\"{TextOf(files.Single()).Split(';')[1].ReplaceLineEndings("")}\"\n"),
            ];
        string[] arguments =
        [
            system == "" ? "-a_srs" : "-t_srs",
            "EPSG:4326",
            .. layer.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        var ground = Union(
            files.SelectMany((file, i) => Read(Convert(file, $"back{i}.geojson", arguments)).Problem.Workspace.Areas)
        );
        Assert.InRange(ground.SymmetricDifference(Ground(Read(Sample("field.geojson")))).Area, 0, 1e-4 * FieldArea);
    }

    [Fact]
    public void GDAL_reads_the_coverage_servers_GML()
    {
        var map = ReadWith(
            Text("yard.wkt", "SRID=4326;POLYGON((5 52,5.002 52,5.002 52.001,5 52.001))"),
            new() { RobotCount = 2 }
        );
        var (problem, partition) = Divide(map);
        var files = PlanWriter
            .Write(problem, partition, PlanFormat.Named("nav2-coverage")!)
            .Where(file => file.Extension == ".xml");

        var back = files.SelectMany((file, i) => Read(Convert(file, $"back{i}.geojson")).Problem.Workspace.Areas);

        Assert.InRange(Union(back).SymmetricDifference(Ground(map)).Area / Ground(map).Area, 0, 1e-6);
    }

    [Theory]
    [InlineData("routes-geojson")]
    [InlineData("routes-csv", "-oo", "X_POSSIBLE_NAMES=longitude", "-oo", "Y_POSSIBLE_NAMES=latitude")]
    public void GDAL_reads_every_point_of_the_routes(string format, params string[] arguments)
    {
        var planned = Planned.Of(Sites.Meadow(new() { Routes = true, Swath = 20 }));
        var file = planned.Export(format).AsOneFile();

        using var back = JsonDocument.Parse(Convert(file, "back.geojson", arguments).Content);

        var points = back
            .RootElement.GetProperty("features")
            .EnumerateArray()
            .Select(feature => feature.GetProperty("geometry").GetProperty("coordinates"))
            .SelectMany(line => line[0].ValueKind == JsonValueKind.Array ? [.. line.EnumerateArray()] : new[] { line })
            .Select(point => new Position(point[0].GetDouble(), point[1].GetDouble()));
        Assert.Equal(
            planned.Partition.Regions.SelectMany(region => region.Route!.Legs).SelectMany(leg => leg.Path),
            points,
            (one, other) => double.Hypot(one.X - other.X, one.Y - other.Y) < 1e-9
        );
    }

    [Fact]
    public void GDAL_reads_the_times_of_the_legs_in_a_GeoPackage()
    {
        var planned = Planned.Of(Sites.Meadow(new() { Routes = true, Swath = 20 }));
        var file = planned.Export("geopackage").AsOneFile();

        using var back = JsonDocument.Parse(Convert(file, "back.geojson", "-sql", "SELECT * FROM routes").Content);

        Assert.Equal(
            planned
                .Partition.Regions.SelectMany(region => region.Route!.Legs)
                .SelectMany(leg => new[] { leg.StartTime, leg.Time }),
            from feature in back.RootElement.GetProperty("features").EnumerateArray()
            from name in (string[])["start_time", "time"]
            select feature.GetProperty("properties").GetProperty(name).GetDouble(),
            (one, other) => Math.Abs(one - other) < 1e-6
        );
    }

    [Theory]
    [InlineData("MULTISURFACE", "XY")]
    [InlineData("MULTIPOLYGON", "XYZM")]
    public void A_GeoPackage_may_have_heights_or_curve_types_with_straight_edges(string type, string ordinates) =>
        Assert.Equal(
            FieldArea,
            Ground(Read(Convert(Sample("field.geojson"), "a.gpkg", "-nlt", type, "-dim", ordinates))).Area,
            1e-15
        );

    [Theory]
    [InlineData("robots.shp")]
    [InlineData("robots.gpkg")]
    [InlineData("robots.gml")]
    [InlineData("robots.kml")]
    [InlineData("robots.geojsonl")]
    [InlineData("robots.gpx", "-dsco", "GPX_USE_EXTENSIONS=YES")]
    [InlineData("robots.csv", "-lco", "GEOMETRY=AS_WKT")]
    [InlineData("robots.xlsx")]
    public void A_fleet_keeps_all_its_figures_in_every_format(string name, params string[] arguments)
    {
        var table = Text(
            "source.csv",
            "name,lat,lon,capacity,swath,speed,turn_time,endurance,service_time\na,52.4905,5.6205,2,1.5,0.5,4,1200,300\n"
        );
        var fleet = Convert(
            table,
            name,
            [
                "-oo",
                "X_POSSIBLE_NAMES=lon",
                "-oo",
                "Y_POSSIBLE_NAMES=lat",
                "-oo",
                "AUTODETECT_TYPE=YES",
                "-a_srs",
                "EPSG:4326",
                .. arguments,
            ]
        );
        var expected = new Robot
        {
            Id = "a",
            Start = new(5.6205, 52.4905),
            Capacity = 2,
            Swath = 1.5,
            Speed = 0.5,
            TurnTime = 4,
            Endurance = 1200,
            ServiceTime = 300,
        };
        Assert.Equal([expected], ReadWith(Sample("field.geojson"), new() { Robots = fleet }).Problem.Robots);
    }

    private NamedFile Convert(NamedFile source, string name, params string[] arguments)
    {
        File.WriteAllBytes(Path.Combine(folder.FullName, source.Name), source.Content.Span);
        var start = new ProcessStartInfo("ogr2ogr", [name, source.Name, .. arguments])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardError = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == 0 && !errors.Contains("ERROR", StringComparison.Ordinal), errors);
        }
        catch (Win32Exception) when (Environment.GetEnvironmentVariable("CI") != "true")
        {
            Assert.Skip("GDAL's ogr2ogr is not installed.");
        }
        return Open(name)! with { OpenCompanion = Open };
    }

    private NamedFile? Open(string name) =>
        Path.Combine(folder.FullName, name) is var path && File.Exists(path)
            ? new(name, File.ReadAllBytes(path))
            : null;
}
