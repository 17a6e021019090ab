using System.Text;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Gml;

/// <summary>Reads the polygons, lines and points of GML 2 and 3, whatever schema wraps them.</summary>
internal sealed class GmlReader(MapContents map, string? documentCrs)
{
    private static readonly string[] Surfaces = ["Polygon", "PolygonPatch", "Rectangle", "Triangle"];
    private static readonly string[] Geometries =
    [
        .. Surfaces,
        "Surface",
        "MultiSurface",
        "MultiPolygon",
        "CompositeSurface",
        "MultiGeometry",
        "LineString",
        "Curve",
        "MultiCurve",
        "MultiLineString",
        "Point",
        "MultiPoint",
    ];
    private static readonly string[] Curves =
    [
        "Arc",
        "ArcString",
        "Circle",
        "ArcByCenterPoint",
        "CircleByCenterPoint",
        "ArcByBulge",
        "CubicSpline",
        "BSpline",
        "Bezier",
    ];

    private readonly Dictionary<string, bool> northFirst = [];

    public static void Read(MapContents map, Element root)
    {
        map.HasNoDefaultFrame = true;
        map.PointsAreRobots = false;
        var reader = new GmlReader(map, root.Child("boundedBy")?.Children.FirstOrDefault()?.Attribute("srsName"));

        // A geometry is the value of a property of its feature, and the feature's other properties are its attributes.
        var features = root.Find(element => IsGeometry(element, Geometries))
            .GroupBy(geometry => geometry.Parent?.Parent ?? root)
            .ToList();
        var hasClasses = features.DistinctBy(feature => feature.Key.Name).Count() > 1;
        foreach (var geometries in features)
            map.Add(reader.ReadFeature(geometries.Key, [.. geometries], hasClasses));
    }

    private Feature ReadFeature(Element element, List<Element> geometries, bool hasClasses)
    {
        var attributes = Feature.NoAttributes();
        foreach (var property in element.Children.Where(child => child.Text != ""))
            attributes.TryAdd(property.Name, property.Text);
        var feature = new Feature($"the feature at line {element.Line}", attributes)
        {
            Folders = hasClasses ? [element.Name] : [],
        };
        feature.Polygons.AddRange(Find(Surfaces).Select(ReadPolygon));

        // A point or a line beside a polygon is its label or its centre line.
        if (feature.Polygons.Count > 0)
            return feature;
        feature.Lines.AddRange(Find(["LineString", "Curve"]).Where(line => CurveIn(line) is null).Select(ReadPath));
        feature.Points.AddRange(Find(["Point"]).SelectMany(ReadPath));
        return feature;

        IEnumerable<Element> Find(string[] names) =>
            geometries.SelectMany(geometry => geometry.Find(part => IsGeometry(part, names)));
    }

    private List<Position> ReadPath(Element geometry)
    {
        var turn = AxesOf(geometry);
        return [.. PointsIn(geometry).Select(turn)];
    }

    /// <summary>Notes the coordinate system of a geometry, and gives what puts its east first.</summary>
    private Func<Position, Position> AxesOf(Element geometry)
    {
        var crs = geometry.Inherited("srsName") ?? documentCrs;
        if (string.IsNullOrWhiteSpace(crs))
            return point => point;
        map.NameCrs(crs);
        if (!northFirst.ContainsKey(crs))
            northFirst.Add(crs, CrsNames.IsNorthFirst(crs));
        return northFirst[crs] ? point => new(point.Y, point.X) : point => point;
    }

    private static Element? CurveIn(Element geometry) =>
        geometry.Find(element => Curves.Contains(element.Name)).FirstOrDefault();

    private IEnumerable<Position> PointsIn(Element geometry) =>
        geometry
            .Find(element =>
                element.Is("coordinates") || element.Is("posList") || element.Is("pos") || element.Is("coord")
            )
            .SelectMany(ReadPoints);

