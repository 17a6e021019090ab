using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Gpx;

/// <summary>Reads GPX 1.0 and 1.1: tracks and routes as lines, and waypoints as robots or as corners.</summary>
internal static class GpxReader
{
    public static bool Recognises(Element root) => root.Is("gpx");

    public static void Read(MapContents map, Element root)
    {
        map.Frame = Frame.Wgs84;
        var paths = root.Children.FindAll(child => child.Is("trk") || child.Is("rte"));
        foreach (var path in paths)
            AddPath(map, path);

        var waypoints = root.Children.FindAll(child => child.Is("wpt"));
        var pins = waypoints.ConvertAll(waypoint => ReadWaypoint(map, waypoint));
        var areCorners = map is { Request.Purpose: Purpose.Map, LayerPath: [] } && map.Features.Count == 0;
        var corners = areCorners ? pins.FindAll(pin => Roles.Of(map.Own(pin)) == Role.Ground) : [];
        if (corners.Count < Waypoints.Fewest(map))
            corners.Clear();
        else
            Waypoints.AddOutline(map, corners.ConvertAll(pin => pin.Points[0]));
        foreach (var pin in pins.Except(corners))
            map.Add(pin);
    }

    private static void AddPath(MapContents map, Element path)
    {
        var feature = NewFeature(path);
        var segments = (path.Is("trk") ? path.Find("trkseg") : [path])
            .Select(segment =>
                segment.Find(path.Is("trk") ? "trkpt" : "rtept").Select(point => ReadPoint(map, point)).ToList()
            )
            .ToList();
        feature.Lines.AddRange(LineShapes.JoinSegments(segments));
        if (feature.HasGeometry)
            map.Add(feature);
    }

    private static Feature ReadWaypoint(MapContents map, Element waypoint)
    {
        var feature = NewFeature(waypoint);
        feature.Points.Add(ReadPoint(map, waypoint));
        return feature;
    }

    /// <summary>GDAL writes other attributes as extensions.</summary>
    private static Feature NewFeature(Element element)
    {
        var attributes = Feature.NoAttributes();
        foreach (var child in element.Children.Concat(element.Child("extensions")?.Children ?? []))
            if (child.Text != "")
                attributes.TryAdd(child.Name, child.Text);
        return new($"the {element.Name} at line {element.Line}", attributes);
    }

    private static Position ReadPoint(MapContents map, Element point)
    {
        map.CountVertices(1);
        return point.Attribute("lon") is { } longitude && point.Attribute("lat") is { } latitude
            ? new(map.File.Number(point.Line, longitude), map.File.Number(point.Line, latitude))
            : throw map.File.Malformed(point.Line, $"a {point.Name} has no \"lat\" and \"lon\".");
    }
}
