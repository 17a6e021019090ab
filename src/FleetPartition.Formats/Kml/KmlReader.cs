using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Kml;

/// <summary>
/// Reads the placemarks of a KML file and of those that it links to: polygons as ground, pins as robots.
/// </summary>
internal sealed class KmlReader(MapContents map, FileSet files)
{
    private readonly Queue<(NamedFile File, string[] Folders)> linked = [];
    private readonly List<string> unread = [];
    private readonly List<string> pictures = [];
    private readonly List<Position> waypoints = [];

    public static bool Recognises(Element root) => root.Is("kml") || root.Find("Placemark").Any();

    public static void Read(MapContents map, Element root, FileSet files, CancellationToken cancellation)
    {
        map.Frame = Frame.Wgs84;
        map.HasGuessedLetters = XmlInput.DeclaredCodePage(map.File) is null;
        var reader = new KmlReader(map, files);
        reader.ReadElement(map, root, [], isOutermost: true);
        while (reader.linked.TryDequeue(out var link))
        {
            cancellation.ThrowIfCancellationRequested();
            var document = XmlInput.Parse(link.File, map.Request);
            reader.ReadElement(map.Layer(link.File), document, link.Folders, isOutermost: false);
        }
        reader.Finish();
    }

    private void Finish()
    {
        if (unread.Count > 0)
            map.Note("FEATURES_IGNORED", $"The file links to others, which were not read: {Listing.Of(unread)}.");
        if (pictures.Count > 0)
            map.Note("FEATURES_IGNORED", $"These obstacles are pictures, and were ignored: {Listing.Of(pictures)}.");
        if (waypoints.Count >= Waypoints.Fewest(map) && !map.Features.Exists(feature => feature.HasOutline))
            Waypoints.AddOutline(map, waypoints);
        else if (waypoints.Count > 0)
            map.Note("FEATURES_IGNORED", $"The mission's {waypoints.Count} waypoint(s) were ignored.");
    }

    /// <summary>The outermost document is named after the whole file, so it is no folder.</summary>
    private void ReadElement(MapContents source, Element element, string[] folders, bool isOutermost)
    {
        if (element.Is("Placemark"))
        {
            ReadPlacemark(source, element, folders);
            return;
        }

        if (
            element.Is("GroundOverlay")
            && element.Child("name")?.Text is { } title
            && folders.Prepend(title).Any(Vocabulary.NamesObstacle)
        )
            pictures.Add(title);
        var isContainer = element.Is("Folder") || element.Is("Document") || element.Is("NetworkLink");
        if (isContainer && !(isOutermost && element.Is("Document")) && element.Child("name") is { } name)
            folders = [name.Text, .. folders.Take(Limits.Depth)];
        if (element.Is("NetworkLink"))
            Follow(source, element.Find("href").FirstOrDefault()?.Text ?? "", folders);
        foreach (var child in element.Children)
            ReadElement(source, child, folders, isOutermost && !isContainer);
    }

    /// <summary>Only a file that came with this one is read: nothing on the disk, and nothing on a network.</summary>
    private void Follow(MapContents source, string href, string[] folders)
    {
        var file = href.Contains("://", StringComparison.Ordinal)
            ? null
            : files.HandedIn(source.File, Uri.UnescapeDataString(href));
        if (file is null || file.Extension != ".kml")
            unread.Add(href);
        else if (files.Claim(file))
            linked.Enqueue((file, [Path.GetFileNameWithoutExtension(file.BaseName), .. folders]));
    }

    private void ReadPlacemark(MapContents source, Element placemark, string[] folders)
    {
        var inFile = source == map ? "" : $" of {Refusal.Printable(source.File.BaseName)}";
        var feature = new Feature($"the placemark at line {placemark.Line}{inFile}", Attributes(placemark))
        {
            Folders = folders,
        };
        foreach (var geometry in placemark.Find(IsGeometry))
        {
            if (geometry.Is("Polygon"))
                feature.Polygons.Add(ReadPolygon(source, geometry));
            else if (geometry.Is("Point"))
                feature.Points.AddRange(Coordinates(source, geometry).Take(1));
            else if (geometry.Is("Track") || geometry.Is("MultiTrack"))
                feature.Lines.AddRange(
                    LineShapes.JoinSegments([.. geometry.Find("Track").Select(track => ReadTrack(source, track))])
                );
            else
                feature.Lines.Add(Coordinates(source, geometry));
        }

        // A pin grouped with a polygon only carries its label.
        if (feature.Polygons.Count > 0)
            feature.Points.Clear();

        // DJI numbers the waypoints of a mission, which are pins too.
        if (feature.Points is [var waypoint] && placemark.Child("index") is not null)
            waypoints.Add(waypoint);
        else
            map.Add(feature);
    }

    private static bool IsGeometry(Element element) =>
        element.Name.ToLowerInvariant()
            is "polygon"
                or "linestring"
                or "linearring"
                or "point"
                or "track"
                or "multitrack";

    private static Dictionary<string, string> Attributes(Element placemark)
    {
        var attributes = Feature.NoAttributes();
        foreach (var data in placemark.Find(element => element.Is("Data") || element.Is("SimpleData")))
            attributes[data.Attribute("name") ?? ""] = (data.Child("value") ?? data).Text;
        foreach (var name in (string[])["name", "description", "styleUrl"])
            if (placemark.Child(name) is { } child)
                attributes.TryAdd(name, child.Text);

        // Editors number their placemarks, so an id names no robot. It may still say what a polygon is.
        if (placemark.Attribute("id") is { } id && Vocabulary.NamesObstacle(id))
            attributes.TryAdd("placemark_name", id);
        return attributes;
    }

    /// <summary>
    /// A track has an element for each fix, with blanks between its numbers. An empty one is a lost fix.
    /// </summary>
    private static List<Position> ReadTrack(MapContents map, Element track)
    {
        List<Position> points = [];
        foreach (var fix in track.Find("coord").Where(fix => fix.Text != ""))
        {
            map.CountVertices(1);
            var numbers = fix.Text.Split([' ', '\t', '\r', '\n'], 4, StringSplitOptions.RemoveEmptyEntries);
            if (numbers.Length is not (2 or 3))
                throw map.File.Malformed(
                    fix.Line,
                    $"{Refusal.Quote(fix.Text)} is not a longitude, a latitude and a height."
                );
            points.Add(new(map.File.Number(fix.Line, numbers[0]), map.File.Number(fix.Line, numbers[1])));
        }
        return points;
    }

    private static Shape ReadPolygon(MapContents map, Element polygon)
    {
        if (polygon.Find("outerBoundaryIs").ToList() is not [var outer])
            throw map.File.Malformed(polygon.Line, "a Polygon needs exactly one outerBoundaryIs.");
        var holes = polygon.Find("innerBoundaryIs").SelectMany(inner => inner.Children);
        return Rings.ToShape([.. holes.Prepend(outer).Select(ring => Coordinates(map, ring))]);
    }

    private static List<Position> Coordinates(MapContents map, Element geometry) =>
        geometry.Find("coordinates").FirstOrDefault() is { } coordinates
            ? CoordinateTuples.Parse(map, coordinates.Line, coordinates.Text)
            : throw map.File.Malformed(geometry.Line, $"the {geometry.Name} has no coordinates.");
}
