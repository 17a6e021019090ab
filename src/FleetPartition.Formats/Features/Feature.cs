using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>What the polygons or lines of a feature are.</summary>
internal enum Role
{
    Ground,
    Obstacle,
    Zone,
    Previous,
    Track,
}

/// <summary>One thing on a map, from any format that has geometry with attributes.</summary>
/// <param name="where">How a message refers to it, such as "feature 3".</param>
/// <param name="names">The names of its attributes.</param>
/// <param name="attribute">The attribute of a name, in any case, or null.</param>
internal sealed class Feature(string where, IReadOnlyCollection<string> names, Func<string, string?> attribute)
{
    /// <summary>The attributes that hold what people call a feature.</summary>
    public static readonly string[] TitleNames = ["name", "title", "label", "naam", "nom", "nombre", "bezeichnung"];

    public Feature(string where, Dictionary<string, string> attributes)
        : this(where, attributes.Keys, attributes.GetValueOrDefault) { }

    public string Where => where;

    public IReadOnlyCollection<string> Names => names;

    public List<Shape> Polygons { get; } = [];

    public List<Position> Points { get; } = [];

    public List<IReadOnlyList<Position>> Lines { get; } = [];

    /// <summary>Where the robot of a region in an answer starts.</summary>
    public Position? Start { get; set; }

    /// <summary>The home of its robot, from an attribute <c>home</c> that is written as <c>[x, y]</c>.</summary>
    public Position? Home { get; private set; } = PositionIn(attribute("home"));

    /// <summary>The folders, or the class of features, that it is in within its layer.</summary>
    public IReadOnlyList<string> Folders { get; init; } = [];

    /// <summary>Whether its format has a type of its own that makes it an obstacle.</summary>
    public bool HasObstacleType { get; init; }

    /// <summary>The file or table that it came from. <see cref="MapContents.Add"/> sets it.</summary>
    public MapContents Layer { get; set; } = null!;

    public Role Role { get; set; }

    /// <summary>Its attribute <c>role</c> in lower case, or empty.</summary>
    public string StatedRole => Attribute("role")?.Trim().ToLowerInvariant() ?? "";

    public bool HasOutline => Polygons.Count + Lines.Count > 0;

    public bool HasGeometry => HasOutline || Points.Count > 0;

    /// <summary>Its name in quotes, or else where it is.</summary>
    public string Title => (First(TitleNames) ?? First(["id"])) is { } name ? Refusal.Quote(name) : Where;

    public IEnumerable<Position> Positions =>
        Polygons.SelectMany(shape => shape.Shell).Concat(Lines.SelectMany(line => line)).Concat(Points);

    public static Dictionary<string, string> NoAttributes() => new(StringComparer.OrdinalIgnoreCase);

    public string? Attribute(string name) => attribute(name);

    public string? First(IEnumerable<string> synonyms) =>
        synonyms.Select(attribute).FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));

    public double? Number(string[] synonyms)
    {
        if (First(synonyms) is not { } text)
            return null;
        var whose = First(FeatureRobots.IdNames) is { } id ? $"({Refusal.Quote(id)}) " : "";
        return Numbers.Parse(text)
            ?? throw Malformed($"{whose}has the {synonyms[0]} {Refusal.Quote(text)}, which is not a finite number.");
    }

    public InvalidProblemException Malformed(string cause) => Layer.File.Malformed($"{Where} {cause}");

    public void Move(Func<Position, Position> move)
    {
        for (var i = 0; i < Polygons.Count; i++)
            Polygons[i] = Polygons[i].Map(move);
        for (var i = 0; i < Lines.Count; i++)
            Lines[i] = [.. Lines[i].Select(move)];
        for (var i = 0; i < Points.Count; i++)
            Points[i] = move(Points[i]);
        Start = Start is { } start ? move(start) : null;
        Home = Home is { } home ? move(home) : null;
    }

    private static Position? PositionIn(string? text) =>
        text?.Trim() is ['[', .. var inside, ']']
        && inside.Split(',', 4, StringSplitOptions.TrimEntries) is { Length: 2 or 3 } numbers
        && (Numbers.Parse(numbers[0].Trim('"')), Numbers.Parse(numbers[1].Trim('"'))) is ({ } x, { } y)
            ? new(x, y)
            : null;
}
