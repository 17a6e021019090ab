using FleetPartition.Formats.Csv;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.GeoPackage;
using FleetPartition.Formats.Gml;
using FleetPartition.Formats.Gpx;
using FleetPartition.Formats.GroundStation;
using FleetPartition.Formats.IsoXml;
using FleetPartition.Formats.Kml;
using FleetPartition.Formats.Ros;
using FleetPartition.Formats.Shapefile;
using FleetPartition.Formats.Wkt;

namespace FleetPartition.Formats.Reading;

/// <summary>The files of one map: reads each that is a layer, and finds the others as those refer to them.</summary>
internal sealed class FileSet(IReadOnlyList<NamedFile> files, Func<string, NamedFile?>? openCompanion)
{
    private const string Formats =
        "GeoJSON, GeoPackage, a shapefile, KML, KMZ, GML, WKT, GPX, ISOXML, a table of corners with a header, "
        + "a .plan, .waypoints or .poly file, or a ROS map's YAML with its image";

    /// <summary>Archives carry metadata and styles beside the map.</summary>
    private static readonly string[] Styles =
    [
        ".xsd",
        ".gfs",
        ".qml",
        ".qmd",
        ".qgs",
        ".sld",
        ".dae",
        ".html",
        ".svg",
        ".md",
    ];

    /// <summary>A file with one of these may be anything, so one that is no map does not stop the others.</summary>
    private static readonly string[] Generic =
    [
        "",
        ".json",
        ".xml",
        ".txt",
        ".yaml",
        ".yml",
        ".csv",
        ".xlsx",
        ".sqlite",
        ".db",
    ];

