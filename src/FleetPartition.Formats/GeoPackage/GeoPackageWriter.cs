using System.Runtime.InteropServices;
using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SQLitePCL;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.GeoPackage;

/// <summary>Writes a plan as layers in the map's coordinates: regions, starts, and any approaches and routes.</summary>
internal sealed class GeoPackageWriter(SqliteConnection database, Plan plan)
{
    private const int Cartesian = -1;

    /// <summary>An id for a system that has no code, clear of the EPSG's.</summary>
    private const int OwnSystem = 100_000;

    /// <summary>The same plan gives the same bytes.</summary>
    private const string FixedTime = "2000-01-01T00:00:00.000Z";

    private readonly GeoPackageGeoWriter blobs = new() { HandleOrdinates = Ordinates.XY };
    private int systemId;

    public static ReadOnlyMemory<byte> Write(Plan plan)
    {
        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();
        new GeoPackageWriter(database, plan).Fill();
        var memory = raw.sqlite3_serialize(database.Handle, "main", out var size, 0);
        try
        {
            var bytes = new byte[size];
            Marshal.Copy(memory, bytes, 0, bytes.Length);
            return bytes;
        }
        finally
        {
            raw.sqlite3_free(memory);
        }
    }

    private void Fill()
    {
        using var schema = new StreamReader(typeof(GeoPackageWriter).Assembly.GetManifestResourceStream("Schema.sql")!);
        Run(schema.ReadToEnd());
        systemId = AddSystems();
        var regions = plan.Partition.Regions;
        var capacities = plan.Problem.Robots.ToDictionary(
            robot => robot.Id,
            robot => robot.Capacity,
            StringComparer.Ordinal
        );
        AddLayer(
            "regions",
            "MULTIPOLYGON",
            ["capacity REAL", "area REAL", "work REAL", "share REAL", "perimeter REAL", "compactness REAL"],
            regions.Select(region => new Row(
                new MultiPolygon([.. region.Ground.Select(shape => shape.ToPolygon())]),
                region.RobotId,
                [
                    capacities[region.RobotId],
                    region.Area,
                    region.Work,
                    region.Share,
                    region.Perimeter,
                    region.Compactness,
                ]
            ))
        );
        AddLayer(
            "starts",
            "POINT",
            ["capacity REAL"],
            regions.Select(region => new Row(
                new Point(region.Start.X, region.Start.Y),
                region.RobotId,
                [capacities[region.RobotId]]
            ))
        );
        AddLayer(
            "approaches",
            "LINESTRING",
            ["length REAL"],
            from region in regions
            where region.Approach?.Path.Count > 1
            select new Row(Line(region.Approach!.Path), region.RobotId, [region.Approach.Length])
        );
        AddLayer(
            "routes",
            "LINESTRING",
            ["leg INTEGER", "working BOOLEAN", "start_time REAL", "time REAL", "conditions TEXT"],
            from region in regions
            from leg in (region.Route?.Legs ?? []).Index()
            where leg.Item.Path.Count > 1
            select new Row(
                Line(leg.Item.Path),
                region.RobotId,
                [leg.Index, leg.Item.Working, leg.Item.StartTime, leg.Item.Time, leg.Item.ConditionsAsText()]
            )
        );
    }

    private int AddSystems()
    {
        AddSystem(CoordinateSystem.Wgs84Code);
        if (plan.Partition.Frame == Frame.Wgs84)
            return CoordinateSystem.Wgs84Code;
        if (plan.Placement.Crs is not { } crs)
            return Cartesian;
        if (CrsNames.EpsgCode(crs) is > 0 and not CoordinateSystem.Wgs84Code and var code)
        {
            AddSystem(code);
            return code;
        }
        if (!CrsNames.IsWkt(crs))
            return Cartesian;
        Insert("gpkg_spatial_ref_sys", CrsNames.Title(crs), OwnSystem, "NONE", OwnSystem, crs, DBNull.Value);
        return OwnSystem;
    }

    private void AddSystem(int code)
    {
        var name = CoordinateSystem.WithCode(code)?.Name ?? $"EPSG:{code}";
        Insert(
            "gpkg_spatial_ref_sys",
            name,
            code,
            WktCrsWriter.AuthorityOf(code),
            code,
            WktCrsWriter.Write(code) ?? "undefined",
            DBNull.Value
        );
    }

    private void AddLayer(string name, string type, string[] columns, IEnumerable<Row> rows)
    {
        if (!rows.Any())
            return;
        Run(
            $"CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {type}, "
                + $"robot_id TEXT, {string.Join(", ", columns)})"
        );
        var bounds = new Envelope();
        foreach (var (geometry, robotId, values) in rows)
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            geometry.SRID = systemId;
            bounds.ExpandToInclude(geometry.EnvelopeInternal);
            Insert(name, [DBNull.Value, blobs.Write(geometry), robotId, .. values]);
        }
        Insert(
            "gpkg_contents",
            name,
            "features",
            name,
            "",
            FixedTime,
            bounds.MinX,
            bounds.MinY,
            bounds.MaxX,
            bounds.MaxY,
            systemId
        );
        Insert("gpkg_geometry_columns", name, "geom", type, systemId, 0, 0);
    }

    private static LineString Line(IReadOnlyList<Position> path) =>
        new([.. path.Select(point => new Coordinate(point.X, point.Y))]);

    private void Insert(string table, params object[] values) =>
        Run($"INSERT INTO {table} VALUES ({string.Join(", ", values.Select((_, i) => $"$v{i}"))})", values);

    private void Run(string sql, params object[] values)
    {
        using var command = database.CreateCommand();
        command.CommandText = sql;
        foreach (var (i, value) in values.Index())
            command.Parameters.AddWithValue($"$v{i}", value);
        command.ExecuteNonQuery();
    }

    private sealed record Row(Geometry Geometry, string RobotId, object[] Values);
}
