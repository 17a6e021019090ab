using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Gml;
using FleetPartition.Formats.GroundStation;
using FleetPartition.Formats.Kml;
using FleetPartition.Formats.Ros;
using FleetPartition.Formats.Shapefile;
using FleetPartition.Formats.Wkt;

namespace FleetPartition.Formats.Reading;

/// <summary>The files of one map: finds the main one, and the others as it refers to them.</summary>
internal sealed class FileSet(IReadOnlyList<NamedFile> files, Func<string, NamedFile?>? openCompanion)
{
    private const string Formats =
        "GeoJSON, WKT, KML, KMZ, GML, a shapefile, a .plan, .waypoints or .poly file, "
        + "or a ROS map's YAML with its image";

    public static FileSet Of(IReadOnlyList<NamedFile> files, Func<string, NamedFile?>? openCompanion)
    {
        if (files.Count == 0)
            throw new InvalidProblemException("NO_WORKSPACE", "file", "No map was given.");
        if (files.FirstOrDefault(file => file.Content.Length > Limits.FileBytes) is { } large)
            throw large.TooLarge("bytes", Limits.FileBytes);
        var archives = files.Where(file => FileKinds.Of(file) == FileKind.Zip).ToList();
        return archives switch
        {
            [] => new(files, openCompanion),

            // What comes out of an archive must not name files on the disk.
            [var archive] => new([.. files.Except(archives), .. Archive.Unpack(archive)], null),
            _ => throw SeveralMaps(archives),
        };
    }

    public MapContents Read(int maxVertices, CancellationToken cancellation)
    {
        var (file, kind) = FindMain();
        cancellation.ThrowIfCancellationRequested();
        if (file.Content.IsEmpty)
            throw file.Malformed("it is empty.");
        var map = new MapContents(file, maxVertices);
        switch (kind)
        {
            case FileKind.Json:
                using (var document = file.Json(maxVertices))
                    return QgcPlanReader.Recognises(document.RootElement)
                        ? QgcPlanReader.Read(map, document.RootElement)
                        : GeoJsonReader.Read(map, document.RootElement);
            case FileKind.Xml:
                var root = XmlInput.Parse(file, maxVertices);
                return KmlReader.Recognises(root) ? KmlReader.Read(map, root) : GmlReader.Read(map, root);
            case FileKind.Wkt:
                return WktReader.Read(map);
            case FileKind.Shapefile:
                return ShapefileReader.Read(map, this, cancellation);
            case FileKind.RosYaml:
                return RosMapReader.Read(map, this, cancellation);
            case FileKind.Waypoints:
                return MissionPlannerReader.ReadWaypoints(map);
            default:
                return MissionPlannerReader.ReadPolygon(map);
        }
    }

    /// <summary>
    /// The file that another refers to. Among the files handed in, folders only tell namesakes apart.
    /// </summary>
    public NamedFile? Companion(NamedFile of, string reference)
    {
        var name = NamedFile.BaseNameOf(reference);
        var namesakes = files.Where(file => file.BaseName.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        return namesakes.Find(file => file.Name == of.Name[..^of.BaseName.Length] + reference)
            ?? namesakes.FirstOrDefault()
            ?? openCompanion?.Invoke(reference)
            ?? openCompanion?.Invoke(name);
    }

    public NamedFile? OnlyImage() =>
        files.Where(file => FileKinds.Of(file) == FileKind.Image).ToList() is [var image] ? image : null;

    private (NamedFile File, FileKind Kind) FindMain()
    {
        var maps = files
            .Select(file => (File: file, Kind: FileKinds.Of(file)))
            .Where(each => each.Kind is not (FileKind.Unknown or FileKind.Image or FileKind.Zip))
            .ToList();

        // Archives carry metadata, styles and other layers beside the map.
        Prefer(each => each.Kind == FileKind.Shapefile);
        Prefer(each => each.Kind == FileKind.Shapefile && ShapefileReader.HoldsPolygons(each.File));
        Prefer(each => each.File.BaseName.Equals("doc.kml", StringComparison.OrdinalIgnoreCase));
        Prefer(each =>
            each.File.Extension
                is not (".xsd" or ".gfs" or ".qml" or ".qmd" or ".dae" or ".html" or ".svg" or ".txt" or ".md")
        );
        return maps.Count switch
        {
            1 => maps[0],
            0 => throw NoMap(),
            _ => throw SeveralMaps(maps.ConvertAll(each => each.File)),
        };

        void Prefer(Predicate<(NamedFile File, FileKind Kind)> test) =>
            maps = maps.Exists(test) ? maps.FindAll(test) : maps;
    }

    private InvalidProblemException NoMap()
    {
        if (files.FirstOrDefault(file => FileKinds.Of(file) == FileKind.Zip) is { } inner)
            return inner.Refuse("UNKNOWN_FORMAT", "it is an archive inside an archive. Unpack the outer one.");
        var file = files[0];
        return file.Refuse(
            "UNKNOWN_FORMAT",
            file switch
            {
                { Content.IsEmpty: true } => "it is empty.",
                _ when FileKinds.Of(file) == FileKind.Image =>
                    "an image has no scale. Give the ROS map's YAML file, with this image beside it.",
                { Extension: ".dbf" or ".shx" or ".prj" or ".cpg" } =>
                    "it is only one part of a shapefile. Give the .shp file, or a zip of them all.",
                _ => $"it is not a map in a known format: {Formats}.",
            }
        );
    }

    private static InvalidProblemException SeveralMaps(List<NamedFile> maps) =>
        maps[0]
            .Refuse(
                "SEVERAL_MAPS",
                $"it is one of {maps.Count} maps, with {Refusal.Printable(maps[1].Name)}. Give one at a time."
            );
}
