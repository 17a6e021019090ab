using System.Text.Json;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Reads a QGroundControl plan, in which latitude comes first.</summary>
internal static class QgcPlanReader
{
    public static bool Recognises(JsonElement root) =>
        root.Member("fileType").AsText() == "Plan" || root.Member("geoFence").Exists();

    public static void Read(MapContents map, JsonElement root, CancellationToken cancellation)
    {
        var file = map.File;
        var mission = new Mission(map, cancellation);
        List<string> ignored = [];
        foreach (var item in root.Member("mission").Member("items").Items())
        {
            var pattern = item.Member("complexItemType").AsText();
            if (string.Equals(pattern, "survey", StringComparison.OrdinalIgnoreCase))
                mission.Surveys.Add(Rings.ToShape([Ring(item.Member("polygon"), "a survey")]));
            else if (string.Equals(pattern, "CorridorScan", StringComparison.OrdinalIgnoreCase))
                mission.AddCorridor(
                    Line(item.Member("polyline"), "a corridor"),
                    item.Member("CorridorWidth").AsNumber()
                );
            else if (Mission.IsWaypoint(item.Member("command").AsNumber()) && Place(item) is { } place)
                mission.AddWaypoint(place);
            else if (pattern is not null)
                ignored.Add(pattern);
        }

        var fence = root.Member("geoFence");
        foreach (var polygon in fence.Member("polygons").Items())
            mission.AddFence(Ring(polygon.Member("polygon"), "a fence"), IsInclusion(polygon));
        foreach (var entry in fence.Member("circles").Items())
        {
            var circle = entry.Member("circle");
            var radius = circle.Member("radius").AsNumber() ?? throw file.Malformed("a fence circle has no radius.");
            mission.AddCircle(Point(circle.Member("center"), "a fence circle"), radius, IsInclusion(entry));
        }

        // Version 1 of the fence was a single inclusion polygon.
        if (fence.Member("polygon").Items().Any())
            mission.AddFence(Ring(fence.Member("polygon"), "the fence"), inclusion: true);
        mission.Finish();
        if (ignored.Count > 0)
            map.Note(
                "FEATURES_IGNORED",
                $"These patterns of the mission are not surveys or corridor scans, and were ignored: "
                    + $"{Listing.Of(ignored)}."
            );

        Position[] Ring(JsonElement ring, string whose) =>
            ring.Items().Count() >= 3
                ? Line(ring, whose)
                : throw file.Malformed($"{whose} has fewer than three corners.");

        Position[] Line(JsonElement line, string whose)
        {
            map.CountVertices(line.Items().Count());
            return [.. line.Items().Select(point => Point(point, whose))];
        }

        Position Point(JsonElement point, string whose) =>
            Swapped(point) ?? throw file.Malformed($"{whose} has a point that is not a latitude and a longitude.");

        bool IsInclusion(JsonElement entry) =>
            bool.TryParse(entry.Member("inclusion").AsText(), out var inclusion)
                ? inclusion
                : throw file.Malformed("a fence does not say with \"inclusion\" whether to stay inside it or outside.");
    }

    private static Position? Swapped(JsonElement point) => point.AsPosition() is { } read ? new(read.Y, read.X) : null;

    private static Position? Place(JsonElement item) =>
        item.Member("params").Items().Skip(4).Take(2).Select(JsonInput.AsNumber).ToList()
            is [{ } latitude, { } longitude]
            ? new(longitude, latitude)
            : Swapped(item.Member("coordinate"));
}
