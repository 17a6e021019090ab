using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Makes robots of points, of features with no geometry, and of the regions of an answer.</summary>
internal sealed class FeatureRobots(MapContents map)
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

    public static readonly string[] WeightUnitNames = ["weight_unit", "weightunit", "weight_uni", "unit"];

    private static readonly string[] FolderTypes = ["folder", "group", "layer", "header", "metadata", "document"];

    private readonly List<Robot> robotsOfRegions = [];
    private readonly List<Feature> doubtful = [];

    public static bool IsRobotRole(string role) => role is "robot" or "start";

    /// <summary>Whether it has an attribute that only a robot would have.</summary>
    public static bool IsMarked(Feature feature) =>
        IsRobotRole(feature.StatedRole)
        || feature.First(["robot_id", "robot", "capacity", "swath", "max_area"]) is not null;

    public void AddPoints(Feature feature)
    {
        var id = feature.First(IdNames);
        for (var i = 0; i < feature.Points.Count; i++)
            Add(feature, feature.Points.Count > 1 && id is not null ? $"{id}-{i + 1}" : id, feature.Points[i]);
    }

    /// <summary>Adds a feature with no geometry as a robot with no fixed start, and says whether it is one.</summary>
    public bool TryAddUnplaced(Feature feature)
    {
        var role = feature.StatedRole;
        if (feature.Layer.HasUnplacedRobots && role != "" && !IsRobotRole(role))
            throw feature.Malformed($"has the role {Refusal.Quote(feature.Attribute("role")!)} but no geometry.");
        var mayBeRobot = feature.Layer.HasUnplacedRobots || map.Request.Purpose == Purpose.Fleet || IsMarked(feature);
        var isNamed = feature.First(["id", "robot_id", "robot", .. CapacityNames]) is not null;
        if (!IsRobotRole(role) && (!mayBeRobot || !isNamed || IsFolder(feature) || feature.Role != Role.Ground))
            return false;
        if (map.Request.Purpose == Purpose.Map && !IsMarked(feature) && HasOtherAttributes(feature))
            doubtful.Add(feature);
        Add(feature, feature.First(IdNames), null);
        return true;
    }

    public void AddRegion(Feature feature, string robotId) =>
        robotsOfRegions.Add(Read(feature, robotId, feature.Start));

    public void Finish()
    {
        if (map.Robots.Count == 0)
            map.Robots.AddRange(robotsOfRegions);
        if (doubtful.Count > 0)
            map.Note(
                "FEATURES_READ_AS_ROBOTS",
                $"These have an id and no geometry, so each was taken as a robot that may start anywhere: "
                    + $"{Listing.Of(doubtful)}."
            );
    }

    private static bool IsFolder(Feature feature) =>
        FolderTypes.Contains(feature.First(["class", "type", "kind"])?.Trim(), StringComparer.OrdinalIgnoreCase);

    private static bool HasOtherAttributes(Feature feature)
    {
        string[] known = ["home", .. IdNames, .. CapacityNames, .. MachineFigures.Names.SelectMany(names => names)];
        return feature.First(feature.Names.Except(known, StringComparer.OrdinalIgnoreCase)) is not null;
    }

    private void Add(Feature feature, string? id, Position? start)
    {
        if (map.Robots.Count == Limits.Robots)
            throw map.File.TooLarge("robots", Limits.Robots);
        map.Robots.Add(Read(feature, id ?? $"robot-{map.Robots.Count + 1}", start));
    }

    private Robot Read(Feature feature, string id, Position? start)
    {
        var robot = new Robot
        {
            Id = id,
            Start = start,
            Home = feature.Home,
            Capacity = feature.Number(CapacityNamesOf(feature)) ?? 1,
        };
        return robot.WithMachine(map, names =>
            feature.First(names) is { } text && Units.Split(text) is var (number, unit)
                ? new Figure(Numbers.Parse(number), unit)
                : null
        );
    }

    private string[] CapacityNamesOf(Feature feature)
    {
        if (feature.Attribute("weight") is not { } weight)
            return CapacityNames;
        var beside = feature.First(WeightUnitNames)?.Trim() ?? "";
        if ((Units.Mass.SizeOf(Units.Split(weight).Unit) ?? Units.Mass.SizeOf(beside)) is null)
            return CapacityNames;
        map.NoteOnce(
            new()
            {
                Code = "ATTRIBUTES_IGNORED",
                Message = "A \"weight\" with a unit of mass is no capacity, and was ignored.",
            }
        );
        return [.. CapacityNames.Except(["weight"])];
    }
}
