using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>
/// Decides what a feature is: by its attribute <c>role</c>, or else by its name, type, folder or layer.
/// </summary>
internal static class Roles
{
    /// <summary>A table may have thousands of columns, and what a feature is stands among the first.</summary>
    private const int MostAttributesRead = 100;

    private static readonly string[] TypeWords = ["type", "typ", "kind", "class", "category", "layer", "name"];

    public static Role Of(Feature feature) =>
        feature.StatedRole switch
        {
            "" => IsMarkedObstacle(feature) || IsAmongObstacles(feature) ? Role.Obstacle : Role.Ground,
            var role when IsGroundRole(role) => Role.Ground,
            "zone" => Role.Zone,
            "previous" => Role.Previous,
            "track" when feature is { Polygons.Count: 0, HasGeometry: true } && feature.First(["width"]) is not null =>
                Role.Track,
            "hole" or "inner" => Role.Obstacle,
            var role when Vocabulary.IsObstacleWord(role) => Role.Obstacle,
            var role when feature.Polygons.Count > 0 || feature.Lines.Exists(LineShapes.IsClosed) =>
                throw feature.Malformed(
                    $"has the role {Refusal.Quote(role)}. A polygon's role is workspace, obstacle, zone or previous."
                ),
            _ => Role.Ground,
        };

    public static bool IsGroundRole(string role) =>
        role is "workspace" or "area" or "field" or "boundary" or "outer" or "inclusion";

    /// <summary>Whether its own name, and not only its folder or layer, says that it is ground.</summary>
    public static bool IsNamedGround(Feature feature) =>
        feature.First(Feature.TitleNames) is { } name && Vocabulary.NamesGround(name) && !IsMarkedObstacle(feature);

    private static bool IsAmongObstacles(Feature feature) =>
        feature.Folders.Concat(feature.Layer.LayerPath).Any(feature.Layer.IsObstacleFolder);

    private static bool IsMarkedObstacle(Feature feature)
    {
        // A region is named after its robot, and a robot may be called anything.
        var robot = feature.Attribute("robot_id");
        return feature.HasObstacleType
            || feature
                .Names.Take(MostAttributesRead)
                .Any(name => feature.Attribute(name) is { } value && value != robot && SaysObstacle(name, value));
    }

    private static bool SaysObstacle(string name, string value)
    {
        var words = Vocabulary.WordsOf(name);
        var flag = string.Concat(words is ["is", ..] ? words[1..] : words);
        return value.Trim().ToLowerInvariant() switch
        {
            // In the plural, it counts the obstacles in a field.
            "true" or "t" or "yes" or "y" or "1" => !flag.EndsWith('s') && Vocabulary.NamesObstacle(flag),
            "false" => flag == "inclusion",
            _ when flag == "id" || Feature.TitleNames.Contains(flag) || IsType(flag) => Vocabulary.NamesObstacle(value),
            _ => Vocabulary.IsObstacleWord(value),
        };
    }

    private static bool IsType(string name) =>
        Array.Exists(TypeWords, word => name.EndsWith(word, StringComparison.Ordinal));
}
