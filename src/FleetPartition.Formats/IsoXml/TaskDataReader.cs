using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.IsoXml;

/// <summary>
/// Reads the fields (PFD) of ISO 11783-10 task data: their polygons (PLN), lines (LSG) and points (PNT).
/// </summary>
internal sealed class TaskDataReader(MapContents map)
{
    private const string Boundary = "1";
    private const string Exterior = "1";
    private const string Interior = "2";
    private const string ObstacleLine = "9";
    private const string ObstaclePoint = "5";

    private static readonly Dictionary<string, string> ObstacleTypes = new()
    {
        ["3"] = "water surface",
        ["4"] = "building",
        ["5"] = "road",
        ["6"] = "obstacle",
        ["11"] = "buffer zone",
        ["12"] = "windbreak",
    };

    private static readonly Dictionary<string, string> OtherTypes = new()
    {
        ["2"] = "treatment zone",
        ["7"] = "flag",
        ["9"] = "main field",
        ["10"] = "headland",
    };

    private readonly List<string> ignored = [];

    public static bool Recognises(Element root) => root.Is("ISO11783_TaskData") || root.Is("XFC");

    public static void Read(MapContents map, Element root, FileSet files)
    {
        map.Frame = Frame.Wgs84;
        var reader = new TaskDataReader(map);
        reader.ReadDocument(root);

        // An external file is named after the elements that it holds.
        foreach (var name in root.Find("XFR").Select(reference => reference.Attribute("A") ?? "").Distinct())
        {
            if (!name.StartsWith("PFD", StringComparison.OrdinalIgnoreCase) || !name.All(char.IsAsciiLetterOrDigit))
                continue;
            var file = files.Companion(map.File, name + ".XML")
                ?? files.Companion(map.File, name + ".xml")
                ?? throw map.File.Refuse(
                    "FILE_MISSING",
                    $"its fields are in {Refusal.Quote(name + ".XML")}, which is missing. "
                        + $"Give a zip of the whole TASKDATA folder."
                );
            if (files.Claim(file))
                reader.ReadDocument(XmlInput.Parse(file, map.Request));
        }
        if (reader.ignored.Count > 0)
            map.Note("FEATURES_IGNORED", $"These parts of the task data were not used: {Listing.Of(reader.ignored)}.");
    }

    private void ReadDocument(Element root)
    {
        foreach (var field in root.Find("PFD"))
            ReadField(field);
        if (root.Find("TZN").Any(zone => zone.Child("PLN") is not null))
            ignored.Add("the treatment zones of its tasks");
    }

    private void ReadField(Element field)
    {
        var name = field.Attribute("C") ?? field.Attribute("A") ?? "";
        var ground = NewFeature(field, name, isObstacle: false);
        var polygons = field.Children.FindAll(child => child.Is("PLN"));
        var hasBoundary = polygons.Exists(polygon => polygon.Attribute("A") == Boundary);
        foreach (var polygon in polygons)
        {
            var type = polygon.Attribute("A") ?? "";
            if (type == Boundary || (!hasBoundary && type is "9" or "10"))
                ground.Polygons.AddRange(ReadPolygon(polygon));
            else if (ObstacleTypes.TryGetValue(type, out var kind))
                AddObstacle(polygon, kind, obstacle => obstacle.Polygons.AddRange(ReadPolygon(polygon)));
            else
                ignored.Add($"{polygon.Attribute("B") ?? OtherTypes.GetValueOrDefault(type, "a polygon")} in {name}");
        }

        foreach (var line in field.Children.Where(child => child.Is("LSG")))
        {
            if (line.Attribute("A") == Exterior)
                ground.Polygons.Add(Rings.ToShape([ReadLine(line)]));
            else if (line.Attribute("A") is Interior or ObstacleLine)
                AddObstacle(line, "obstacle", obstacle => obstacle.Lines.Add(ReadLine(line)));
            else
                ignored.Add($"{line.Attribute("B") ?? "a line"} in {name}");
        }

        foreach (var point in field.Children.Where(child => child.Is("PNT") && child.Attribute("A") == ObstaclePoint))
            AddObstacle(point, "obstacle", obstacle => obstacle.Points.Add(ReadPoint(point)));
        if (ground.HasGeometry)
            map.Add(ground);
    }

    private void AddObstacle(Element element, string kind, Action<Feature> addGeometry)
    {
        var obstacle = NewFeature(element, element.Attribute("B") ?? kind, isObstacle: true);
        addGeometry(obstacle);
        map.Add(obstacle);
    }

    private static Feature NewFeature(Element element, string name, bool isObstacle)
    {
        var attributes = Feature.NoAttributes();
        attributes["name"] = name;
        if (!isObstacle)
        {
            attributes["id"] = element.Attribute("A") ?? "";
            attributes["code"] = element.Attribute("B") ?? "";
        }
        return new($"the {element.Name} at line {element.Line}", attributes) { HasObstacleType = isObstacle };
    }

    /// <summary>Version 3 allows several exterior rings in one polygon.</summary>
    private List<Shape> ReadPolygon(Element polygon)
    {
        var lines = polygon.Children.FindAll(child => child.Is("LSG"));
        var rings = lines.ToLookup(
            line => lines.Count == 1 || line.Attribute("A") == Exterior,
            line => Rings.Open(ReadLine(line))
        );
        if (lines.Count > 0 && !rings[true].Any())
            throw map.File.Malformed(polygon.Line, "a polygon (PLN) has no exterior ring (LSG A=\"1\").");

        // A ring that is marked as interior is never ground, even if it lies outside the exterior.
        List<IReadOnlyList<Position>> holes = [.. rings[false]];
        var shells = rings[true].ToList();

        // Each hole is compared with each shell, and may become a hole of all of them.
        map.CountVertices(Math.Max(0L, shells.Count - 1) * holes.Sum(hole => 1L + hole.Count));
        return shells.ConvertAll(shell => new Shape { Shell = shell, Holes = HolesOf(shell, holes, shells.Count) });
    }

    private static List<IReadOnlyList<Position>> HolesOf(
        IReadOnlyList<Position> shell,
        List<IReadOnlyList<Position>> holes,
        int shells
    )
    {
        var bounds = shell.Bounds();
        return shells == 1
            ? holes
            : holes.FindAll(hole => hole.Bounds() is var box && box.Intersects(bounds) && !box.Covers(bounds));
    }

    private List<Position> ReadLine(Element line) => [.. line.Find("PNT").Select(ReadPoint)];

    private Position ReadPoint(Element point)
    {
        map.CountVertices(1);
        return point.Attribute("C") is { } north && point.Attribute("D") is { } east
            ? new(map.File.Number(point.Line, east), map.File.Number(point.Line, north))
            : throw map.File.Malformed(
                point.Line,
                "a point (PNT) has no north (C) and east (D). "
                    + "If they are in a binary file, export the task data without those."
            );
    }
}
