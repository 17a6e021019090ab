using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Reads a plan in force that a person drew, in which each polygon is named after its robot.</summary>
internal sealed class DrawnPlan
{
    /// <summary>Anything longer is a description.</summary>
    private const int MostWords = 8;

    private static readonly string[] NameAttributes = [.. FeatureRobots.IdNames.Union(Feature.TitleNames)];

    private readonly HashSet<string> ids;
    private readonly ILookup<string, string> idsByKey;

    private DrawnPlan(IReadOnlyList<Robot> robots)
    {
        ids = [.. robots.Select(robot => robot.Id)];
        idsByKey = ids.ToLookup(id => string.Concat(WordsOf(id)));
    }

    /// <summary>What a polygon is called. A program's own numbering comes last.</summary>
    public static string? NameOf(Feature feature) =>
        (feature.First(NameAttributes.Except(["id"])) ?? feature.First(["id"]))?.Trim();

    /// <summary>The regions in a drawing, which gets the notices of what was not used.</summary>
    public static List<PreviousRegion> Read(MapContents drawing, IReadOnlyList<Robot> robots)
    {
        var plan = new DrawnPlan(robots);
        List<PreviousRegion> regions = [];
        List<Feature> gone = [];
        List<Feature> ignored = [];
        foreach (var feature in drawing.Features.Where(feature => feature.HasOutline))
        {
            var mayBeRegion = feature is { Role: Role.Ground, Polygons.Count: > 0 };
            var robot = mayBeRegion ? plan.RobotOf(feature) : null;
            if (robot is null && mayBeRegion && feature.StatedRole == "" && !Roles.IsNamedGround(feature))
            {
                robot = NameOf(feature);
                if (robot is not null && robots.Count > 0)
                    gone.Add(feature);
            }

            if (robot is null)
                ignored.Add(feature);
            else
                regions.Add(new() { RobotId = robot, Shapes = feature.Polygons });
        }

        if (regions.Count == gone.Count)
            throw NoRegions(drawing, [.. gone, .. ignored], robots);
        var name = Refusal.Printable(drawing.File.BaseName);
        if (gone.Count > 0)
            drawing.Note(
                "REGIONS_WITHOUT_ROBOT",
                $"In {name}, these name no robot of the fleet, and were taken as regions of robots that have left: "
                    + $"{Listing.Of(gone)}."
            );
        if (ignored.Count > 0)
            drawing.Note(
                "FEATURES_IGNORED",
                $"In {name}, these are no robot's region, and were ignored: {Listing.Of(ignored)}."
            );
        return regions;
    }

    private static InvalidProblemException NoRegions(
        MapContents drawing,
        List<Feature> found,
        IReadOnlyList<Robot> robots
    ) =>
        drawing.File.Malformed(
            "it holds no polygon with a \"robot_id\" or named after a robot, so it is no plan in force."
                + (found.Count > 0 ? $" It has {Listing.Of(found)}." : "")
                + (robots.Count > 0 ? $" The robots are {Listing.Of(robots.Select(robot => robot.Id))}." : "")
        );

    /// <summary>In lower case, split at all but letters and digits, and between the two.</summary>
    private static List<string> WordsOf(string name)
    {
        List<string> words = [];
        var start = 0;
        for (var at = 0; at <= name.Length; at++)
        {
            var isPart = at < name.Length && char.IsLetterOrDigit(name[at]);
            if (isPart && (at == start || char.IsDigit(name[at]) == char.IsDigit(name[at - 1])))
                continue;
            if (at > start)
                words.Add(name[start..at].ToLowerInvariant());
            start = isPart ? at : at + 1;
        }
        return words;
    }

    private string? RobotOf(Feature feature)
    {
        var names = NameAttributes.OrderBy(name => name == "id").Select(feature.Attribute).OfType<string>().ToList();
        return names.Find(ids.Contains) ?? names.Select(RobotIn).FirstOrDefault(robot => robot is not null);
    }

    /// <summary>The one robot that a name holds in any case and spacing, as "Mower 1 (north)" holds mower-1.</summary>
    private string? RobotIn(string name)
    {
        var words = WordsOf(name);
        for (var count = words.Count; count > 0 && words.Count <= MostWords; count--)
        {
            var found = Enumerable
                .Range(0, words.Count - count + 1)
                .SelectMany(first => idsByKey[string.Concat(words.Slice(first, count))])
                .Distinct()
                .ToList();
            if (found.Count > 0)
                return found is [var only] ? only : null;
        }
        return null;
    }
}
