using System.Text.Json;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoJson;

/// <summary>Reads what a shift needs of an answer that <see cref="AnswerWriter"/> wrote: routes, homes and finished ground.</summary>
/// <param name="file">The answer, which counts the vertices.</param>
/// <param name="move">The way into the map's coordinates.</param>
internal sealed class AnswerReader(MapContents file, Func<Position, Position> move)
{
    /// <summary>The answer, or null if it has no routes, or if it is no part of a shift and no shift is asked for.</summary>
    /// <param name="root">Its JSON.</param>
    /// <param name="regions">Its regions, which have been read already.</param>
    /// <param name="isUnderWay">Whether the request has progress or tracks.</param>
    public Partition? Read(JsonElement root, IReadOnlyList<PreviousRegion> regions, bool isUnderWay)
    {
        var routed = root.Member("features")
            .Items()
            .Select(feature => feature.Member("properties"))
            .Where(properties => properties.Member("route").Exists())
            .ToLookup(properties => properties.Member("robot_id").AsText());
        var isOfShift = routed
            .SelectMany(same => same)
            .Any(properties => properties.Member("route").Member("changed").Exists());
        if (routed.Count == 0 || !(isUnderWay || isOfShift))
            return null;

        var summary = root.Member("route_summary");
        return new Partition
        {
            Regions = [.. regions.Select(region => RegionOf(region, routed[region.RobotId].FirstOrDefault()))],
            RouteSummary = new()
            {
                Finished = [.. ShapesOf(summary.Member("finished"))],
                UncoveredArea = Number(summary, "uncovered_area") ?? 0,
                ForgivenArea = Number(summary, "forgiven_area") ?? 0,
                SkippedArea = Number(summary, "skipped_area") ?? 0,
                StoppedRobots =
                [
                    .. summary
                        .Member("stopped_robots")
                        .Items()
                        .Select(each => new StoppedRobot
                        {
                            RobotId = IdOf(each),
                            Place = PositionOf(each.Member("place")),
                        }),
                ],
            },
        };
    }

    private Region RegionOf(PreviousRegion held, JsonElement properties)
    {
        var region = new Region { RobotId = held.RobotId, Shapes = held.Shapes };
        if (properties.Member("route") is var route && !route.Exists())
            return region;
        return region with
        {
            Start = PositionOf(properties.Member("start")),
            Home = properties.Member("home") is var home && home.Exists() ? PositionOf(home) : null,
            Route = new()
            {
                Legs = [.. List(route.Member("legs")).Select(LegOf)],
                Sorties =
                [
                    .. List(route.Member("sorties"))
                        .Select(sortie => new Sortie
                        {
                            FirstLeg = Count(sortie, "first_leg"),
                            LegCount = Count(sortie, "leg_count"),
                        }),
                ],
                Time = Number(route, "time") ?? 0,

                // Release 0.2 states a swath only where the robot gave its own.
                Swath = Number(route, "swath") ?? Number(properties, "swath") ?? 0,
                EnduranceLeft = Number(route, "endurance_left"),
                Changed = route.Member("changed").Exists() ? Truth(route, "changed") : null,
            },
        };
    }

    private Leg LegOf(JsonElement leg) =>
        new()
        {
            Working = Truth(leg, "working"),
            Path = LineOf(leg.Member("path")),
            After =
            [
                .. leg.Member("after")
                    .Items()
                    .Select(each => new Condition { RobotId = IdOf(each), Legs = Count(each, "legs") }),
            ],
            StartTime = Number(leg, "start_time") ?? 0,
            Time = Number(leg, "time") ?? 0,
        };

    private IEnumerable<Shape> ShapesOf(JsonElement geometry)
    {
        if (!geometry.Exists())
            return [];
        var coordinates = geometry.Member("coordinates");
        var polygons = geometry.Member("type").AsText() == "Polygon" ? [coordinates] : List(coordinates);
        return polygons
            .Select(polygon => List(polygon).Select(LineOf).ToList())
            .Where(rings => rings.Count > 0)
            .Select(Rings.ToShape);
    }

    private Position[] LineOf(JsonElement line)
    {
        var points = List(line);
        file.CountVertices(Math.Max(1, line.GetArrayLength()));
        return [.. points.Select(PositionOf)];
    }

    private Position PositionOf(JsonElement position) =>
        move(position.AsPosition() ?? throw Changed("a position is not two finite numbers"));

    private IEnumerable<JsonElement> List(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array
            ? list.Items()
            : throw Changed("a list of legs, sorties or positions is missing");

    private double? Number(JsonElement parent, string name) =>
        parent.Member(name) is var member && member.Exists()
            ? member.AsNumber() ?? throw Changed($"a \"{name}\" is no number")
            : null;

    private int Count(JsonElement parent, string name) =>
        int.CreateSaturating(Number(parent, name) ?? throw Changed($"a \"{name}\" is missing"));

    private string IdOf(JsonElement parent) =>
        parent.Member("robot_id").AsText() ?? throw Changed("a \"robot_id\" is missing");

    private bool Truth(JsonElement parent, string name) =>
        bool.TryParse(parent.Member(name).AsText(), out var isTrue)
            ? isTrue
            : throw Changed($"a \"{name}\" is neither true nor false");

    private InvalidProblemException Changed(string cause) =>
        file.File.Malformed($"in its routes or finished ground, {cause}. Give the answer as it was written.");
}
