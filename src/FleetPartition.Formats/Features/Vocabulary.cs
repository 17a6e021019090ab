namespace FleetPartition.Formats.Features;

/// <summary>The words by which people and programs name obstacles, ground and fleets.</summary>
/// <remarks>Things such as "pond" are not here: a pond is ground to a boat.</remarks>
internal static class Vocabulary
{
    /// <summary>Anything longer is a description, which may mention an obstacle without being one.</summary>
    private const int LongestName = 200;

    /// <summary>"No-fly zone" is three words.</summary>
    private const int LongestPhrase = 3;

    private static readonly HashSet<string> Obstacles = Set(
        "obstacle obstruction exclusion keepout stayout nogo nofly nfz nomow nospray nodrive noentry offlimit "
            + "donotenter donotmow donotfly donotspray hindernis hindernisse sperrzone sperrfläche sperrflaeche "
            + "sperrflächen sperrgebiet flugverbot obstakel obstáculo obstaculo ostacolo ostacoli exclusión "
            + "noaccess keepaway keepoff koz ausschluss ausschlussfläche ausschlussflaeche ausschlussflächen "
            + "verbotszone zoneinterdite zonaprohibida zonavietata verbodengebied uitsluiting "
            + "障碍物 禁飞区 障害物"
    );

    /// <summary>
    /// These also describe ground, as in "restricted grazing", so they count alone or before a place.
    /// </summary>
    private static readonly HashSet<string> ObstaclesAlone = Set(
        "exclude excluded restricted restriction forbidden prohibited avoid avoidance blocked hazard danger"
    );

    /// <summary>These count at the head of a name too, as in "Exclude barn".</summary>
    private static readonly HashSet<string> Orders = Set("exclude excluded avoid forbidden prohibited");

    private static readonly HashSet<string> Places = Set("zone area airspace region sector space");

    private static readonly HashSet<string> Ground = Set(
        "boundary boundaries outline perimeter field parcel workspace lawn plot paddock border inclusion geofence "
            + "workarea workingarea mowingarea surveyarea searcharea aoi region feld feldgrenze schlag grenze perceel "
            + "percelen parcelle parcela"
    );

    private static readonly HashSet<string> Fleets = Set("robot fleet start dock vehicle drone mower home");

    /// <summary>After these, an obstacle is something that the named ground has or lacks.</summary>
    private static readonly HashSet<string> Prepositions = Set(
        "with without excluding including excl incl minus less near beside behind around mit ohne met zonder avec sans"
    );

    private static readonly string[] Endings = ["", "s", "zone", "zones", "area", "areas", "szone"];

    /// <summary>
    /// Whether a name or a type says obstacle, as "No-fly zone 2" does and "Field with obstacles" does not.
    /// </summary>
    public static bool NamesObstacle(string name)
    {
        var words = WordsOf(name);
        if (IsIn(ObstaclesAlone, string.Concat(words)) || (words is [var head, ..] && Orders.Contains(head)))
            return true;
        for (var first = 0; first < words.Count && !Prepositions.Contains(words[first]); first++)
        {
            var isMention =
                first > 0
                && (
                    words[first - 1] is "no" or "non" or "not"
                    || (words[first - 1] == "and" && words[..first].Exists(IsGroundWord))
                );
            if (
                !isMention
                && ObstaclesAlone.Contains(words[first])
                && IsIn(Places, words.ElementAtOrDefault(first + 1) ?? "")
            )
                return true;
            for (var count = 1; !isMention && count <= LongestPhrase && first + count <= words.Count; count++)
                if (IsIn(Obstacles, string.Concat(words.Slice(first, count))))
                    return words.ElementAtOrDefault(first + count) != "free";
        }
        return false;
    }

    /// <summary>Whether a text is a word for an obstacle and nothing more.</summary>
    public static bool IsObstacleWord(string text) => IsIn(Obstacles, string.Concat(WordsOf(text)));

    public static bool NamesGround(string name)
    {
        var words = WordsOf(name);
        return words.Exists(IsGroundWord) || IsGroundWord(string.Concat(words));
    }

    public static bool NamesFleet(string name) => WordsOf(name).Exists(word => IsIn(Fleets, word));

    /// <summary>In lower case, split at all but letters and where the case rises.</summary>
    public static List<string> WordsOf(string name)
    {
        List<string> words = [];
        var start = 0;
        for (var at = 0; at <= name.Length && name.Length <= LongestName; at++)
        {
            var isLetter = at < name.Length && char.IsLetter(name[at]);
            if (isLetter && !(at > start && char.IsUpper(name[at]) && char.IsLower(name[at - 1])))
                continue;
            if (at > start)
                words.Add(name[start..at].ToLowerInvariant());
            start = isLetter ? at : at + 1;
        }
        return words;
    }

    private static bool IsGroundWord(string word) => IsIn(Ground, word);

    private static bool IsIn(HashSet<string> set, string word) =>
        Array.Exists(Endings, ending =>
            word.EndsWith(ending, StringComparison.Ordinal) && set.Contains(word[..^ending.Length])
        );

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];
}
