namespace FleetPartition.Formats.Reading;

/// <summary>One thing on a map, from any format that has geometry with attributes.</summary>
/// <param name="Where">How a message refers to it, such as "feature 3".</param>
/// <param name="Attribute">The attribute of a name, in any case, or null.</param>
internal sealed record Feature(string Where, Func<string, string?> Attribute)
{
    public List<Shape> Polygons { get; } = [];

    public List<Position> Points { get; } = [];

    public List<IReadOnlyList<Position>> Lines { get; } = [];

    /// <summary>Where the robot of a region in an answer starts.</summary>
    public Position? Start { get; set; }

    public string? First(IEnumerable<string> names) =>
        names.Select(Attribute).FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));
}

/// <summary>Sorts features into ground, obstacles, zones and robots, by the same rules for every format.</summary>
internal sealed class FeatureSorter(MapContents map)
{
    public static readonly string[] IdNames =
    [
        "id",
        "robot_id",
        "robot",
        "name",
        "label",
        "vehicle",
        "drone",
        "callsign",
    ];
    public static readonly string[] CapacityNames = ["capacity", "weight", "share", "cap"];

    private readonly List<IReadOnlyList<Position>> lines = [];
    private readonly List<Robot> robotsOfRegions = [];

    public void Add(Feature feature)
    {
        var role = feature.Attribute("role")?.Trim().ToLowerInvariant() ?? "";
        if (role != "")
        {
            // A line with a role is meant as ground, and is ground if it closes.
            feature.Polygons.AddRange(feature.Lines.Where(IsClosed).Select(ring => Rings.ToShape([ring])));
            feature.Lines.RemoveAll(IsClosed);
        }
        lines.AddRange(feature.Lines);
        if (feature.Polygons.Count > 0)
            AddPolygons(feature, role);
        if (feature.Points.Count + feature.Lines.Count > 0 && (IsObstacle(role) || role == "zone"))
            throw map.File.Malformed(
                $"{feature.Where} has the role {Refusal.Quote(role)} but encloses no ground. Draw it as a polygon."
            );

        var id = feature.First(IdNames);
        for (var i = 0; i < feature.Points.Count; i++)
            AddRobot(feature, feature.Points.Count > 1 && id is not null ? $"{id}-{i + 1}" : id, feature.Points[i]);
    }

    /// <summary>Adds a feature with no geometry, which is a robot with no fixed start if it has an id.</summary>
    public void AddUnplaced(Feature feature)
    {
        if (feature.Attribute("role")?.Trim().ToLowerInvariant() is not (null or "" or "robot" or "start"))
            throw map.File.Malformed(
                $"{feature.Where} has the role {Refusal.Quote(feature.Attribute("role")!)} but no geometry."
            );
        if (feature.First(["id", "robot_id", "robot"]) is not null || feature.First(CapacityNames) is not null)
            AddRobot(feature, feature.First(IdNames), null);
    }

    public MapContents Finish()
    {
        if (map.Robots.Count == 0)
            map.Robots.AddRange(robotsOfRegions);
        if (map.Areas.Count == 0 && lines.Count > 0)
        {
            var outlines =
                lines.Any(IsClosed) ? lines.FindAll(IsClosed)
                : lines is [{ Count: >= 3 }] ? [lines[0]]
                : [];
            map.Areas.AddRange(outlines.Select(ring => Rings.ToShape([ring])));
            lines.RemoveAll(outlines.ToHashSet().Contains);
            if (outlines.Count > 0)
                map.Note(
                    "LINES_READ_AS_OUTLINES",
                    $"The file has no polygon, so {outlines.Count} line(s) were taken as the outline of the workspace."
                );
        }
        if (lines.Count > 0)
            map.Note("FEATURES_IGNORED", $"{lines.Count} line(s) in the file enclose no ground and were ignored.");
        return map;
    }

    private static bool IsClosed(IReadOnlyList<Position> line) => line.Count >= 4 && line[0] == line[^1];

    private static bool IsObstacle(string role) =>
        role
            is "obstacle"
                or "hole"
                or "inner"
                or "exclusion"
                or "keepout"
                or "keep-out"
                or "no-go"
                or "nogo"
                or "no-fly";

    private void AddPolygons(Feature feature, string role)
    {
        var robotId = feature.Attribute("robot_id");
        switch (role)
        {
            case "" or "workspace" or "area" or "field" or "boundary" or "outer" or "inclusion":
                map.Areas.AddRange(feature.Polygons);
                if (robotId is null)
                    break;
                map.Regions.Add(new() { RobotId = robotId, Shapes = feature.Polygons });
                robotsOfRegions.Add(
                    new Robot
                    {
                        Id = robotId,
                        Start = feature.Start,
                        Capacity = Number(feature, CapacityNames) ?? 1,
                    }.WithMachine(feature)
                );
                break;
            case "zone":
                map.Zones.Add(
                    new()
                    {
                        Shapes = feature.Polygons,
                        Effort = Number(feature, ["effort"])
                            ?? throw map.File.Malformed($"{feature.Where} is a zone but has no \"effort\"."),
                    }
                );
                break;
            case "previous":
                map.Previous.Add(
                    new()
                    {
                        Shapes = feature.Polygons,
                        RobotId = robotId
                            ?? throw map.File.Malformed(
                                $"{feature.Where} is a previous region but has no \"robot_id\"."
                            ),
                    }
                );
                break;
            case var _ when IsObstacle(role):
                map.Obstacles.AddRange(feature.Polygons);
                break;
            default:
                throw map.File.Malformed(
                    $"{feature.Where} has the role {Refusal.Quote(role)}. "
                        + $"A polygon's role is workspace, obstacle, zone or previous."
                );
        }
    }

    private void AddRobot(Feature feature, string? id, Position? start)
    {
        if (map.Robots.Count == Limits.Robots)
            throw map.File.TooLarge("robots", Limits.Robots);
        map.Robots.Add(
            new Robot
            {
                Id = id ?? $"robot-{map.Robots.Count + 1}",
                Start = start,
                Capacity = Number(feature, CapacityNames) ?? 1,
            }.WithMachine(feature)
        );
    }

    private double? Number(Feature feature, string[] names)
    {
        if (feature.First(names) is not { } text)
            return null;
        var whose = feature.First(IdNames) is { } id ? $" ({Refusal.Quote(id)})" : "";
        return Numbers.Parse(text)
            ?? throw map.File.Malformed(
                $"{feature.Where}{whose} has the {names[0]} {Refusal.Quote(text)}, which is not a finite number."
            );
    }
}
