using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Picks ground by layer and by attribute. Obstacles, zones and robots are never left out by a pick.</summary>
internal sealed class Selection
{
    public static Selection All { get; } = new(null, null);

    private readonly string? layers;
    private readonly (string Name, string Values)? condition;

    public Selection(string? layer, string? where)
    {
        layers = layer;
        if (where is null)
            return;
        condition = where.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var values]
            ? (name, values)
            : throw new InvalidProblemException(
                "INVALID_OPTION",
                "where",
                $"--where takes NAME=VALUE, such as name=North, not {Refusal.Quote(where)}."
            );
    }

    public bool IsGiven => layers is not null || condition is not null;

    public bool PicksLayers => layers is not null;

    public bool Picks(MapContents layer) => PicksLayer(layer.Name, layer.File);

    public bool PicksLayer(string name, NamedFile file) =>
        layers is not null && (Matches(layers, name) || Matches(layers, file.BaseName));

    /// <summary>Takes the ground that was not picked out of the features, and returns it.</summary>
    public List<Feature> Apply(MapContents map, List<Feature> features)
    {
        if (!IsGiven)
            return [];
        var outlined = features.FindAll(feature => feature.HasOutline);
        var inLayers = layers is null ? outlined : outlined.FindAll(IsInLayers);
        if (inLayers.Count == 0 && layers is not null)
            throw NoMatch(
                map,
                "layer",
                $"it has no ground in a layer or folder named {Refusal.Quote(layers)}. "
                    + $"It has {Listing.Of(outlined.SelectMany(LayersOf))}."
            );
        var picked = inLayers.FindAll(MeetsCondition);
        if (picked.Count == 0 && condition is var (name, values))
            throw NoMatch(
                map,
                "where",
                $"nothing in it has the {Refusal.Quote(name)} {Refusal.Quote(values)}. {Choices(inLayers, name)}"
            );

        // Whoever picks nothing but what looks like an obstacle means to divide it.
        if (!picked.Exists(feature => feature.Role == Role.Ground))
            picked.FindAll(feature => feature.StatedRole == "").ForEach(feature => feature.Role = Role.Ground);
        var leftOut = outlined.Except(picked).Where(feature => feature.Role == Role.Ground).ToList();
        features.RemoveAll(leftOut.ToHashSet().Contains);
        return leftOut;
    }

    /// <summary>Refuses a pick within a map that has no attributes or folders to pick by.</summary>
    public void RequireWhole(MapContents map)
    {
        if (condition is not null)
            throw NoMatch(map, "where", "its format has no attributes for --where to pick by.");
        if (layers is not null && !Picks(map))
            throw NoMatch(map, "layer", $"it has no layer named {Refusal.Quote(layers)}.");
    }

    /// <summary>Tells how to pick one parcel, when several were joined.</summary>
    public void Suggest(MapContents map, List<Feature> parcels)
    {
        if (condition is not null || parcels.Count < 2)
            return;
        var first = parcels[0];
        var telling = Feature
            .TitleNames.Concat(first.Names)
            .FirstOrDefault(name => first.First([name]) is { } value && value != parcels[1].Attribute(name));
        if (telling is not null)
            map.Note(
                "SEVERAL_PARCELS",
                $"The file has {parcels.Count:N0} parcels, and all were taken as ground. "
                    + $"To pick some, use --where {Refusal.Quote($"{telling}={first.Attribute(telling)}")}."
            );
    }

    private static IEnumerable<string> LayersOf(Feature feature) => feature.Folders.Prepend(feature.Layer.Name);

    private bool IsInLayers(Feature feature) =>
        Picks(feature.Layer) || feature.Folders.Concat(feature.Layer.LayerPath).Any(name => Matches(layers!, name));

    private bool MeetsCondition(Feature feature) =>
        condition is not var (name, values) || Matches(values, feature.Attribute(name) ?? "");

    /// <summary>A text with commas is one value, or else a list of them.</summary>
    private static bool Matches(string wanted, string value) =>
        IsSame(wanted, value) || (wanted.Contains(',') && wanted.Split(',').Any(each => IsSame(each, value)));

    private static bool IsSame(string wanted, string value) =>
        WithoutZeroFraction(wanted.Trim())
            .Equals(WithoutZeroFraction(value.Trim()), StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Tables store 12 as 12.000. Comparing numbers would confuse long parcel numbers, and 007 with 7.
    /// </summary>
    private static string WithoutZeroFraction(string text) =>
        text.Contains('.') && Numbers.Parse(text) is not null && text.TrimEnd('0') is [.. var whole, '.']
            ? whole
            : text;

    private static string Choices(List<Feature> features, string name)
    {
        var values = features.Select(feature => feature.Attribute(name)).OfType<string>().ToList();
        var names = features.Select(feature => feature.Names).Distinct().SelectMany(each => each).ToList();
        return values.Count > 0 ? $"The values are {Listing.Of(values)}."
            : names.Count > 0 ? $"The attributes are {Listing.Of(names)}."
            : "It has no attributes.";
    }

    private static InvalidProblemException NoMatch(MapContents map, string field, string cause) =>
        new("NOTHING_PICKED", field, $"{Refusal.Printable(map.File.Name)}: {cause}");
}
