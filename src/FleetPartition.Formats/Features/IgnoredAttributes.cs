using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Names the attributes that look meant for this program, but that have no effect where they stand.</summary>
internal static class IgnoredAttributes
{
    /// <summary>Shorter names are one letter away from too many others.</summary>
    private const int ShortestMisspelt = 5;

    private const int LongestUnit = 3;

    /// <summary>Names are compared by their letters alone.</summary>
    private static readonly string[] OfRobots =
    [
        "capacity",
        .. MachineFigure.All.Select(figure => figure.Name.Replace("_", "")),
    ];

    private static readonly string[] Bindings =
    [
        "robot",
        "robotid",
        "robots",
        "robotids",
        "allowedrobots",
        "appliesto",
        "assignedto",
        "onlyfor",
    ];

    /// <summary>Options, which no feature can set.</summary>
    private static readonly string[] Options =
    [
        "safetymargin",
        "margin",
        "buffer",
        "clearance",
        "robotwidth",
        "starttolerance",
        "sweepangle",
        "corridorwidth",
    ];

    /// <summary>What people say of a machine to steer its share.</summary>
    private static readonly string[] AboutRobots =
    [
        "width",
        "radius",
        "workingwidth",
        "workwidth",
        "swathwidth",
        "cuttingwidth",
        "turningradius",
        "turnradius",
        "velocity",
        "maxspeed",
        "battery",
        "range",
        "flighttime",
        "maxtime",
        "priority",
        "enabled",
        "active",
        "available",
        "home",
    ];

    /// <summary>Names the members of a whole file that look like obstacles, robots or options.</summary>
    public static void NoteMembers(MapContents map, IEnumerable<string> names)
    {
        var ignored = names
            .Where(name =>
                IsOurs(name)
                || Vocabulary.IsObstacleWord(name)
                || Letters(name) is "fleet" or "holes" or "zones" or "options"
            )
            .ToList();
        if (ignored.Count > 0)
            map.Note(
                "ATTRIBUTES_IGNORED",
                $"These members of {Refusal.Printable(map.File.BaseName)} have no effect: {Listing.Of(ignored)}. "
                    + $"Obstacles, zones and robots are features, and options are flags."
            );
    }

    public static void Note(MapContents map, List<Feature> features, HashSet<Feature> robots)
    {
        var ignored = new Dictionary<string, Feature>(StringComparer.OrdinalIgnoreCase);
        var suspects = new Dictionary<string, bool>();
        foreach (var feature in features.Where(feature => feature.Polygons.Count > 0 || robots.Contains(feature)))
        {
            var isRobot = robots.Contains(feature);
            foreach (var name in feature.Names.Where(IsSuspect))
                if (
                    !ignored.ContainsKey(name)
                    && IsIgnored(feature, name, isRobot)
                    && feature.First([name]) is not null
                )
                    ignored.Add(name, feature);
        }

        if (ignored.Count == 0)
            return;
        foreach (var group in ignored.GroupBy(pair => pair.Value, pair => pair.Key).Take(Limits.NoticesOfAKind))
        {
            var binds = group.Key.Role == Role.Obstacle && group.Any(name => Bindings.Contains(Letters(name)));
            map.Note(
                "ATTRIBUTES_IGNORED",
                $"These attributes have no effect, first on {Listing.Of([group.Key])}: {Listing.Of(group)}."
                    + (binds ? " An obstacle binds every robot." : "")
            );
        }

        // The same few names come back in every row of a table.
        bool IsSuspect(string name)
        {
            if (!suspects.ContainsKey(name))
                suspects.Add(
                    name,
                    IsOurs(name) || AboutRobots.Contains(Letters(name)) || Vocabulary.IsObstacleWord(name)
                );
            return suspects[name];
        }
    }

    /// <summary>An attribute "obstacles" is usually a count or a remark, but may list their corners.</summary>
    private static bool HoldsGeometry(Feature feature, string name) =>
        feature.Attribute(name) is { } value && value.AsSpan().ContainsAny("[{(") && value.Any(char.IsAsciiDigit);

    private static bool IsOurs(string name) =>
        Letters(name) is var letters
        && (
            letters is "role" or "roles" or "rol" or "effort" or "weight"
            || Bindings.Contains(letters)
            || Options.Contains(letters)
            || IsVariant(name)
        );

    private static bool IsIgnored(Feature feature, string name, bool isRobot)
    {
        var exact = name.ToLowerInvariant();
        var letters = Letters(name);
        if (Vocabulary.IsObstacleWord(name))
            return HoldsGeometry(feature, name);
        if (exact == "role")
            return feature.Polygons.Count == 0 && feature.StatedRole is var role && !Vocabulary.NamesFleet(role);
        if (exact == "effort")
            return feature.Role != Role.Zone;
        if (exact == "robot_id")
            return !isRobot && feature.Role is Role.Obstacle or Role.Zone;
        if (exact == "home")
            return isRobot && feature.Home is null;
        if (exact == "weight")
            return isRobot && feature.First(["capacity"]) is not null;
        if (isRobot)
            return !FeatureRobots.IdNames.Contains(exact)
                && exact != "capacity"
                && !MachineFigures.Names.Any(names => names.Contains(exact));

        // An answer that is given as the plan in force keeps its robots' figures.
        return !AboutRobots.Contains(letters) && !(feature.Role == Role.Previous && OfRobots.Contains(letters));
    }

    /// <summary>One of our names as it is, with a unit after it, or with one letter wrong.</summary>
    private static bool IsVariant(string name)
    {
        var letters = Letters(name);
        return OfRobots
            .Concat(["effort", "weight"])
            .Any(ours =>
                IsOneEditAway(letters, ours)
                || (letters.StartsWith(ours, StringComparison.Ordinal) && letters.Length <= ours.Length + LongestUnit)
            );
    }

    private static bool IsOneEditAway(string word, string ours)
    {
        var head = word.AsSpan().CommonPrefixLength(ours);
        var rest = word.AsSpan(head);
        var wanted = ours.AsSpan(head);
        while (rest.Length > 0 && wanted.Length > 0 && rest[^1] == wanted[^1])
        {
            rest = rest[..^1];
            wanted = wanted[..^1];
        }
        var isSwap = rest is [var a, var b] && wanted is [var c, var d] && a == d && b == c;

        // A wrong first letter makes another word: "height" is no slip for "weight".
        return head > 0 && word.Length >= ShortestMisspelt && (isSwap || Math.Max(rest.Length, wanted.Length) <= 1);
    }

    private static string Letters(string name) => string.Concat(Vocabulary.WordsOf(name));
}
