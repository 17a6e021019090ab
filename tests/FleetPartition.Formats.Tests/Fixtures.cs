using System.IO.Compression;
using System.Text;
using FleetPartition.Formats.Reading;
using NetTopologySuite.Operation.OverlayNG;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Formats.Tests;

/// <summary>
/// GDAL wrote the KML, GML, GeoPackage, CSV, sequence and shapefile samples from field.geojson, and ImageMagick the PNG
/// images from room.pgm.
/// </summary>
internal static class Fixtures
{
    /// <summary>The ground of the field samples, in square degrees.</summary>
    public const double FieldArea = 16.5e-6;

    public static NamedFile Sample(string name) =>
        new(name, File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", name)));

    public static NamedFile[] Samples(string names) => [.. names.Split(' ').Select(Sample)];

    public static NamedFile Text(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    public static string TextOf(NamedFile file) => Encoding.UTF8.GetString(file.Content.Span);

    public static ImportedMap Read(params NamedFile[] files) => MapReader.Read(files);

    public static ImportedMap ReadWith(NamedFile file, ReadOptions options) => MapReader.Read([file], options);

    public static string RefusalOf(params NamedFile[] files) =>
        Assert.Throws<InvalidProblemException>(() => Read(files)).Message;

    public static string[] Codes(ImportedMap map) => [.. map.Notices.Select(notice => notice.Code)];

    public static Geometry Union(IEnumerable<Shape> shapes) =>
        OverlayNGRobust.Union(
            shapes.Select(Geometry (shape) => shape.ToPolygon()).Append(NetTopologySuite.Geometries.Polygon.Empty)
        );

    public static Geometry Ground(ImportedMap map) =>
        Union(map.Problem.Workspace.Areas).Difference(Union(map.Problem.Workspace.Obstacles));

    public static Shape Box(double left, double bottom, double right, double top) =>
        new() { Shell = [new(left, bottom), new(right, bottom), new(right, top), new(left, top)] };

    public static NamedFile Zip(string name, params NamedFile[] files)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var file in files)
            {
                var entry = zip.CreateEntry(file.Name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var stream = entry.Open();
                stream.Write(file.Content.Span);
            }
        }
        return new(name, bytes.ToArray());
    }

    public static (Problem Problem, Partition Partition) Divide(ImportedMap map)
    {
        var problem = map.Problem with { Options = new() { Method = Method.HertLumelsky } };
        return (problem, Partitioner.Partition(problem));
    }
}