    // Case matters here: "polygon" and "surface" are common names for the property that holds one.
    private static bool IsGeometry(Element element, string[] names) =>
        names.Contains(element.Name) && element.Children.Count > 0;

    private Shape ReadPolygon(Element polygon)
    {
        if (CurveIn(polygon) is { } curve)
            throw map.File.Malformed(
                curve.Line,
                $"it has a curved edge ({curve.Name}). Export it with straight segments."
            );
        if (
            polygon.Children.FindAll(child => child.Is("exterior") || child.Is("outerBoundaryIs")) is not [var exterior]
        )
            throw map.File.Malformed(polygon.Line, "a polygon needs exactly one exterior ring.");

        var turn = AxesOf(polygon);
        var interiors = polygon
            .Children.Where(child => child.Is("interior") || child.Is("innerBoundaryIs"))
            .SelectMany(interior => interior.Children);
        return Rings.ToShape([.. interiors.Prepend(exterior).Select(ReadRing)]).Map(turn);
    }

    private List<Position> ReadRing(Element ring)
    {
        if (ring.Find(element => element.Attribute("href") is not null).FirstOrDefault() is { } link)
            throw map.File.Malformed(
                link.Line,
                "a ring refers to geometry kept elsewhere. Export it with the links resolved."
            );
        var points = PointsIn(ring).ToList();
        return points.Count > 0 ? points : throw map.File.Malformed(ring.Line, "a ring has no coordinates.");
    }

    private List<Position> ReadPoints(Element element)
    {
        if (element.Is("coordinates"))
            return CoordinateTuples.Parse(map, element.Line, WithUsualSeparators(element));

        var numbers = new List<double>();
        foreach (
            var word in new Words(
                element.Is("coord") ? $"{element.Child("X")?.Text} {element.Child("Y")?.Text}" : element.Text
            )
        )
        {
            map.CountVertices(numbers.Count % 2);
            numbers.Add(map.File.Number(element.Line, word));
        }
        var dimension = element.Is("posList") ? DimensionOf(element, numbers) : numbers.Count;
        if (dimension is not (2 or 3) || numbers.Count % dimension != 0)
            throw map.File.Malformed(
                element.Line,
                $"the {numbers.Count} numbers of a {element.Name} are not points of two or three coordinates."
            );
        return [.. numbers.Chunk(dimension).Select(point => new Position(point[0], point[1]))];
    }

    /// <summary>A list that states no dimension has heights if only that makes it close.</summary>
    private static int DimensionOf(Element list, List<double> numbers)
    {
        return Numbers.Parse(list.Inherited("srsDimension") ?? list.Attribute("dimension")) is { } stated ? (int)stated
            : !Closes(2) && Closes(3) ? 3
            : 2;

        bool Closes(int size) =>
            numbers.Count > size
            && numbers.Count % size == 0
            && numbers.Take(size).SequenceEqual(numbers.TakeLast(size));
    }

    private string WithUsualSeparators(Element coordinates)
    {
        var point = Stated("decimal", '.');
        var comma = Stated("cs", ',');
        var blank = Stated("ts", ' ');
        if ((point, comma, blank) == ('.', ',', ' '))
            return coordinates.Text;
        CoordinateTuples.CountBeforeSplitting(map, coordinates.Text, blank);
        CoordinateTuples.CountBeforeSplitting(map, coordinates.Text, comma);
        var text = coordinates.Text.AsSpan();
        var usual = new StringBuilder(text.Length);
        foreach (var range in text.Split(blank))
        {
            var tuple = text[range].Trim();
            var separator = ' ';
            foreach (var number in tuple.Split(comma))
            {
                if (tuple[number].IsEmpty)
                    continue;
                var begin = usual.Append(separator).Length;
                usual.Append(tuple[number]).Replace(point, '.', begin, usual.Length - begin);
                separator = ',';
            }
        }

        return usual.ToString();

        char Stated(string name, char usual) => coordinates.Attribute(name) is [var first, ..] ? first : usual;
    }
}