    private readonly HashSet<NamedFile> claimed = new(ReferenceEqualityComparer.Instance);
    private readonly ILookup<string, NamedFile> byName = files.ToLookup(
        file => file.BaseName,
        StringComparer.OrdinalIgnoreCase
    );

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
            _ => throw archives[0]
                .Refuse(
                    "SEVERAL_MAPS",
                    $"it is one of {archives.Count} archives, with {Refusal.Printable(archives[1].Name)}. "
                        + $"Give one at a time."
                ),
        };
    }

    public MapContents Read(ReadRequest request, CancellationToken cancellation)
    {
        var candidates = Candidates();
        var whole = new MapContents(candidates[0].File, request);
        var wanted = LayerFilter.Wanted(whole, candidates, each => (whole.Layer(each.File).Name, each.File));
        var common = candidates.Select(each => each.File.Folders).Aggregate((one, other) => [.. one.Intersect(other)]);
        List<MapContents> layers = [];
        List<InvalidProblemException> faults = [];
        List<NamedFile> unread =
        [
            .. files.Where(file =>
                FileKinds.Of(file) is var kind
                && (kind == FileKind.Zip || (kind == FileKind.Unknown && ForeignFormats.HoldsFeatures(file)))
            ),
        ];
        var hasOtherGround = false;
        foreach (var (file, kind) in wanted)
        {
            cancellation.ThrowIfCancellationRequested();

            // DJI's waylines only repeat its template, unless that is empty.
            if (!Claim(file) || (file.Extension == ".wpml" && layers.Exists(layer => layer.Features.Count > 0)))
                continue;
            var layer = whole.Layer(file);
            layer.LayerPath = candidates.Count > 1 ? [layer.Name, .. file.Folders.Except(common)] : [];
            if (IsTable(kind) && !IsTableOfMap(layer, kind, hasOtherGround))
            {
                unread.Add(file);
                continue;
            }

            try
            {
                var read = ReadFile(layer, kind, cancellation);
                hasOtherGround |= !IsTable(kind) && read.Exists(MayHoldGround);
                layers.AddRange(read);
            }
            catch (InvalidProblemException fault) when (MayBeNoMap(layer, fault))
            {
                faults.Add(fault);
                unread.Add(file);
            }
        }

        if (faults.Count > 0 && !layers.Exists(layer => layer.IsWholeMap || layer.Features.Count > 0))
            throw faults[0];
        var names = layers.Select(layer => layer.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        LayerFilter.RequireObstaclesRead(
            whole,
            unread.Select(file => file.BaseName).Where(name => !names.Contains(Path.GetFileNameWithoutExtension(name))),
            "Unpack or convert them, as with: ogr2ogr obstacles.gpkg FILE. Or give the map alone."
        );
        if (unread.Count > 0)
            whole.Note(
                "LAYERS_IGNORED",
                $"These files came with the map, and were not read: {Listing.Of(unread.Select(file => file.BaseName))}."
            );
        return Layers.Combine(layers, cancellation);
    }

    /// <summary>Marks a file as read, and says whether it was not yet.</summary>
    public bool Claim(NamedFile file) => claimed.Add(file);

    /// <summary>
    /// The file that another refers to. Among the files handed in, folders only tell namesakes apart.
    /// </summary>
    public NamedFile? Companion(NamedFile of, string reference) =>
        HandedIn(of, reference)
        ?? openCompanion?.Invoke(reference)
        ?? openCompanion?.Invoke(NamedFile.BaseNameOf(reference));

    /// <summary>The same, but never from the disk.</summary>
    public NamedFile? HandedIn(NamedFile of, string reference)
    {
        var namesakes = byName[NamedFile.BaseNameOf(reference)];
        var path = of.Name[..^of.BaseName.Length] + reference;
        return namesakes.FirstOrDefault(file => file.Name.Equals(path, StringComparison.OrdinalIgnoreCase))
            ?? namesakes.FirstOrDefault();
    }

    public NamedFile? OnlyImage() =>
        files.Where(file => FileKinds.Of(file) == FileKind.Image).ToList() is [var image] ? image : null;

    /// <summary>
    /// Beside a map in another format, a table of positions is more likely samples or a log than corners.
    /// </summary>
    private static bool IsTableOfMap(MapContents table, FileKind kind, bool hasOtherGround) =>
        table.LayerPath.Any(Vocabulary.NamesObstacle)
        || (Vocabulary.WordsOf(table.Name) is [.., var last] && (last == "corners" || Vocabulary.NamesGround(last)))
        || (kind == FileKind.Table && MapTable.HasWktColumn(table.File))
        || !(hasOtherGround || (table.Request.Purpose == Purpose.Map && table.LayerPath.Any(Vocabulary.NamesFleet)));

    private static bool MayHoldGround(MapContents layer) =>
        !layer.LayerPath.Any(Vocabulary.NamesObstacle)
        && (layer.IsWholeMap || layer.Features.Exists(feature => feature.HasOutline));

    private static bool IsTable(FileKind kind) => kind is FileKind.Table or FileKind.Workbook;

    private static bool MayBeNoMap(MapContents layer, InvalidProblemException fault) =>
        layer.LayerPath is not []
        && layer.Features.Count == 0
        && Generic.Contains(layer.File.Extension)
        && !layer.LayerPath.Any(Vocabulary.NamesObstacle)
        && fault.Reason is "MALFORMED_FILE" or "UNKNOWN_FORMAT" or "NO_WORKSPACE";

    private List<MapContents> ReadFile(MapContents map, FileKind kind, CancellationToken cancellation)
    {
        if (map.File.Content.IsEmpty)
            throw map.File.Malformed("it is empty.");
        switch (kind)
        {
            case FileKind.Json:
                ReadJson(map, cancellation);
                break;
            case FileKind.Xml:
                ReadXml(map, cancellation);
                break;
            case FileKind.Wkt:
                WktReader.Read(map);
                break;
            case FileKind.Shapefile:
                ShapefileReader.Read(map, this, cancellation);
                break;
            case FileKind.Database:
                return GeoPackageReader.Read(map, this, cancellation);
            case FileKind.Table:
                return [MapTable.Read(map)];
            case FileKind.Workbook:
                return Workbook.Layers(map, cancellation).ConvertAll(MapTable.Read);
            case FileKind.RosYaml:
                RosMapReader.Read(map, this, cancellation);
                break;
            case FileKind.Waypoints:
                MissionPlannerReader.ReadWaypoints(map, cancellation);
                break;
            default:
                MissionPlannerReader.ReadPolygon(map);
                break;
        }
        return [map];
    }

    private static void ReadJson(MapContents map, CancellationToken cancellation)
    {
        using var document = map.File.Json(map.Request.MaxVertices, cancellation);
        ForeignFormats.RefuseJson(map.File, document.RootElement);
        if (QgcPlanReader.Recognises(document.RootElement))
            QgcPlanReader.Read(map, document.RootElement, cancellation);
        else
            GeoJsonReader.Read(map, document.RootElement);
    }

    private void ReadXml(MapContents map, CancellationToken cancellation)
    {
        var root = XmlInput.Parse(map.File, map.Request);
        ForeignFormats.RefuseXml(map.File, root);
        if (GpxReader.Recognises(root))
            GpxReader.Read(map, root);
        else if (TaskDataReader.Recognises(root))
            TaskDataReader.Read(map, root, this);
        else if (KmlReader.Recognises(root))
            KmlReader.Read(map, root, this, cancellation);
        else
            GmlReader.Read(map, root);
    }

    /// <summary>
    /// The files that may be layers. One that refers to others comes before them, and tables come last.
    /// </summary>
    private List<Candidate> Candidates()
    {
        var maps = files
            .Select(file => new Candidate(file, FileKinds.Of(file)))
            .Where(each => each.Kind is not (FileKind.Unknown or FileKind.Image or FileKind.Zip))
            .OrderBy(each => IsTable(each.Kind) || each.File.Extension == ".wpml")
            .ThenBy(each => each.File.BaseName.ToLowerInvariant() is not ("doc.kml" or "taskdata.xml"))
            .ToList();
        var unstyled = maps.FindAll(each =>
            !Styles.Contains(each.File.Extension)
            && !each.File.Name.EndsWith(".shp.xml", StringComparison.OrdinalIgnoreCase)
        );
        return unstyled.Count > 0 ? unstyled
            : maps.Count > 0 ? maps
            : throw NoMap();
    }

    private InvalidProblemException NoMap()
    {
        if (files.FirstOrDefault(file => FileKinds.Of(file) == FileKind.Zip) is { } inner)
            return inner.Refuse("UNKNOWN_FORMAT", "it is an archive inside an archive. Unpack the outer one.");
        if (files.Select(ForeignFormats.RefusalOf).FirstOrDefault(refusal => refusal is not null) is { } foreign)
            return foreign;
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

    private sealed record Candidate(NamedFile File, FileKind Kind);
}
