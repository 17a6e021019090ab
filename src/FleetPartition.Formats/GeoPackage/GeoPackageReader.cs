using System.Globalization;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;
using Microsoft.Data.Sqlite;

namespace FleetPartition.Formats.GeoPackage;

/// <summary>Reads each table of features in a GeoPackage as a layer.</summary>
internal sealed class GeoPackageReader(MapContents map, UntrustedDatabase database)
{
    public static List<MapContents> Read(MapContents map, FileSet files, CancellationToken cancellation)
    {
        if (files.Companion(map.File, map.File.BaseName + "-wal") is { Content.IsEmpty: false })
            map.Note(
                "EDITS_NOT_READ",
                "The GeoPackage is open in another program, and its latest edits may be missing. Close it there first."
            );
        try
        {
            using var database = new UntrustedDatabase(map.File);
            database.Open(cancellation);
            return new GeoPackageReader(map, database).ReadLayers(cancellation);
        }
        catch (SqliteException error)
        {
            cancellation.ThrowIfCancellationRequested();
            throw map.File.Malformed($"it is not a sound GeoPackage. {Refusal.Printable(error.Message)}");
        }
    }

    private List<MapContents> ReadLayers(CancellationToken cancellation)
    {
        if (database.ColumnsOf("gpkg_geometry_columns") is null)
            throw map.File.Refuse(
                "UNKNOWN_FORMAT",
                $"it is an SQLite database, but no GeoPackage with features. {ForeignFormats.ConvertWithGdal}"
            );
        var tables = database
            .Rows("gpkg_geometry_columns", "table_name", "column_name", "srs_id")
            .Select(row => new Table(Text(row[0]) ?? "", Text(row[1]) ?? "", row[2] as long? ?? 0))
            .Take(Limits.Layers + 1)
            .ToList();
        if (tables.Count > Limits.Layers)
            throw map.File.TooLarge("layers", Limits.Layers);

        var wanted = LayerFilter.Wanted(map, tables, table => (table.Name, map.File));
        var views = wanted.FindAll(table => database.ColumnsOf(table.Name) is null);
        if (views.Count < wanted.Count)
            LayerFilter.RequireObstaclesRead(
                map,
                views.Select(view => view.Name),
                $"A view is not read. {ForeignFormats.ConvertWithGdal}"
            );
        if (views.Count > 0)
            map.Note(
                "LAYERS_IGNORED",
                $"These layers are not plain tables, and were not read: {Listing.Of(views.Select(view => view.Name))}."
            );
        return wanted.Except(views).Select(table => ReadLayer(table, cancellation)).ToList() is [_, ..] layers
            ? layers
            : throw map.File.Refuse(
                "NO_WORKSPACE",
                $"it has no plain table of features. A view is not read. {ForeignFormats.ConvertWithGdal}"
            );
    }

    private MapContents ReadLayer(Table table, CancellationToken cancellation)
    {
        var layer = map.Table(table.Name, [table.Name, .. map.LayerPath]);
        layer.HasNoDefaultFrame = true;
        layer.Frame = table.SystemId == -1 ? Frame.Planar : null;
        if (CrsOf(table.SystemId) is { } crs)
            layer.NameCrs(crs);
        string[] names =
        [
            .. database.ColumnsOf(table.Name)!.Except([table.Geometry], StringComparer.OrdinalIgnoreCase),
        ];
        var columns = names
            .Index()
            .ToDictionary(name => name.Item, name => name.Index, StringComparer.OrdinalIgnoreCase);
        foreach (var (index, row) in database.Rows(table.Name, [.. names, table.Geometry]).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var feature = new Feature($"row {index + 1} of {Refusal.Quote(table.Name)}", names, name =>
                columns.TryGetValue(name, out var column) ? Text(row[column]) : null
            );
            if (row[^1] is { } geometry)
                new WkbReader(layer, feature, geometry as byte[] ?? []).Read();
            row[^1] = null;
            layer.Add(feature);
        }
        return layer;
    }

    /// <summary>The id -1 stands for a plane and 0 for no known system, and GDAL has one of its own for that.</summary>
    private string? CrsOf(long id)
    {
        var row = database
            .Rows("gpkg_spatial_ref_sys", "srs_id", "organization", "organization_coordsys_id", "definition")
            .FirstOrDefault(row => row[0] as long? == id);
        if (id is 0 or -1 || row is null)
            return null;
        var code = Text(row[1])?.ToUpperInvariant() is "EPSG" or "ESRI" ? $"EPSG:{Text(row[2])}" : null;
        var definition = Text(row[3]) ?? "";
        return CoordinateSystem.Named(code) is not null || !CrsNames.IsWkt(definition) ? code
            : definition.Contains("Undefined SRS", StringComparison.Ordinal) ? null
            : definition;
    }

    private static string? Text(object? value) =>
        value is null or byte[] ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    private sealed record Table(string Name, string Geometry, long SystemId);
}
